using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Armar.Studies.Documents.Drawing;

internal static class LineDrawing
{
    private const int Height = 300;
    private const int MostYearLabels = 7;

    public static Plot Draw(LineChart chart)
    {
        var plot = new Plot(Height);
        (double first, double last) = Extent(chart);
        double marginShare = chart.Curves.Any(curve => curve.HasMarkers) ? 0.04 : 0.005;
        double margin = first == last ? 1 : (last - first) * marginShare;

        LinearAxis across = AxisAcross(chart, (int)first, (int)last);
        across.Minimum = first - margin;
        across.Maximum = last + margin;
        plot.Add(across, AxisPosition.Bottom, chart.XLabel);
        LinearAxis values = Plot.Values();
        values.IntervalLength = 30;
        plot.Add(values, AxisPosition.Left, chart.YLabel);

        foreach ((int k, Band band) in chart.Bands.Index())
        {
            double strength = 0.45 * (k + 1) / (chart.Bands.Count + 0.5);
            plot.Add(Area(band, Pens.Tint(0, strength), margin / 2));
        }

        foreach (double level in chart.Levels)
            plot.AddRule(new DataPoint(across.Minimum, level), new DataPoint(across.Maximum, level));
        foreach (Curve curve in chart.Curves)
        {
            if (curve.Errors is { } errors)
                plot.Add(ErrorBars(curve, errors));
            plot.Add(Line(curve));
        }

        plot.AddLegend();
        return plot;
    }

    private static (double First, double Last) Extent(LineChart chart)
    {
        IEnumerable<double[]> all = chart.Curves.Select(curve => curve.X).Concat(chart.Bands.Select(band => band.X));
        double[][] drawn = [.. all.Where(x => x.Length > 0)];
        return drawn.Length == 0 ? (0, 1) : (drawn.Min(x => x[0]), drawn.Max(x => x[^1]));
    }

    private static LinearAxis AxisAcross(LineChart chart, int first, int last)
    {
        if (chart.Ticks is { } ticks)
            return new ListedAxis(ticks);
        return chart.Dates is { } dates ? ListedAxis.OfDates(dates, first, last, MostYearLabels) : Plot.Scale();
    }

    private static AreaSeries Area(Band band, OxyColor fill, double leastHalfWidth)
    {
        var area = new AreaSeries
        {
            Title = ListedAxis.Fitted(band.Name),
            Fill = fill,
            Color = fill,
            Color2 = fill,
            StrokeThickness = 0.5,
        };
        int[] known = [.. Enumerable.Range(0, band.X.Length).Where(k => double.IsFinite(band.Low[k] + band.High[k]))];

        // An interval at a single date is widened, so that it can be seen.
        double[] offsets = known.Length == 1 ? [-leastHalfWidth, leastHalfWidth] : [0];
        foreach (int k in known)
        {
            foreach (double offset in offsets)
            {
                area.Points.Add(new DataPoint(band.X[k] + offset, band.High[k]));
                area.Points2.Add(new DataPoint(band.X[k] + offset, band.Low[k]));
            }
        }

        return area;
    }

    private static LineSeries ErrorBars(Curve curve, double[] errors)
    {
        var bars = new LineSeries { Color = Pens.Colour(curve.Pen), StrokeThickness = 1 };
        for (int k = 0; k < curve.X.Length; k++)
        {
            if (!double.IsFinite(curve.Y[k] + errors[k]))
                continue;
            bars.Points.Add(new DataPoint(curve.X[k], curve.Y[k] - errors[k]));
            bars.Points.Add(new DataPoint(curve.X[k], curve.Y[k] + errors[k]));
            bars.Points.Add(DataPoint.Undefined);
        }

        return bars;
    }

    private static LineSeries Line(Curve curve)
    {
        OxyColor colour = Pens.Colour(curve.Pen);
        var line = new LineSeries
        {
            Title = curve.Name.Length == 0 ? null : ListedAxis.Fitted(curve.Name),
            Color = colour,
            StrokeThickness = curve.HasLine ? 1.6 : 0,
            Dashes = Pens.Dash(curve.Pen),
            MarkerType = curve.HasMarkers || curve.X.Length == 1 ? Pens.Marker(curve.Pen) : MarkerType.None,
            MarkerFill = colour,
            MarkerSize = curve.X.Length > 30 ? 1.4 : 3.2,
            MinimumSegmentLength = 1,
        };
        for (int k = 0; k < curve.X.Length; k++)
            line.Points.Add(double.IsFinite(curve.Y[k]) ? new DataPoint(curve.X[k], curve.Y[k]) : DataPoint.Undefined);
        return line;
    }
}
