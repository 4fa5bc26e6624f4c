using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Origins;

namespace Armar.Studies.Nowcasts;

/// <summary>Makes nowcasts from their windows.</summary>
internal static class Nowcaster
{
    private static readonly MethodForecast NoWindow = MethodForecast.Failed(
        "the data leaves the method's own window too short for its lags"
    );

    /// <summary>Every method's nowcast of a date; null if none can be made.</summary>
    public static StoredNowcast? Make(NowcastDesign design, AsOfData data, int target, int date)
    {
        if (data.Target(target, date, design.Samples[0]) is not { } known)
            return null;

        Dictionary<Method, MethodForecast> made = Solve(data.Windows(target, date), design.Methods);
        TargetRate rate = known.Rate(date);
        return new StoredNowcast
        {
            Target = target,
            Date = date,
            KnownThrough = known.Last,
            Forecasts = { design.Methods.Select(method => ForecastFormat.Store(made[method], withTerms: false)) },
            Naive = { NaiveBenchmarks.All.Select(kind => Naive(kind, design).FromRate(rate)) },
            Volatility = known.Volatility(),
            MaseScale = rate.MeanChange(),
        };
    }

    /// <summary>One method's nowcast; NaN if it fails.</summary>
    public static double Value(NowcastWindow[] windows, Method method)
    {
        MethodForecast forecast = Solve(windows, [.. method.Combination?.Members ?? [], method])[method];
        return forecast.Failure is null ? forecast.Value : double.NaN;
    }

    /// <param name="windows">Those of one target and date.</param>
    /// <param name="methods">With any combination after its members.</param>
    private static Dictionary<Method, MethodForecast> Solve(NowcastWindow[] windows, Method[] methods)
    {
        Func<Method, bool> isWanted = methods.ToHashSet().Contains;
        Dictionary<Method, MethodForecast> made = windows
            .Where(window => window.Sample.Batch.Methods.Any(isWanted))
            .SelectMany(window => window.Solve(isWanted))
            .ToDictionary();
        foreach (Method method in methods)
        {
            if (method.Combination is var (pooling, members))
                made[method] = Combination.Pool(pooling, [.. members.Select(member => made[member])]);
            else
                made.TryAdd(method, NoWindow);
        }

        return made;
    }

    private static NaiveForecaster Naive(MethodKind kind, NowcastDesign design) =>
        (NaiveForecaster)kind.Create!(design.Schedule.MethodSettings);
}
