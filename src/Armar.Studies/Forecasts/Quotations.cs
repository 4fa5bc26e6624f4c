using Armar.Numerics.Algebra;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Forecasts;

/// <summary>Takes one method's forecasts of a transformed target to the figures that people quote.</summary>
internal sealed class Quotations(LiveDesign design, PastForecasts past, int target, int method, int origin)
{
    private readonly Dictionary<Measure, double> _errorRatios = [];
    private readonly Dictionary<(Measure Measure, int Percent), (double Below, double Above)> _margins = [];

    private ForecastPath Path => field ??= PathFrom(origin, ForecastsFrom(origin));

    /// <summary>The figure for the date at a horizon, with its interval at some level.</summary>
    public Quotation Quote(MeasureKind kind, int horizon, int percent)
    {
        if (Measure.Objection(kind, design.Definition(target), design.Timeline) is { } objection)
            return Quotation.None(objection);

        var measure = Measure.At(kind, design.Timeline, origin, horizon);
        int[] horizons = [.. measure.Rows(origin).SelectMany(Path.HorizonsBehind).Distinct().Order()];
        int[] gaps = [.. measure.Rows(origin).Where(Path.IsMissing)];
        double value = measure.Of(Path);

        // A bridged level is a small part of an average, but would be all of a single period's base.
        if (gaps.Length > 0 && (double.IsNaN(value) || measure.Periods == 1))
            return Quotation.None($"{Path.Series.Name} has no value for {design.Timeline.Label(gaps[0])}");
        if (!double.IsFinite(value))
            return Quotation.None(WhyNone(horizons));

        (double lower, double upper) = Bounds(measure, horizons, percent);
        List<string> notes = [];
        if (gaps.Length > 0)
            notes.Add($"the missing value for {design.Timeline.Label(gaps[0])} is interpolated");
        if (double.IsNaN(lower) && horizons.Length > 1)
            notes.Add($"too few errors are known at h = {horizons[^1]} for an interval");
        LevelRange limits = Limits(measure);
        if (kind == MeasureKind.Growth && limits.Excludes(double.MinNumber(value, lower)))
            notes.Add("a rate in logs can pass -100%, and is cut there");
        return new Quotation(
            limits.Clamp(value),
            limits.Clamp(lower),
            limits.Clamp(upper),
            string.Join(", and ", notes)
        );
    }

    /// <summary>The figure as it was in a row up to the origin; NaN if it is not known.</summary>
    public double Observed(MeasureKind kind, int row)
    {
        var measure = Measure.At(kind, design.Timeline, origin, row - origin);
        return measure.Periods == 1 && measure.Rows(origin).Any(Path.IsMissing) ? double.NaN : measure.Of(Path);
    }

    /// <summary>In the transformed units; NaN if there is none.</summary>
    public (double Lower, double Upper) Interval(int horizon, int percent) =>
        past.At(horizon)
            .Set.Intervals[method]
            .First(intervals => intervals.Level == percent)
            .Bounds(past.Place(origin), Path.Forecasts(horizon));

    /// <summary>Only a positive series has a growth rate, and it cannot lose more than all.</summary>
    private LevelRange Limits(Measure measure) =>
        measure.Kind == MeasureKind.Level ? past.Limits(origin, measure.Last)
        : design.Bounds.Apply(target) ? LevelRange.Any with { Lower = -100 }
        : LevelRange.Any;

    private string WhyNone(int[] horizons) =>
        !horizons.All(design.Horizons.Contains) ? $"it needs --horizons 1-{horizons[^1]}"
        : Array.Find(horizons, horizon => double.IsNaN(Path.Forecasts(horizon))) is > 0 and int lacking
            ? $"there is no forecast at h = {lacking}"
        : "it is too large for double precision";

