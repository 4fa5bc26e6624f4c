using Armar.Numerics.Evaluation;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods;

namespace Armar.Studies.Origins;

/// <summary>
/// Every forecast of one target, warm-up included, and what follows from the errors known at each origin:
/// combination weights and intervals. The places of its histories are the origins from the first that is computed.
/// </summary>
internal sealed class PastForecasts
{
    private readonly ForecastDesign _design;
    private readonly int _target;
    private readonly int[] _origins;
    private readonly OrderedDictionary<int, ForecastHistory> _histories = [];
    private readonly Dictionary<(int Horizon, int Method), (double, double)?[]> _ownIntervals = [];
    private readonly HashSet<(int Horizon, int Method, int Place)> _failed = [];

    public PastForecasts(ForecastDesign design, int target)
    {
        _design = design;
        _target = target;
        (FirstOrigin, int last) = design.OriginsOf(target);
        _origins = [.. Enumerable.Range(FirstOrigin, last - FirstOrigin + 1)];
        string[] methods = Array.ConvertAll(design.Methods, method => method.Name);
        int[] knownThrough = Array.ConvertAll(_origins, KnownThrough);
        foreach (int horizon in design.Horizons)
        {
            double[] outcomes = Array.ConvertAll(_origins, origin => OutcomeToLearnFrom(origin, horizon));
            var set = new ForecastSet(design.Series[target].Name, horizon, methods, outcomes)
            {
                Dates = Array.ConvertAll(_origins, origin => origin + horizon),
                KnownThrough = knownThrough,
                Step = design.OriginStep,
            };
            _histories[horizon] = new ForecastHistory(set, (long)design.ErrorWindow * design.OriginStep);
        }
    }

    public int FirstOrigin { get; }

    public ForecastHistory At(int horizon) => _histories[horizon];

    public int Place(int origin) => origin - FirstOrigin;

    public void Add(int origin, StoredForecast forecast)
    {
        if (forecast.Failure.Length > 0)
        {
            _failed.Add((forecast.Horizon, forecast.Method, Place(origin)));
            return;
        }
        ForecastSet set = At(forecast.Horizon).Set;
        set.Forecasts[forecast.Method][Place(origin)] = forecast.Value;
        set.Selected[forecast.Method][Place(origin)] = forecast.Selected.Count;
        if (forecast.HasLower && _design.Methods[forecast.Method].Combination is null)
            OwnIntervals(forecast.Horizon, forecast.Method)[Place(origin)] = (forecast.Lower, forecast.Upper);
    }

    /// <summary>
    /// Once every forecast is in: works out the combinations that need past errors, and the intervals.
    /// </summary>
    public void Settle(IReadOnlyList<int> levels)
    {
        double[] volatility = Array.ConvertAll(_origins, VolatilityAt);
        foreach ((int horizon, ForecastHistory history) in _histories)
        {
            Combine(history);
            ForecastSet set = history.Set;
            double[] scales =
            [
                .. volatility.Select((scale, t) => Volatility.Ahead(scale, set.Dates[t] - set.KnownThrough[t])),
            ];
            double[] outcomes = Array.ConvertAll(_origins, origin => _design.Actual(_target, origin, horizon));
            var conformal = new ConformalIntervals(history, scales);
            for (int method = 0; method < set.Methods.Length; method++)
                set.Intervals[method] = conformal.For(method, levels, outcomes);
        }

        if (_design.IntervalRule == IntervalRule.Scaled && _design.Definition(_target).Averages)
            KeepLevelsFromNarrowing(levels.Count);
        foreach (((int horizon, int method), (double, double)?[] own) in _ownIntervals)
            UseOwn(At(horizon).Set.Intervals, method, own);
    }

    /// <summary>A combination's members and their weights, from the errors that all of them have.</summary>
    public (int Member, double Weight)[] Weights(int horizon, int method, int origin)
    {
        Combination combination = _design.Methods[method].Combination!;
        return At(horizon).Weights(combination.Pooling, Members(combination), Place(origin));
    }

    /// <summary>Why a forecast has no interval at a level, and what would give it one.</summary>
    public string WhyNoInterval(int horizon, int method, int origin, int percent)
    {
        ForecastHistory history = At(horizon);
        if (_ownIntervals.GetValueOrDefault((horizon, method))?[Place(origin)] is not null)
            return $"{history.Set.Methods[method]} gives its own, at the first level alone.";

        int known = history.ErrorSizes(method, Place(origin)).Length;
        int needed = PastErrors.NeededForInterval(history.OverlapAt(Place(origin)), percent);
        (int first, int end) = history.KnownAt(Place(origin));
        int failed = Enumerable.Range(first, end - first).Count(place => _failed.Contains((horizon, method, place)));
        string advice =
            _design.ErrorWindow < needed ? "Raise --error-window."
            : known + failed >= needed ? $"{history.Set.Methods[method]} failed at {Figures.Count(failed, "origin")}."
            : _design.IsLive ? "A shorter --window leaves more."
            : "--warm-up adds those of earlier origins, and a shorter --window leaves more.";
        return $"{history.Set.Target} has {Figures.Count(known, "past error")} at h = {horizon}, and needs {needed}. "
            + advice;
    }

