using System.Runtime.CompilerServices;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Origins;
using Armar.Studies.Panels;

namespace Armar.Studies.Backtests;

/// <summary>One target's forecasts as evaluation takes them: without the warm-up, and with naive benchmarks.</summary>
internal sealed class ScoredSets(ForecastDesign design, int target, PastForecasts past)
{
    private readonly int[] _origins = [.. Enumerable.Range(design.FirstOrigin, design.Origins)];

    /// <summary>The places of the history that are scored.</summary>
    private Range Scored => past.Place(design.FirstOrigin)..;

    private TargetWindow?[] Windows =>
        field ??= Array.ConvertAll(_origins, origin =>
            design.IsOrigin(origin) ? TargetWindow.Cut(design, target, origin, design.Samples[0]) : null
        );

    private double[] MaseScales =>
        field ??= Array.ConvertAll(Windows, window => window is null ? double.NaN : MeanChange(window.Rate(1).Values));

    public ForecastSet At(int horizon, int[] failed)
    {
        ForecastSet all = past.At(horizon).Set;
        Method benchmark = design.Methods[all.Benchmark];
        double[] actuals = Array.ConvertAll(_origins, origin =>
            design.IsOrigin(origin) ? design.Actual(target, origin, horizon) : double.NaN
        );
        TargetRate?[] rates =
        [
            .. Windows.Select((window, t) => double.IsNaN(actuals[t]) ? null : window?.Rate(horizon)),
        ];
        return all with
        {
            Actuals = actuals,
            Dates = Cut(all.Dates),
            KnownThrough = Cut(all.KnownThrough),
            Forecasts = Array.ConvertAll(all.Forecasts, Cut),
            Selected = Array.ConvertAll(all.Selected, Cut),
            Intervals = Array.ConvertAll(all.Intervals, IReadOnlyList<PredictionIntervals> (levels) =>
                [.. levels.Select(Cut)]
            ),
            Picks = all.Picks.ToDictionary(picks => picks.Key, picks => Cut(picks.Value)),
            Failed = failed,
            Units = Units(design.Definition(target)),
            MaseScales = MaseScales,
            Naive = [.. NaiveBenchmarks.All.Select(kind => (kind.Name, Naive(kind, rates)))],
            NestingBenchmark =
            [
                .. design.Methods.Where(method => method.Nests(benchmark)).Select(method => method.Name),
            ],
        };
    }

    private string Units(TargetDefinition definition)
    {
        string percent = design.Timeline.Frequency == Frequency.Undated ? "%" : "% a year";
        return definition.Transform.Code switch
        {
            1 => "level",
            2 => "change per period",
            3 => "change per period, less the latest",
            4 => "log level",
            5 => $"growth, {percent}",
            6 => $"change in growth, {percent}",
            _ => "change in the growth rate",
        };
    }

    /// <summary>The mean absolute error, within the window, of repeating the latest value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double MeanChange(double[] values)
    {
        double sum = 0;
        for (int t = 1; t < values.Length; t++)
            sum += Math.Abs(values[t] - values[t - 1]);
        return sum / (values.Length - 1);
    }

    private T[] Cut<T>(T[] values) => values.Length == _origins.Length ? values : values[Scored];

    private PredictionIntervals Cut(PredictionIntervals all) =>
        new(all.Level, Cut(all.HalfWidths))
        {
            Own = all.Own is null ? null : Cut(all.Own),
            Crps = all.Crps is null ? null : Cut(all.Crps),
        };

    private double[] Naive(MethodKind kind, TargetRate?[] rates)
    {
        var forecaster = (NaiveForecaster)kind.Create!(design.MethodSettings);
        return Array.ConvertAll(rates, rate => rate is null ? double.NaN : forecaster.FromRate(rate));
    }
}