    /// <summary>A figure that rests on one forecast takes its interval from that forecast's.</summary>
    private (double Lower, double Upper) Bounds(Measure measure, int[] horizons, int percent)
    {
        if (horizons is [int only])
        {
            (double lower, double upper) = Interval(only, percent);
            return (measure.Of(Path.With(only, lower)), measure.Of(Path.With(only, upper)));
        }

        double centre = OnErrorScale(measure, Path);
        (double below, double above) = Margins(measure, percent);
        return IsInLogs(measure)
            ? (PortableMath.Exp(centre - below), PortableMath.Exp(centre + above))
            : (centre - below, centre + above);
    }

    /// <summary>How far the interval reaches on each side of a figure, on the scale of its errors.</summary>
    private (double Below, double Above) Margins(Measure measure, int percent)
    {
        if (_margins.TryGetValue((measure, percent), out (double Below, double Above) margins))
            return margins;
        margins = measure.Last == 1 ? ExactMargins(measure, percent) : ScaledMargins(measure, percent);

        // Such a level adds up every change before it, so it is never surer than the level a period earlier.
        if (measure is { Kind: MeasureKind.Level, Last: > 1 } && !double.IsNaN(margins.Below))
        {
            (double below, double above) = Margins(measure with { Last = measure.Last - 1 }, percent);
            margins = (double.MaxNumber(margins.Below, below), double.MaxNumber(margins.Above, above));
        }

        return _margins[(measure, percent)] = margins;
    }

    private (double Below, double Above) ExactMargins(Measure measure, int percent)
    {
        double centre = OnErrorScale(measure, Path);
        (double lower, double upper) = Interval(measure.Last, percent);
        double Reach(double bound) => Math.Abs(OnErrorScale(measure, Path.With(measure.Last, bound)) - centre);
        return (Reach(lower), Reach(upper));
    }

    /// <summary>Those of the last forecast, scaled by how the figure's past errors compare with its errors.</summary>
    private (double Below, double Above) ScaledMargins(Measure measure, int percent)
    {
        if (!_errorRatios.TryGetValue(measure, out double ratio))
            _errorRatios[measure] = ratio = ErrorRatio(measure);
        double forecast = Path.Forecasts(measure.Last);
        (double lower, double upper) = Interval(measure.Last, percent);
        return (ratio * (forecast - lower), ratio * (upper - forecast));
    }

    /// <summary>The figure's mean absolute error over that of the forecast at its last period.</summary>
    private double ErrorRatio(Measure measure)
    {
        double ofFigure = 0;
        double ofForecast = 0;
        int count = 0;
        int latest = origin - measure.Last;
        for (int t = Math.Max(past.FirstOrigin, latest - design.ErrorWindow + 1); t <= latest; t++)
        {
            int from = t;
            ForecastPath forecast = PathFrom(from, ForecastsFrom(from));
            ForecastPath actual = PathFrom(from, horizon => design.Actual(target, from, horizon));
            double figureError = Math.Abs(OnErrorScale(measure, actual) - OnErrorScale(measure, forecast));
            double forecastError = Math.Abs(actual.Forecasts(measure.Last) - forecast.Forecasts(measure.Last));
            if (double.IsFinite(figureError + forecastError) && !design.IsOutlying(target, from, measure.Last))
            {
                ofFigure += figureError;
                ofForecast += forecastError;
                count++;
            }
        }

        // Exact forecasts have intervals of no width.
        return ofForecast == 0 && count > 0 ? 0 : ofFigure / ofForecast;
    }

    private bool IsInLogs(Measure measure) => measure.Kind == MeasureKind.Level && Path.Definition.Transform.TakesLogs;

    private double OnErrorScale(Measure measure, ForecastPath path) =>
        IsInLogs(measure) ? PortableMath.Log(measure.Of(path)) : measure.Of(path);

    private Func<int, double> ForecastsFrom(int from) =>
        horizon =>
            design.Horizons.Contains(horizon) ? past.At(horizon).Set.Forecasts[method][past.Place(from)] : double.NaN;

    private ForecastPath PathFrom(int from, Func<int, double> forecasts) =>
        new(design.Series[target].Latest, design.Definition(target), from, forecasts)
        {
            MaxGap = design.MaxGap,
            Limits = horizon => past.Limits(from, horizon),
        };
}
