using System.Runtime.CompilerServices;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;
using Armar.Studies.Runs;

namespace Armar.Studies.Backtests;

/// <summary>Notes the failures as results arrive, and at the end evaluates a few targets at a time.</summary>
internal sealed class AccuracyAggregator(ForecastDesign design, EvaluationRules rules, SpillStore store)
{
    private readonly Evaluator _evaluator = new(rules, store);
    private readonly List<EvaluatedSet> _sets = [];

    /// <summary>
    /// By target and horizon, with a place for each row from the first origin to the last. They may come from the disk,
    /// so they are to be used one at a time.
    /// </summary>
    public IEnumerable<ForecastSet> ForecastSets => _sets.Select(set => set.Read());

    public EvaluationResults EvaluationResults
    {
        get => field ?? throw new InvalidOperationException("The fold has not finished.");
        private set;
    }

    public IReadOnlyList<AccuracyRow> Accuracy => EvaluationResults.Accuracy;

    public List<FailedFit> Failures { get; } = [];

    /// <summary>Those at the origins before the first.</summary>
    public List<FailedFit> WarmUpFailures { get; } = [];

    /// <summary>For each set in which some method has no interval at all at some level, the reason.</summary>
    public List<(string Target, string Reason)> WithheldIntervals { get; } = [];

    /// <summary>The targets whose forecasts or intervals a limit moved.</summary>
    public List<int> Bounded { get; } = [];

    /// <summary>For each set that lacks forecasts from some origins, how many.</summary>
    public List<(string Target, int Origins)> Skipped { get; } = [];

    public List<WildForecast> WildForecasts { get; } = [];

    public int Results { get; private set; }

    public long ChoseLastPoint { get; private set; }

    public long PathsEndedEarly { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(OriginResult stored)
    {
        Results++;
        foreach (StoredForecast forecast in stored.WarmUp)
        {
            if (forecast.Failure.Length > 0)
                WarmUpFailures.Add(FailedFit.Of(design, stored.Origin, forecast));
        }
        for (int k = 0; k < stored.Forecasts.Count; k++)
        {
            StoredForecast forecast = stored.Forecasts[k];
            ChoseLastPoint += forecast.ChoseLastPoint ? 1 : 0;
            PathsEndedEarly += forecast.PathEndedEarly ? 1 : 0;
            if (forecast.Failure.Length > 0)
                Failures.Add(FailedFit.Of(design, stored.Origin, forecast));
        }
    }

    /// <summary>Takes the next targets, in the study's order.</summary>
    public void Evaluate(SettledTarget[] targets)
    {
        foreach (SettledTarget target in targets)
        {
            WildForecasts.AddRange(target.WildForecasts);
            WithheldIntervals.AddRange(
                target.WhyNoIntervals.Select(reason => (design.Series[target.Series].Name, reason))
            );
            Skipped.AddRange(
                target.Sets.Select(set => (set.Target, Origins: Missed(set))).Where(set => set.Origins > 0)
            );
            if (target.IsBounded)
                Bounded.Add(target.Series);
        }

        _sets.AddRange(FoldThreads.Map([.. targets.SelectMany(target => target.Sets)], _evaluator.Evaluate));
    }

    public void Finish() => EvaluationResults = new EvaluationResults(_evaluator, _sets);

    /// <summary>Origins on the step that have no forecast, up to the last that has an outcome.</summary>
    private static int Missed(ForecastSet set)
    {
        int origins = (Array.FindLastIndex(set.Actuals, double.IsFinite) + set.Step) / set.Step;
        return origins - set.Shared(set.Benchmark).Length - set.Failed[set.Benchmark];
    }
}
