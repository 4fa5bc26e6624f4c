using Armar.Studies.Evaluation;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Backtests;

/// <summary>One target's forecasts from every origin, with their combinations and intervals worked out.</summary>
internal sealed class SettledTarget
{
    /// <param name="design">The study.</param>
    /// <param name="rules">Which dates are scored.</param>
    /// <param name="series">The target's.</param>
    /// <param name="past">With all its forecasts.</param>
    public SettledTarget(ForecastDesign design, EvaluationRules rules, int series, PastForecasts past)
    {
        past.Settle(design.Levels);
        var scored = new ScoredSets(design, series, past);
        Series = series;
        Sets = [.. design.Horizons.Select(scored.At)];
        WildForecasts = [.. Sets.SelectMany(scored.WildForecasts)];
        WhyNoIntervals = [.. Sets.SelectMany(set => Reasons(design, rules.Scored(set), past).Take(1))];
        IsBounded = past.IsBoundedFrom(design.FirstOrigin);
    }

    public int Series { get; }

    /// <summary>By horizon.</summary>
    public ForecastSet[] Sets { get; }

    public WildForecast[] WildForecasts { get; }

    /// <summary>For each set in which some method has no interval at all at some level, the reason.</summary>
    public string[] WhyNoIntervals { get; }

    /// <summary>Whether a limit moved a forecast or an interval.</summary>
    public bool IsBounded { get; }

    private static IEnumerable<string> Reasons(ForecastDesign design, ForecastSet set, PastForecasts past) =>
        from method in Enumerable.Range(0, set.Methods.Length)
        let places = set.Shared(method)
        from intervals in set.Intervals[method]
        where places.Length > 0 && Array.TrueForAll(places, t => double.IsNaN(intervals.Width(t)))
        select past.At(set.Horizon)
            .WhyNoInterval(method, past.Place(design.FirstOrigin + places[^1]), (int)intervals.Level);
}
