using Armar.Numerics.Evaluation;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Results;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Nowcasts;

/// <summary>Every nowcast of one target at one as-of, with its outcome.</summary>
internal sealed class NowcastHistory
{
    private readonly NowcastDesign _design;
    private readonly ForecastTrack _track;

    /// <param name="design">The study.</param>
    /// <param name="one">The target and the as-of.</param>
    /// <param name="made">A nowcast, or null, for each of the case's dates.</param>
    public NowcastHistory(NowcastDesign design, NowcastCase one, StoredNowcast?[] made)
    {
        _design = design;
        Case = one;
        int[] dates = [.. one.Dates];
        string[] methods = Array.ConvertAll(design.Methods, method => method.Name);
        var blank = new ForecastSet(Target.Name, one.Horizon, methods, Array.ConvertAll(dates, ToLearnFrom))
        {
            Dates = dates,
            KnownThrough = [.. made.Zip(dates, (nowcast, date) => nowcast?.KnownThrough ?? date - one.Horizon)],
            Units = NowcastWording.Units(design, one.Target),
            Label = new SetLabel("as_of", one.AsOf, $"as-of {Months.Signed(one.AsOf)}"),
        };
        _track = new ForecastTrack(design, blank, [.. dates.Zip(blank.KnownThrough, Possible)]);
        foreach ((int place, StoredNowcast? nowcast) in made.Index())
        {
            foreach ((int method, StoredForecast forecast) in nowcast?.Forecasts.Index() ?? [])
                _track.Add(place, method, forecast);
        }

        double[] actuals = Array.ConvertAll(dates, Actual);
        double[] volatility = Each(nowcast => IsSeasonal(nowcast) ? nowcast.SeasonalVolatility : nowcast.Volatility);
        double[] spreads = Each(nowcast => IsSeasonal(nowcast) ? nowcast.SeasonalSpread : 1);
        _track.Settle(design.Levels, volatility, spreads, actuals);
        int first = one.First - one.FirstComputed;
        double[] maseScales = Each(nowcast => nowcast.MaseScale)[first..];
        Set = _track.Scored(first, actuals[first..], maseScales, k => Each(nowcast => nowcast.Naive[k])[first..]);

        bool IsSeasonal(StoredNowcast nowcast) =>
            design.IntervalRule == IntervalRule.Seasonal && nowcast.SeasonalSpread > 0;

        double[] Each(Func<StoredNowcast, double> value) =>
            Array.ConvertAll(made, nowcast => nowcast is null ? double.NaN : value(nowcast));
    }

    public NowcastCase Case { get; }

    /// <summary>Without the warm-up, as evaluation takes it.</summary>
    public ForecastSet Set { get; }

    /// <summary>Whether a limit moved a nowcast that is shown, or its interval.</summary>
    public bool IsBounded => _track.LastBounded >= Case.First - Case.FirstComputed;

    private Series Target => _design.Panel.Series[Case.Target];

    /// <summary>The root mean square of a method's errors that were known at the last date; NaN if none was.</summary>
    public double PastRmsfe(int method) =>
        ForecastSet.Score(_track.History.ErrorSizes(method, _track.Set.Dates.Length - 1), Loss.Squared);

    /// <summary>Why a method's last nowcast has no interval at some level; null if it has them all.</summary>
    public string? WhyNoInterval(int method)
    {
        int place = Array.FindLastIndex(_track.Set.Forecasts[method], double.IsFinite);
        PredictionIntervals? lacking =
            place < 0 ? null : _track.Set.Intervals[method].FirstOrDefault(level => double.IsNaN(level.Width(place)));
        return lacking is null ? null : _track.WhyNoInterval(method, place, (int)lacking.Level);
    }

    private LevelRange Possible(int date, int knownThrough)
    {
        DateTime made = Months.Start(_design.Schedule.MonthOf(Case, date) + 1).AddTicks(-1);
        if ((_design.IsLive ? Target.Levels : Target.ReleasedBy(made)) is not { } levels)
            return LevelRange.Any;
        var known = new KnownSeries(levels, knownThrough);
        LevelRange limits = _design.Bounds.At(Case.Target, known, _design.Bounds.Of(Case.Target, known), date);
        return _design.Definition(Case.Target).Outcomes(limits, known, knownThrough, date - knownThrough);
    }

    /// <summary>An outcome is worked out within one release, so that a rebasing does not enter a growth rate.</summary>
    private double Actual(int date)
    {
        if (_design.IsLive)
            return double.NaN;
        IEnumerable<Observations> releases = Target.Vintages.Select(vintage => vintage.Levels).Append(Target.Levels);
        return (_design.Outcomes == OutcomeRelease.First ? releases : releases.Reverse())
            .Select(levels => _design.Outcome(Case.Target, levels, date))
            .FirstOrDefault(double.IsFinite, double.NaN);
    }

    /// <summary>The outcome in the first release that reaches its date; NaN if it reads a declared outlier.</summary>
    private double ToLearnFrom(int date)
    {
        if (_design.Outliers.Touches(date - _design.Definition(Case.Target).Transform.Reach, date))
            return double.NaN;
        Vintage? first = _design.IsLive ? null : Target.Vintages.FirstOrDefault(vintage => vintage.Levels.Last >= date);
        return _design.Outcome(Case.Target, first?.Levels ?? Target.Levels, date);
    }
}
