using Armar.Numerics.Evaluation;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Panels;

namespace Armar.Studies.Nowcasts;

/// <summary>
/// Every nowcast of one target at one as-of, warm-up included, and what follows from the errors known at the time:
/// combination weights and intervals.
/// </summary>
internal sealed class NowcastHistory
{
    private readonly NowcastDesign _design;
    private readonly StoredNowcast?[] _made;

    /// <param name="design">The study.</param>
    /// <param name="one">The target and the as-of.</param>
    /// <param name="made">A nowcast, or null, for each of the case's dates.</param>
    public NowcastHistory(NowcastDesign design, NowcastCase one, StoredNowcast?[] made)
    {
        _design = design;
        _made = made;
        Case = one;
        History = new ForecastHistory(Gather(), design.Schedule.ErrorWindow);
        foreach ((int index, Method method) in design.Methods.Index())
        {
            if (method.Combination is { UsesPastErrors: true } combination)
                History.Combine(index, combination.Pooling, [.. combination.Members.Select(Place)]);
        }

        double[] actuals = [.. one.Dates.Select(Actual)];
        var conformal = new ConformalIntervals(History, Each(Scale));
        for (int method = 0; method < design.Methods.Length; method++)
            History.Set.Intervals[method] = WithOwn(method, conformal.For(method, design.Levels, actuals));
        Set = Scored(actuals);
    }

    public NowcastCase Case { get; }

    /// <summary>With a place for each date that was computed, and outcomes as first known.</summary>
    public ForecastHistory History { get; }

    /// <summary>Without the warm-up, as evaluation takes it.</summary>
    public ForecastSet Set { get; }

    private SeriesHistory Target => _design.Panel.Histories[Case.Target];

    /// <summary>The root mean square of a method's errors that were known at the last date; NaN if none was.</summary>
    public double PastRmsfe(int method) =>
        ForecastSet.Score(History.ErrorSizes(method, _made.Length - 1), Loss.Squared);

    /// <summary>Why a method's last nowcast has no interval at some level; null if it has them all.</summary>
    public string? WhyNoInterval(int method)
    {
        int place = Array.FindLastIndex(History.Set.Forecasts[method], double.IsFinite);
        PredictionIntervals? lacking =
            place < 0 ? null : History.Set.Intervals[method].FirstOrDefault(level => double.IsNaN(level.Width(place)));
        if (lacking is null)
            return null;
        if (History.Set.Intervals[method][0].Own?[place] is not null)
            return $"{Set.Methods[method]} gives its own, at the first level alone.";

        int needed = PastErrors.NeededForInterval(History.OverlapAt(place), (int)lacking.Level);
        string advice =
            _design.Schedule.ErrorWindow < needed ? "Raise --error-window."
            : _design.IsLive ? "Longer data leaves more."
            : _design.Publication.ReleaseMonths is null ? "--warm-up adds those of earlier dates."
            : "More releases leave more.";
        string known = Figures.Count(History.ErrorSizes(method, place).Length, "past error");
        return $"{Set.Target} has {known} at {Set.Heading}, and needs {needed}. {advice}";
    }

    private int Place(Method method) => Array.IndexOf(_design.Methods, method);

    private double[] Each(Func<StoredNowcast, double> value) =>
        Array.ConvertAll(_made, made => made is null ? double.NaN : value(made));

    private double Scale(StoredNowcast made) =>
        _design.IntervalRule == IntervalRule.Plain
            ? double.NaN
            : Volatility.Ahead(made.Volatility, made.Date - made.KnownThrough);

    private ForecastSet Gather()
    {
        int[] dates = [.. Case.Dates];
        int[] methods = [.. Enumerable.Range(0, _design.Methods.Length)];
        string[] names = Array.ConvertAll(_design.Methods, method => method.Name);
        return new ForecastSet(
            _design.Series[Case.Target].Name,
            Case.Horizon,
            names,
            Array.ConvertAll(dates, ToLearnFrom)
        )
        {
            Dates = dates,
            KnownThrough = [.. _made.Zip(dates, (made, date) => made?.KnownThrough ?? date - Case.Horizon)],
            Forecasts = Array.ConvertAll(methods, method =>
                Each(made => made.Forecasts[method] is { Failure: "" } found ? found.Value : double.NaN)
            ),
            Selected = Array.ConvertAll(methods, method =>
                Array.ConvertAll(_made, made => made?.Forecasts[method].Selected.Count ?? 0)
            ),
            Units = NowcastWording.Units(_design, Case.Target),
            Label = new SetLabel("as_of", Case.AsOf, $"as-of {Months.Signed(Case.AsOf)}"),
        };
    }

    /// <summary>An outcome is worked out within one release, so that a rebasing does not enter a growth rate.</summary>
    private double Actual(int date)
    {
        if (_design.IsLive)
            return double.NaN;
        IEnumerable<double[]> releases = Target.Vintages.Select(vintage => vintage.Levels).Append(Target.Levels);
        return (_design.Outcomes == OutcomeRelease.First ? releases : releases.Reverse())
            .Select(levels => _design.Outcome(Case.Target, levels, date))
            .FirstOrDefault(double.IsFinite, double.NaN);
    }

    /// <summary>The outcome in the first release that reaches its date; NaN if it reads a declared outlier.</summary>
    private double ToLearnFrom(int date)
    {
        if (_design.Outliers.Touches(date - _design.Definition(Case.Target).Transform.Reach, date))
            return double.NaN;
        Vintage? first = _design.IsLive
            ? null
            : Target.Vintages.FirstOrDefault(vintage => Array.FindLastIndex(vintage.Levels, double.IsFinite) >= date);
        return _design.Outcome(Case.Target, first?.Levels ?? Target.Levels, date);
    }

    /// <summary>A method's own interval is at the first level. Others from its errors might contradict it.</summary>
    private PredictionIntervals[] WithOwn(int method, PredictionIntervals[] levels)
    {
        (double, double)?[] own = [.. _made.Select((made, place) => OwnInterval(made, Maker(method, place)))];
        if (Array.TrueForAll(own, interval => interval is null))
            return levels;
        foreach (int place in Enumerable.Range(0, own.Length).Where(place => own[place] is not null))
            Array.ForEach(levels, level => level.HalfWidths[place] = level.Crps![place] = double.NaN);
        return [levels[0] with { Own = own }, .. levels[1..]];
    }

    /// <summary>The single method whose nowcast a method has at a place; negative if it pools several.</summary>
    private int Maker(int method, int place) =>
        _design.Methods[method].Combination is null
            ? method
            : History.Set.Picks.GetValueOrDefault(method)?[place] ?? -1;

    private static (double, double)? OwnInterval(StoredNowcast? made, int method) =>
        method >= 0 && made?.Forecasts[method] is { HasLower: true } found ? (found.Lower, found.Upper) : null;

    private ForecastSet Scored(double[] actuals)
    {
        int first = Case.First - Case.FirstComputed;
        Method benchmark = _design.Methods[History.Set.Benchmark];
        return History.Set.From(first) with
        {
            Actuals = actuals[first..],
            Failed =
            [
                .. _design.Methods.Select(
                    (_, method) => _made[first..].Count(made => made?.Forecasts[method].Failure.Length > 0)
                ),
            ],
            MaseScales = Each(made => made.MaseScale)[first..],
            Naive = [.. NaiveBenchmarks.All.Select((kind, k) => (kind.Name, Each(made => made.Naive[k])[first..]))],
            NestingBenchmark =
            [
                .. _design.Methods.Where(method => method.Nests(benchmark)).Select(method => method.Name),
            ],
        };
    }
}