    /// <summary>A method's own interval is at the first level. Others from its errors might contradict it.</summary>
    private static void UseOwn(IReadOnlyList<PredictionIntervals>[] all, int method, (double, double)?[] own)
    {
        foreach (PredictionIntervals intervals in all[method])
        {
            foreach (int place in Enumerable.Range(0, own.Length).Where(place => own[place] is not null))
                intervals.HalfWidths[place] = intervals.Crps![place] = double.NaN;
        }

        all[method] = [all[method][0] with { Own = own }, .. all[method].Skip(1)];
    }

    private (double, double)?[] OwnIntervals(int horizon, int method)
    {
        if (!_ownIntervals.TryGetValue((horizon, method), out (double, double)?[]? own))
            _ownIntervals[(horizon, method)] = own = new (double, double)?[_origins.Length];
        return own;
    }

    private int[] Members(Combination combination) =>
        [.. combination.Members.Select(member => Array.IndexOf(_design.Methods, member))];

    private void Combine(ForecastHistory history)
    {
        foreach ((int index, Method method) in _design.Methods.Index())
        {
            if (method.Combination is { UsesPastErrors: true } combination)
                history.Combine(index, combination.Pooling, Members(combination));
        }

        int horizon = history.Set.Horizon;
        foreach ((int method, int[] picks) in history.Set.Picks)
        {
            foreach ((int place, int pick) in picks.Index())
            {
                if (_ownIntervals.GetValueOrDefault((horizon, pick))?[place] is { } own)
                    OwnIntervals(horizon, method)[place] = own;
            }
        }
    }

    /// <summary>
    /// The outcome is an average over the horizon, so the level's half-width is the horizon times its own.
    /// </summary>
    private void KeepLevelsFromNarrowing(int levels)
    {
        for (int method = 0; method < _design.Methods.Length; method++)
        {
            for (int level = 0; level < levels; level++)
            {
                double[] widest = new double[_origins.Length];
                foreach ((int horizon, ForecastHistory history) in _histories)
                    Widen(history.Set.Intervals[method][level].HalfWidths, horizon, widest);
            }
        }

        static void Widen(double[] halfWidths, int horizon, double[] widest)
        {
            for (int place = 0; place < widest.Length; place++)
            {
                if (horizon * halfWidths[place] < widest[place])
                    halfWidths[place] = widest[place] / horizon;
                else if (!double.IsNaN(halfWidths[place]))
                    widest[place] = horizon * halfWidths[place];
            }
        }
    }

    private int KnownThrough(int origin) =>
        _design.InformationSet.HasReleases && _design.InformationSet.At(origin) is { } release
            ? Schedule.Latest(release[_target], origin)
            : origin - _design.InformationSet.Lags[_target];

    /// <summary>
    /// The outcome as first published; NaN if it is declared an outlier, or came later than its date.
    /// </summary>
    private double OutcomeToLearnFrom(int origin, int horizon)
    {
        if (_design.IsOutlying(_target, origin, horizon))
            return double.NaN;
        InformationSet information = _design.InformationSet;
        (double value, int published) = information.FirstOutcome(_target, _design.Definition(_target), origin, horizon);
        for (int later = origin + horizon; later < published && later <= _design.LastOrigin; later++)
        {
            if (double.IsNaN(value) || (information.At(later) is not null && KnownThrough(later) >= origin + horizon))
                return double.NaN;
        }

        return value;
    }

    /// <summary>
    /// It reads the origin's own window, so that it is the same for every method and choice of horizons.
    /// </summary>
    private double VolatilityAt(int origin)
    {
        if (_design.IntervalRule == IntervalRule.Plain || !_design.IsOrigin(origin))
            return double.NaN;
        if (TargetWindow.Cut(_design, _target, origin, _design.Samples[0])?.Rate(1) is not { } rate)
            return double.NaN;

        double[] values = rate.Values[^_design.Window..];
        int firstRow = origin - rate.Lag - values.Length + 1;
        int reach = Math.Min(rate.Differences, 1);
        for (int t = 0; t < values.Length; t++)
            values[t] = _design.Outliers.Touches(firstRow + t - reach, firstRow + t) ? double.NaN : values[t];
        return Volatility.Latest(values, rate.Season);
    }
}
