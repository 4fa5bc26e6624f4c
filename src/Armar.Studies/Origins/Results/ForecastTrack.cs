using Armar.Numerics.Evaluation;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Keys;

namespace Armar.Studies.Origins.Results;

/// <summary>
/// One target's forecasts at one horizon or as-of, warm-up included, and what follows from the errors that were known
/// when each was made: combination weights and intervals.
/// </summary>
internal sealed class ForecastTrack
{
    private readonly Design _design;
    private readonly LevelRange[] _possible;
    private readonly HashSet<(int Method, int Place)> _failed = [];

    /// <summary>By method and place, what methods said of their forecasts' spread.</summary>
    private readonly Dictionary<int, GivenSpread?[]> _given = [];

    private ConformalIntervals? _conformal;

    /// <param name="design">The study.</param>
    /// <param name="set">With no forecasts yet, and the outcomes as they were first known.</param>
    /// <param name="possible">At each place, the outcomes that the limits on the target's level allow.</param>
    public ForecastTrack(Design design, ForecastSet set, LevelRange[] possible)
    {
        _design = design;
        _possible = possible;
        History = new ForecastHistory(set, (long)design.ErrorWindow * set.Step);
    }

    public ForecastHistory History { get; }

    /// <summary>The probabilities of the quantiles that its set is to keep.</summary>
    public IReadOnlyList<double> Probabilities { get; init; } = [];

    public ForecastSet Set => History.Set;

    /// <summary>The last place at which a limit moved a forecast or an interval; negative if none did.</summary>
    public int LastBounded { get; private set; } = -1;

    public void Add(int place, int method, StoredForecast forecast)
    {
        if (forecast.Failure.Length > 0)
        {
            _failed.Add((method, place));
            return;
        }
        Set.Forecasts[method][place] = Bounded(forecast.Value, place);
        Set.Selected[method][place] = forecast.Selected.Count;
        if (GivenSpread.Of(forecast) is { } spread && _design.Methods[method].Combination is null)
            Given(method)[place] = spread;
    }

    /// <summary>
    /// Once every forecast is in: works out the combinations that need past errors, and the spreads.
    /// </summary>
    /// <param name="levels">The intervals' coverage, in percent.</param>
    /// <param name="volatility">The target's, when each forecast was made.</param>
    /// <param name="spreads">What the season of each forecast's date multiplies that by.</param>
    /// <param name="actuals">What the forecasts are scored against.</param>
    /// <param name="widen">May widen the intervals from past errors, before those that methods gave replace them.</param>
    public void Settle(
        IReadOnlyList<int> levels,
        double[] volatility,
        double[] spreads,
        double[] actuals,
        Action<ForecastSet>? widen = null
    )
    {
        Combine();
        double[] scales =
            _design.IntervalRule == IntervalRule.Plain
                ? ForecastSet.Blank(volatility.Length)
                : [.. volatility.Select((scale, t) => spreads[t] * Volatility.Ahead(scale, StepsAt(t)))];
        _conformal = new ConformalIntervals(History, scales, spreads);
        int[] allLevels = [.. levels, .. TrackQuantiles.Levels(Probabilities).Except(levels)];
        for (int method = 0; method < Set.Methods.Length; method++)
            Set.Intervals[method] = _conformal.For(method, allLevels, actuals);
        widen?.Invoke(Set);
        for (int method = 0; method < Set.Methods.Length; method++)
        {
            GivenSpread?[]? given = _given.GetValueOrDefault(method);
            var quantiles = new TrackQuantiles(Set.Forecasts[method], Set.Intervals[method], given, _possible);
            Set.Pinball[method] = PinballLoss.Of(quantiles.At, actuals);
            Set.Quantiles[method] = [.. Probabilities.Select(quantiles.At)];
            Set.Intervals[method] = [.. Set.Intervals[method].Take(levels.Count)];
        }
        foreach ((int method, GivenSpread?[] given) in _given)
        {
            Set.Intervals[method] =
            [
                .. Set.Intervals[method].Select((level, k) => WithGiven(level, k, given, actuals)),
            ];
        }
        for (int method = 0; method < Set.Methods.Length; method++)
            Set.Intervals[method] = [.. Set.Intervals[method].Select(level => Bounded(level, Set.Forecasts[method]))];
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

    public LevelRange PossibleAt(int place) => _possible[place];

    public GivenSpread? GivenAt(int method, int place) => _given.GetValueOrDefault(method)?[place];

    /// <summary>
    /// Once it is settled: one forecast's intervals from past errors, before they are widened or limited.
    /// </summary>
    public PastSpread SpreadAt(int method, int place, IReadOnlyList<int> levels) =>
        _conformal!.At(method, place, levels);

    /// <summary>A combination's members and their weights, from the errors that all of them have.</summary>
    public (int Member, double Weight)[] Weights(int method, int place)
    {
        Combination combination = _design.Methods[method].Combination!;
        return History.Weights(combination.Pooling, Members(combination), place);
    }

    /// <summary>Why a forecast has no interval at a level, and what would give it one.</summary>
    public string WhyNoInterval(int method, int place, int percent)
    {
        if (GivenAt(method, place) is { } spread)
        {
            return spread.Distribution is null
                ? $"{Set.Methods[method]} gives its own, at the first level alone."
                : $"the quantiles that {Set.Methods[method]} gives do not reach a {percent}% interval.";
        }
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

    private double Bounded(double value, int place)
    {
        if (_possible[place].Excludes(value))
            LastBounded = Math.Max(LastBounded, place);
        return _possible[place].Clamp(value);
    }

    private PredictionIntervals Bounded(PredictionIntervals level, double[] forecasts)
    {
        (double, double)?[]? bounded = level.Given;
        for (int place = 0; place < forecasts.Length; place++)
        {
            (double lower, double upper) = level.Bounds(place, forecasts[place]);
            if (!_possible[place].Excludes(lower) && !_possible[place].Excludes(upper))
                continue;
            bounded ??= new (double, double)?[forecasts.Length];
            bounded[place] = (Bounded(lower, place), Bounded(upper, place));
        }
        return level with { Given = bounded };
    }

    private GivenSpread?[] Given(int method) => _given.GetOrAdd(method, _ => new GivenSpread?[Set.Dates.Length]);

    private int[] Members(Combination combination) =>
        [.. combination.Members.Select(member => Array.IndexOf(_design.Methods, member))];

    private int StepsAt(int place) => Set.Dates[place] - Set.KnownThrough[place];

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
                if (GivenAt(pick, place) is { } given)
                    Given(method)[place] = given;
            }
        }
    }

    /// <summary>
    /// Where a method gives a spread, no interval comes from its errors, as that might contradict it.
    /// </summary>
    private static PredictionIntervals WithGiven(
        PredictionIntervals level,
        int index,
        GivenSpread?[] given,
        double[] actuals
    )
    {
        var bounds = new (double, double)?[given.Length];
        for (int place = 0; place < given.Length; place++)
        {
            if (given[place] is not { } spread)
                continue;
            bounds[place] = (index == 0 ? spread.Interval : null) ?? spread.Distribution?.Interval(level.Level);
            level.HalfWidths[place] = double.NaN;
            level.Crps![place] = spread.Distribution?.Crps(actuals[place]) ?? double.NaN;
        }
        return level with { Given = bounds };
    }
}
