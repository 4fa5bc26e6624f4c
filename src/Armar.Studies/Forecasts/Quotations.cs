using Armar.Studies.Core;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Forecasts;

/// <summary>
/// The figures that people quote from an outlook, each with its interval, or the reason why it has none.
/// </summary>
internal sealed class Quotations(LiveDesign design, Outlook outlook)
{
    private readonly Dictionary<Measure, (double Value, string Note)> _points = [];

    /// <summary>Those of every figure that is shown are read at once, so that the paths need not be kept.</summary>
    private Dictionary<Measure, double[]> Quantiles => field ??= ReadQuantiles();

    private ForecastPaths Central => outlook.Central;

    /// <summary>The figure for the date at one of the study's horizons, with its interval at some level.</summary>
    public Quotation Quote(MeasureKind kind, int horizon, int percent)
    {
        if (Measure.Objection(kind, Central.Definition, design.Timeline) is { } objection)
            return Quotation.None(objection);

        Measure measure = At(kind, horizon);
        (double value, string note) = Point(measure);
        if (double.IsNaN(value))
            return Quotation.None(note);

        double[] ends = Array.ConvertAll(Marginal.Ends(percent), below => Unbounded(measure, below));
        if (double.IsNaN(ends.Sum()))
            Array.Fill(ends, double.NaN);
        List<string> notes = note.Length > 0 ? [note] : [];
        if (double.IsNaN(ends[0]) && measure.Horizons(Central) is [_, .., int last])
            notes.Add($"too few errors are known at h = {last} for an interval");
        LevelRange limits = outlook.Limits(measure);
        if (kind == MeasureKind.Growth && limits.Excludes(double.MinNumber(value, ends[0])))
            notes.Add("a rate in logs can pass -100%, and is cut there");
        return new Quotation(
            limits.Clamp(value),
            limits.Clamp(ends[0]),
            limits.Clamp(ends[1]),
            string.Join(", and ", notes)
        );
    }

    /// <summary>At one of the study's probabilities; NaN if it is not known.</summary>
    public double Quantile(MeasureKind kind, int horizon, double probability)
    {
        Measure measure = At(kind, horizon);
        return outlook.Limits(measure).Clamp(Unbounded(measure, probability));
    }

    /// <summary>Any figure of the central path; NaN if the data and the forecasts do not determine it.</summary>
    public double Value(Measure measure) => Value(measure, Central);

    /// <summary>The same for any one path.</summary>
    public static double Value(Measure measure, ForecastPaths path)
    {
        // A bridged level is a small part of an average, but would be all of a single period's base.
        double value = measure.Of(path)[0];
        bool isKnown = measure.Periods > 1 || !measure.Rows(path.Origin).Any(path.IsMissing);
        return double.IsFinite(value) && isKnown ? value : double.NaN;
    }

    /// <summary>The figure as it was in a row up to the origin; NaN if it is not known.</summary>
    public double Observed(MeasureKind kind, int row) => Value(At(kind, row - outlook.Origin));

    /// <summary>The rows that a figure reads and the data lacks.</summary>
    public IEnumerable<int> Gaps(Measure measure) => measure.Rows(outlook.Origin).Where(Central.IsMissing);

    public Measure At(MeasureKind kind, int horizon) => Measure.At(kind, design.Timeline, outlook.Origin, horizon);

    private double Unbounded(Measure measure, double probability) =>
        Quantiles.TryGetValue(measure, out double[]? quantiles)
            ? quantiles[Array.IndexOf(outlook.Wanted.Probabilities, probability)]
            : double.NaN;

    private Dictionary<Measure, double[]> ReadQuantiles()
    {
        var quantiles = new FigureQuantiles(design, outlook);
        IEnumerable<Measure> shown =
            from kind in Enum.GetValues<MeasureKind>()
            where outlook.Has(kind)
            from horizon in design.AskedHorizons
            select At(kind, horizon);
        return shown.Distinct().Where(one => !double.IsNaN(Point(one).Value)).ToDictionary(one => one, quantiles.Of);
    }

    private (double Value, string Note) Point(Measure measure) => _points.GetOrAdd(measure, WorkOutPoint);

    private (double Value, string Note) WorkOutPoint(Measure measure)
    {
        double value = Value(measure);
        string? gap = Gaps(measure).Select(design.Timeline.Label).FirstOrDefault();
        string note = (double.IsNaN(value), gap) switch
        {
            (true, null) => WhyNone(measure.Horizons(Central)),
            (true, _) => $"{outlook.Name} has no value for {gap}",
            (false, null) => "",
            (false, _) => $"the missing value for {gap} is interpolated",
        };
        return (value, note);
    }

    private string WhyNone(int[] horizons) =>
        !horizons.All(design.Horizons.Contains) ? $"it needs --horizons 1-{horizons[^1]}"
        : Array.Find(horizons, horizon => double.IsNaN(outlook.Forecast(horizon))) is > 0 and int lacking
            ? $"there is no forecast at h = {lacking}"
        : "it is too large for double precision";
}
