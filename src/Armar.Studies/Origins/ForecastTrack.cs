using Armar.Numerics.Evaluation;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;

namespace Armar.Studies.Origins;

/// <summary>
/// One target's forecasts at one horizon or as-of, warm-up included, and what follows from the errors that were known
/// when each was made: combination weights and intervals.
/// </summary>
internal sealed class ForecastTrack
{
    private readonly Design _design;
    private readonly HashSet<(int Method, int Place)> _failed = [];
    private readonly Dictionary<int, (double, double)?[]> _givenIntervals = [];

    /// <param name="design">The study.</param>
    /// <param name="set">With no forecasts yet, and the outcomes as they were first known.</param>
    public ForecastTrack(Design design, ForecastSet set)
    {
        _design = design;
        History = new ForecastHistory(set, (long)design.ErrorWindow * set.Step);
    }

    public ForecastHistory History { get; }

    public ForecastSet Set => History.Set;

    public void Add(int place, int method, StoredForecast forecast)
    {
        if (forecast.Failure.Length > 0)
        {
            _failed.Add((method, place));
            return;
        }
        Set.Forecasts[method][place] = forecast.Value;
        Set.Selected[method][place] = forecast.Selected.Count;
        if (forecast.HasLower && _design.Methods[method].Combination is null)
            GivenIntervals(method)[place] = (forecast.Lower, forecast.Upper);
    }

    /// <summary>Once every forecast is in: works out the combinations that need past errors, and the intervals.</summary>
    /// <param name="levels">The intervals' coverage, in percent.</param>
    /// <param name="volatility">The target's, when each forecast was made.</param>
    /// <param name="actuals">What the forecasts are scored against.</param>
    /// <param name="widen">May widen the intervals from past errors, before those that methods gave replace them.</param>
    public void Settle(
        IReadOnlyList<int> levels,
        double[] volatility,
        double[] actuals,
        Action<ForecastSet>? widen = null
    )
    {
        Combine();
        double[] scales =
            _design.IntervalRule == IntervalRule.Plain
                ? ForecastSet.Blank(volatility.Length)
                : [.. volatility.Select((scale, t) => Volatility.Ahead(scale, Set.Dates[t] - Set.KnownThrough[t]))];
        var conformal = new ConformalIntervals(History, scales);
        for (int method = 0; method < Set.Methods.Length; method++)
            Set.Intervals[method] = conformal.For(method, levels, actuals);
        widen?.Invoke(Set);
        foreach ((int method, (double, double)?[] given) in _givenIntervals)
            UseGiven(method, given);
    }

    /// <summary>The forecasts from some place on, as evaluation takes them.</summary>
    /// <param name="first">The first place after the warm-up.</param>
    /// <param name="actuals">From there on, what they are scored against.</param>
    /// <param name="maseScales">Likewise, what each error is divided by in the MASE.</param>
    /// <param name="naive">Likewise, the forecasts of a naive benchmark, by its number.</param>
    public ForecastSet Scored(int first, double[] actuals, double[] maseScales, Func<int, double[]> naive)
    {
        Method benchmark = _design.Methods[Set.Benchmark];
        int[] failed = new int[Set.Methods.Length];
        foreach ((int method, _) in _failed.Where(fit => fit.Place >= first))
            failed[method]++;
        return Set.From(first) with
        {
            Actuals = actuals,
            Failed = failed,
            MaseScales = maseScales,
            Naive = [.. NaiveBenchmarks.All.Select((kind, k) => (kind.Name, naive(k)))],
            NestingBenchmark =
            [
                .. _design.Methods.Where(method => method.Nests(benchmark)).Select(method => method.Name),
            ],
        };
    }

    /// <summary>A combination's members and their weights, from the errors that all of them have.</summary>
    public (int Member, double Weight)[] Weights(int method, int place)
    {
        Combination combination = _design.Methods[method].Combination!;
        return History.Weights(combination.Pooling, Members(combination), place);
    }

    /// <summary>Why a forecast has no interval at a level, and what would give it one.</summary>
    public string WhyNoInterval(int method, int place, int percent)
    {
        if (_givenIntervals.GetValueOrDefault(method)?[place] is not null)
            return $"{Set.Methods[method]} gives its own, at the first level alone.";
        int known = History.ErrorSizes(method, place).Length;
        int needed = PastErrors.NeededForInterval(History.OverlapAt(place), percent);
        (int first, int end) = History.KnownAt(place);
        int failed = Enumerable.Range(first, end - first).Count(earlier => _failed.Contains((method, earlier)));
        string advice =
            _design.ErrorWindow < needed ? "Raise --error-window."
            : known + failed >= needed ? $"{Set.Methods[method]} failed at {Figures.Count(failed, "origin")}."
            : _design.AdviceForMoreErrors;
        return $"{Set.Target} has {Figures.Count(known, "past error")} at {Set.Heading}, and needs {needed}. {advice}";
    }

    private (double, double)?[] GivenIntervals(int method) =>
        _givenIntervals.GetOrAdd(method, _ => new (double, double)?[Set.Dates.Length]);

    private int[] Members(Combination combination) =>
        [.. combination.Members.Select(member => Array.IndexOf(_design.Methods, member))];

    private void Combine()
    {
        foreach ((int index, Method method) in _design.Methods.Index())
        {
            if (method.Combination is { UsesPastErrors: true } combination)
                History.Combine(index, combination.Pooling, Members(combination));
        }
        foreach ((int method, int[] picks) in Set.Picks)
        {
            foreach ((int place, int pick) in picks.Index())
            {
                if (_givenIntervals.GetValueOrDefault(pick)?[place] is { } given)
                    GivenIntervals(method)[place] = given;
            }
        }
    }

    /// <summary>An interval that a method gives is at the first level. Others from its errors might contradict it.</summary>
    private void UseGiven(int method, (double, double)?[] given)
    {
        IReadOnlyList<PredictionIntervals> levels = Set.Intervals[method];
        foreach (PredictionIntervals intervals in levels)
        {
            foreach (int place in Enumerable.Range(0, given.Length).Where(place => given[place] is not null))
                intervals.HalfWidths[place] = intervals.Crps![place] = double.NaN;
        }
        Set.Intervals[method] = [levels[0] with { Own = given }, .. levels.Skip(1)];
    }
}
