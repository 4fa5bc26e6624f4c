using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods;

namespace Armar.Studies.Origins.Results;

/// <summary>The least and the most that a target's window shows of the quantity that is forecast.</summary>
internal readonly record struct OutcomeRange(double Least, double Most)
{
    /// <summary>Values that differ by this share of their size are constant but for rounding.</summary>
    private const double Rounding = 1e-6;

    /// <summary>
    /// The window's outcomes, and the simplest forecasts: that the rate stays where it is, that it goes back to its
    /// mean, and that the series stops moving. Those can be sensible and yet unlike any outcome so far.
    /// </summary>
    public static OutcomeRange Of(TargetRate rate)
    {
        double mean = rate.Values.Average();
        double[] steady = rate.Differences == 0 ? [rate.Values[^1], mean] : [rate.Values[^1], mean, 0];
        double[] seen = [.. rate.Outcomes(), .. steady.Select(value => rate.Outcome(_ => value))];
        return new OutcomeRange(seen.Min(), seen.Max());
    }

    /// <summary>How far outside a forecast lies, in widths of the range; not positive if it lies inside.</summary>
    public double Excess(double forecast)
    {
        double width = Math.Max(Most - Least, Rounding * (Most == 0 && Least == 0 ? 1 : Math.Abs(Most)));
        return Math.Max(Least - forecast, forecast - Most) / width;
    }
}

/// <summary>A forecast that is far outside the range of its window.</summary>
internal sealed record WildForecast(string Target, string Method, string When, double Value, OutcomeRange Range)
{
    /// <summary>In widths of the range.</summary>
    private const double Far = 1.5;

    private const int MostMethodsNamed = 6;

    /// <summary>Those of all a set's methods at one place.</summary>
    /// <param name="set">The forecasts.</param>
    /// <param name="place">The place.</param>
    /// <param name="rate">The target in that place's window.</param>
    /// <param name="when">Such as "from 2020-04 at h = 1".</param>
    public static WildForecast[] At(ForecastSet set, int place, TargetRate rate, Func<string> when)
    {
        var range = OutcomeRange.Of(rate);
        return
        [
            .. from method in Enumerable.Range(0, set.Methods.Length)
            let value = set.Forecasts[method][place]
            where IsFar(value, range)
            select new WildForecast(set.Target, set.Methods[method], when(), value, range),
        ];
    }

    public static bool IsFar(double value, OutcomeRange range) => range.Excess(value) > Far;

    /// <summary>One warning, which describes the wildest forecast, and names each other method's wildest.</summary>
    public static IEnumerable<Warning> Warnings(IEnumerable<WildForecast> forecasts)
    {
        WildForecast[] all = [.. forecasts.OrderByDescending(one => one.Range.Excess(one.Value))];
        if (all is not [var worst, ..])
            yield break;

        string text =
            $"{worst.Method} forecasts {Figures.Significant(worst.Value)} for {worst.Target} {worst.When}, far outside "
            + $"its window's range of {Figures.Significant(worst.Range.Least, 3)} to "
            + $"{Figures.Significant(worst.Range.Most, 3)}.";
        if (all.Length > 1)
            text += $" In all, {all.Length:N0} forecasts are far outside theirs: {ByMethod(all)}.";
        yield return new Warning(
            WarningCode.WildForecast,
            text,
            all.Select(one => one.Method).Concat(all.Select(one => one.Target))
        );
    }

    private static string ByMethod(WildForecast[] wildestFirst) =>
        Figures.Some(
            [
                .. from alike in wildestFirst.GroupBy(one => one.Method)
                let first = alike.First()
                let more = alike.Count() > 1 ? $", and {alike.Count() - 1:N0} more" : ""
                select $"{alike.Key} ({first.Target} {first.When}{more})",
            ],
            MostMethodsNamed
        );
}
