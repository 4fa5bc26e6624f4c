using Armar.Studies.Evaluation;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Engine;
using Armar.Studies.Origins.Results;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Backtests;

/// <summary>One target's forecasts as evaluation takes them: without the warm-up, and with naive benchmarks.</summary>
internal sealed class ScoredSets(ForecastDesign design, int target, PastForecasts past)
{
    private readonly int[] _origins = [.. Enumerable.Range(design.FirstOrigin, design.Origins)];

    private TargetWindow?[] Windows =>
        field ??= Array.ConvertAll(_origins, origin => TargetWindow.Cut(design, origin, target));

    private double[] MaseScales =>
        field ??= Array.ConvertAll(Windows, window => window is null ? double.NaN : window.Rate(1).MeanChange());

    public ForecastSet At(int horizon)
    {
        double[] actuals = Array.ConvertAll(_origins, origin =>
            design.IsOrigin(origin) ? design.Actual(target, origin, horizon) : double.NaN
        );
        TargetRate?[] rates =
        [
            .. Windows.Select((window, t) => double.IsNaN(actuals[t]) ? null : window?.Rate(horizon)),
        ];
        ForecastSet scored = past.At(horizon).Scored(past.Place(design.FirstOrigin), actuals, MaseScales, Naive);
        TargetDefinition definition = design.Definition(target);
        return scored with { Units = Units(definition), LevelScale = definition.LevelScale(horizon) };

        double[] Naive(int benchmark) =>
            Array.ConvertAll(rates, rate => rate is null ? double.NaN : NaiveBenchmarks.Forecast(benchmark, rate));
    }

    public IEnumerable<WildForecast> WildForecasts(ForecastSet set) =>
        from place in Enumerable.Range(0, _origins.Length)
        let window = Windows[place]
        where window is not null
        from wild in WildForecast.At(set, place, window.Rate(set.Horizon), () =>
            $"from {design.Timeline.Label(_origins[place])} at {set.Heading}"
        )
        select wild;

    private string Units(TargetDefinition definition)
    {
        string growth = design.Timeline.Frequency == Frequency.Undated ? "growth, %" : "annualised growth, %";
        return definition.Transform.Code switch
        {
            1 => "level",
            2 => "change per period",
            3 => "change per period, less the latest",
            4 => "log level",
            5 => growth,
            6 => $"change in {growth}",
            _ => "change in the growth rate",
        };
    }
}
