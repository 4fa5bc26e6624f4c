using Armar.Studies.Origins.Results;

namespace Armar.Studies.Forecasts;

/// <summary>One method's forecasts of one target under a scenario, beside the baseline's at the same dates.</summary>
internal sealed record ScenarioPath(LiveForecast[] Baseline, LiveForecast[] Assumed)
{
    public Outlook Outlook => Assumed[0].Outlook;

    /// <summary>The figure that they are compared in; null for the transformed units.</summary>
    public MeasureKind? Kind => LiveForecast.Quoted(Baseline);

    /// <summary>By scenario, target and method.</summary>
    public static ScenarioPath[] Of(IEnumerable<LiveForecast> forecasts)
    {
        ILookup<bool, LiveForecast> isBaseline = forecasts.ToLookup(live => live.IsBaseline);
        return
        [
            .. from assumed in isBaseline[false]
            join baseline in isBaseline[true] on Key(assumed) equals Key(baseline)
            group (baseline, assumed) by assumed.Outlook into pairs
            select new ScenarioPath([.. pairs.Select(pair => pair.baseline)], [.. pairs.Select(pair => pair.assumed)]),
        ];

        static (int, int, string) Key(LiveForecast live) => (live.Target, live.Horizon, live.Method);
    }

    /// <summary>The scenario's figure less the baseline's, at one of its dates; NaN if either has none.</summary>
    public double Difference(int date) => Assumed[date].Quote(Kind).Value - Baseline[date].Quote(Kind).Value;
}
