using Armar.Numerics.Algebra;
using Armar.Numerics.Smoothing;

namespace Armar.Studies.Methods.Kinds;

/// <summary>
/// Forecasts of the target's rate that need no model. A method that cannot beat them has little to offer.
/// </summary>
internal static class NaiveBenchmarks
{
    public const string WindowMean = "window-mean";

    private static readonly (string Name, string Summary, Func<TargetRate, double> Forecast)[] Rules =
    [
        ("no-change", "the series stays where it is", rate => Flat(rate, rate.Differences == 0 ? rate.Values[^1] : 0)),
        (WindowMean, "the window's mean rate", rate => Flat(rate, MeanOfLast(rate, rate.Values.Length))),
        ("year-mean", "the last year's mean rate", rate => Flat(rate, MeanOfLast(rate, rate.PeriodsPerYear))),
        ("seasonal-naive", "the rate of one season earlier", SeasonEarlier),
        ("ses", "the rate, smoothed exponentially", rate => Flat(rate, Smoothed(rate))),
    ];

    public static IReadOnlyList<MethodKind> All { get; } =
        Array.ConvertAll(Rules, rule => new MethodKind(rule.Name, rule.Summary)
        {
            Create = _ => new NaiveForecaster(rule.Forecast),
        });

    /// <summary>That of one of them, by its number. It needs no predictors, so a fold can work it out.</summary>
    public static double Forecast(int benchmark, TargetRate rate) => Rules[benchmark].Forecast(rate);

    /// <summary>The level of r, smoothed with the weight that best forecast its known futures.</summary>
    public static double Smoothed(TargetRate rate) => ExponentialSmoothing.Level(rate.Values, rate.Futures());

    private static double Flat(TargetRate rate, double level) => rate.Outcome(_ => level);

    private static double MeanOfLast(TargetRate rate, int periods) =>
        Kernels.Centre(rate.Values.AsSpan(Math.Max(0, rate.Values.Length - periods)).ToArray());

    private static double SeasonEarlier(TargetRate rate) =>
        rate.Values.Length < rate.Season ? double.NaN : rate.Outcome(step => LatestAt(rate, rate.PlaceAt(step)));

    /// <summary>The latest rate at a place in the season. A 53rd week is rare, and takes the 52nd's.</summary>
    private static double LatestAt(TargetRate rate, int place)
    {
        place = Math.Min(place, rate.Season - 1);
        for (int back = 0; back < rate.Values.Length; back++)
        {
            if (rate.PlaceAt(-back) == place)
                return rate.Values[^(back + 1)];
        }

        return rate.Values[^1];
    }
}

/// <summary>A benchmark as a method.</summary>
internal sealed record NaiveForecaster(Func<TargetRate, double> FromRate) : DirectForecaster
{
    public override MethodForecast Forecast(ForecastProblem problem)
    {
        double value = FromRate(problem.Rate);
        bool lacksSeason = double.IsNaN(value) && problem.Rate.Season > problem.Target.Length;
        return lacksSeason ? MethodForecast.Failed("the window is shorter than a season") : new MethodForecast(value);
    }
}
