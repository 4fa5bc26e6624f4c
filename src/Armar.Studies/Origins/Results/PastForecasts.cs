using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Engine;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Windows;

namespace Armar.Studies.Origins.Results;

/// <summary>A target's track at each horizon. Their places are the origins from the first that is computed.</summary>
internal sealed class PastForecasts
{
    private readonly ForecastDesign _design;
    private readonly int _target;
    private readonly int[] _origins;
    private readonly (KnownSeries? Series, LevelRange Limits)[] _known;
    private readonly OrderedDictionary<int, ForecastTrack> _tracks = [];

    /// <param name="design">The study.</param>
    /// <param name="target">Its series.</param>
    /// <param name="probabilities">Those of the quantiles to keep from every origin, if any.</param>
    public PastForecasts(ForecastDesign design, int target, IReadOnlyList<double>? probabilities = null)
    {
        _design = design;
        _target = target;
        (FirstOrigin, int last) = design.OriginsOf(target);
        _origins = [.. Enumerable.Range(FirstOrigin, last - FirstOrigin + 1)];
        string[] methods = Array.ConvertAll(design.Methods, method => method.Name);
        int[] knownThrough = Array.ConvertAll(_origins, KnownThrough);
        _known = Array.ConvertAll(_origins, origin =>
            design.Publication.At(origin, target) is { } known ? (known, design.Bounds.Of(target, known)) : default
        );
        foreach (int horizon in design.Horizons)
        {
            double[] outcomes = Array.ConvertAll(_origins, origin => OutcomeToLearnFrom(origin, horizon));
            var set = new ForecastSet(design.Series[target].Name, horizon, methods, outcomes)
            {
                Dates = Array.ConvertAll(_origins, origin => origin + horizon),
                KnownThrough = knownThrough,
                Step = design.OriginStep,
                BenchmarkName = design.Benchmark,
            };
            _tracks[horizon] = new ForecastTrack(
                design,
                set,
                Array.ConvertAll(_origins, origin => Possible(origin, horizon))
            )
            {
                Probabilities = probabilities ?? [],
            };
        }
    }

    public int FirstOrigin { get; }

    private bool Widens => _design.IntervalRule != IntervalRule.Plain && _design.Definition(_target).Averages;

    public ForecastTrack At(int horizon) => _tracks[horizon];

    public int Place(int origin) => origin - FirstOrigin;

    /// <summary>The limits on the level at a horizon, as they were at an origin.</summary>
    public LevelRange Limits(int origin, int horizon) =>
        _known[Place(origin)] is ({ } known, var limits)
            ? _design.Bounds.At(_target, known, limits, origin + horizon)
            : LevelRange.Any;

    /// <summary>Whether a limit moved a forecast or an interval, from some origin on.</summary>
    public bool IsBoundedFrom(int origin) => _tracks.Values.Any(track => track.LastBounded >= Place(origin));

    public void Add(int origin, StoredForecast forecast) =>
        At(forecast.Horizon).Add(Place(origin), forecast.Method, forecast);

    public void Settle(IReadOnlyList<int> levels)
    {
        // The study's window gives the volatility, so that it is the same for every method and choice of horizons.
        bool isScaled = _design.IntervalRule != IntervalRule.Plain;
        double[] volatility = ForecastSet.Blank(_origins.Length);
        var bySeason = new SeasonalVolatility?[_origins.Length];
        foreach ((int place, int origin) in _origins.Index())
        {
            if (!isScaled || TargetWindow.Cut(_design, origin, _target) is not { } window)
                continue;
            if (_design.IntervalRule == IntervalRule.Seasonal)
                bySeason[place] = window.VolatilityBySeason(_design.Window);
            volatility[place] = bySeason[place]?.Latest() ?? window.Volatility(_design.Window);
        }

        Dictionary<(int Method, int Level), double[]> widest = [];
        Action<ForecastSet>? widen = Widens ? set => Widen(set, widest) : null;
        foreach ((int horizon, ForecastTrack track) in _tracks)
        {
            double[] actuals = Array.ConvertAll(_origins, origin => _design.Actual(_target, origin, horizon));
            double[] spreads = Array.ConvertAll(bySeason, seasonal => seasonal?.SpreadAt(horizon) ?? 1);
            track.Settle(levels, volatility, spreads, actuals, widen);
        }
    }

    /// <summary>
    /// Once it is settled: by horizon, what the past errors say of a method's forecasts from one origin.
    /// </summary>
    public Dictionary<int, PastSpread> SpreadsAt(int origin, int method, IReadOnlyList<int> levels)
    {
        Dictionary<int, PastSpread> spreads = [];
        double[] widest = new double[levels.Count];
        foreach ((int horizon, ForecastTrack track) in _tracks)
        {
            spreads[horizon] = track.SpreadAt(method, Place(origin), levels);
            if (Widens)
                Widen(spreads[horizon].HalfWidths, horizon, widest);
        }
        return spreads;
    }

    private static void Widen(ForecastSet set, Dictionary<(int Method, int Level), double[]> widestSoFar)
    {
        for (int method = 0; method < set.Methods.Length; method++)
        {
            foreach ((int level, PredictionIntervals intervals) in set.Intervals[method].Index())
            {
                double[] widest = widestSoFar.GetOrAdd((method, level), _ => new double[set.Dates.Length]);
                Widen(intervals.HalfWidths, set.Horizon, widest);
            }
        }
    }

    /// <summary>
    /// Keeps a level's interval at least as wide as at any shorter horizon. The outcome is an average over the horizon,
    /// so the level's half-width is the horizon times the outcome's.
    /// </summary>
    private static void Widen(double[] halfWidths, int horizon, double[] widestSoFar)
    {
        for (int k = 0; k < halfWidths.Length; k++)
        {
            if (horizon * halfWidths[k] < widestSoFar[k])
                halfWidths[k] = widestSoFar[k] / horizon;
            else if (!double.IsNaN(halfWidths[k]))
                widestSoFar[k] = horizon * halfWidths[k];
        }
    }

    private LevelRange Possible(int origin, int horizon) =>
        _known[Place(origin)].Series is { } known
            ? _design.Definition(_target).Outcomes(Limits(origin, horizon), known, origin, horizon)
            : LevelRange.Any;

    private int KnownThrough(int origin) =>
        _design.Publication.HasReleases && _design.Publication.At(origin, _target) is { } release
            ? _design.Series[_target].With(release.Levels).Linear.LatestBy(origin)
            : origin - _design.Publication.Lags[_target];

    /// <summary>
    /// The outcome as first published; NaN if it is declared an outlier, or came later than its date.
    /// </summary>
    private double OutcomeToLearnFrom(int origin, int horizon)
    {
        if (_design.IsOutlying(_target, origin, horizon))
            return double.NaN;
        (double value, int published) = _design.Outcome(_target, origin, horizon, OutcomeRelease.First);
        for (int later = origin + horizon; later < published && later <= _design.LastOrigin; later++)
        {
            if (double.IsNaN(value) || (_design.Publication.Serves(later) && KnownThrough(later) >= origin + horizon))
                return double.NaN;
        }
        return value;
    }
}
