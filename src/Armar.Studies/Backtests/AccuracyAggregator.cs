using System.Runtime.CompilerServices;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;
using Armar.Studies.Runs;

namespace Armar.Studies.Backtests;

/// <summary>Gathers the forecasts, and at the end hands them to evaluation.</summary>
internal sealed class AccuracyAggregator(ForecastDesign design, EvaluationRules rules, double[] probabilities)
{
    private readonly Dictionary<int, PastForecasts> _past = design.Targets.ToDictionary(
        target => target,
        target => new PastForecasts(design, target, probabilities)
    );

    private readonly List<ForecastSet> _forecastSets = [];

    /// <summary>By target and horizon, with a place for each row from the first origin to the last.</summary>
    public IReadOnlyList<ForecastSet> ForecastSets => _forecastSets;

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
    public int[] Bounded { get; private set; } = [];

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
            _past[forecast.Target].Add(stored.Origin, forecast);
            if (forecast.Failure.Length > 0)
                WarmUpFailures.Add(FailedFit.Of(design, stored.Origin, forecast));
        }
        for (int k = 0; k < stored.Forecasts.Count; k++)
        {
            StoredForecast forecast = stored.Forecasts[k];
            _past[forecast.Target].Add(stored.Origin, forecast);
            ChoseLastPoint += forecast.ChoseLastPoint ? 1 : 0;
            PathsEndedEarly += forecast.PathEndedEarly ? 1 : 0;
            if (forecast.Failure.Length > 0)
                Failures.Add(FailedFit.Of(design, stored.Origin, forecast));
        }
    }

    public void Finish()
    {
        foreach (
            (ForecastSet set, string? withheld, WildForecast[] wild) in FoldThreads
                .Map(design.Targets, Settle)
                .SelectMany(sets => sets)
        )
        {
            _forecastSets.Add(set);
            WildForecasts.AddRange(wild);
            if (withheld is not null)
                WithheldIntervals.Add((set.Target, withheld));
        }

        Bounded = Array.FindAll(design.Targets, target => _past[target].IsBoundedFrom(design.FirstOrigin));
        _past.Clear();
        EvaluationResults = new EvaluationResults(ForecastSets, rules);
    }

    /// <summary>A target's sets, each with the reason if it lacks intervals, and its wild forecasts.</summary>
    private (ForecastSet, string?, WildForecast[])[] Settle(int target)
    {
        PastForecasts past = _past[target];
        past.Settle(design.Levels);
        var sets = new ScoredSets(design, target, past);
        return
        [
            .. from horizon in design.Horizons
            let set = sets.At(horizon)
            select (set, WhyNoIntervals(rules.Scored(set), past).FirstOrDefault(), sets.WildForecasts(set).ToArray()),
        ];
    }

    private IEnumerable<string> WhyNoIntervals(ForecastSet set, PastForecasts past) =>
        from method in Enumerable.Range(0, set.Methods.Length)
        let places = set.Shared(method)
        from intervals in set.Intervals[method]
        where places.Length > 0 && Array.TrueForAll(places, t => double.IsNaN(intervals.Width(t)))
        select past.At(set.Horizon)
            .WhyNoInterval(method, past.Place(design.FirstOrigin + places[^1]), (int)intervals.Level);
}
