using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Armar.Studies.Documents.Drawing;

/// <summary>Lays a chart out with OxyPlot, at a size whose text can still be read on a phone or in one column of a paper.</summary>
internal sealed class ChartDrawing
{
    private const int Width = 480,
        UsualHeight = 300,
        MostColumns = 160,
        MostShades = 12;

    private readonly PlotModel _model = new()
    {
        Culture = CultureInfo.InvariantCulture,
        DefaultFontSize = 13,
        TextColor = Pens.Ink,
        PlotAreaBorderColor = Pens.Grey,
        PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
        Padding = new OxyThickness(4, 6, 14, 4),
    };

    public static string Svg(Chart chart)
    {
        var drawing = new ChartDrawing();
        int height = chart switch
        {
            LineChart lines => drawing.Draw(lines),
            BoxPlot boxes => drawing.Draw(boxes),
            _ => drawing.Draw((HeatMap)chart),
        };
        var canvas = new SvgCanvas();
        IPlotModel plot = drawing._model;
        plot.Update(updateData: true);
        plot.Render(canvas, new OxyRect(0, 0, Width, height));
        if (canvas.HasOverflowed || drawing._model.GetLastPlotException() is not null)
        {
            canvas = new SvgCanvas();
            canvas.DrawText(
                new ScreenPoint(4, 4),
                "These numbers are too large or too close together to draw.",
                Pens.Ink,
                "",
                13,
                400,
                0,
                HorizontalAlignment.Left,
                VerticalAlignment.Top,
                null
            );
        }

        return canvas.Finish(chart.Title, Width, height);
    }

    private int Draw(LineChart chart)
    {
        (double first, double last) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (
            double[] x in chart
                .Curves.Select(curve => curve.X)
                .Concat(chart.Bands.Select(band => band.X))
                .Where(x => x.Length > 0)
        )
        {
            (first, last) = (Math.Min(first, x[0]), Math.Max(last, x[^1]));
        }
        (first, last) = first <= last ? (first, last) : (0, 1);
        double margin =
            first == last ? 1 : (last - first) * (chart.Curves.Any(curve => curve.HasMarkers) ? 0.04 : 0.005);
        LinearAxis across =
            chart.Ticks is { } ticks ? new ListedAxis(ticks)
            : chart.Dates is { } dates ? ListedAxis.OfDates(dates, (int)first, (int)last, 7)
            : new LinearAxis();
        (across.Minimum, across.Maximum) = (first - margin, last + margin);
        Add(across, AxisPosition.Bottom, chart.XLabel);
        Add(Values(), AxisPosition.Left, chart.YLabel).IntervalLength = 30;

        for (int k = 0; k < chart.Bands.Count; k++)
            Add(chart.Bands[k], Pens.Tint(0, 0.45 * (k + 1) / (chart.Bands.Count + 0.5)), margin / 2);
        foreach (double level in chart.Levels)
            Rule(new DataPoint(across.Minimum, level), new DataPoint(across.Maximum, level));
        foreach (Curve curve in chart.Curves)
            Add(curve);
        _model.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.TopLeft,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendSymbolLength = 26,
                LegendItemSpacing = 12,
                LegendLineSpacing = 2,
                LegendPadding = 0,
                LegendMargin = 6,
            }
        );
        return UsualHeight;
    }

    private int Draw(BoxPlot chart)
    {
        // The series' x axis is the one that runs down, which lays the boxes on their sides.
        Add(Categories(chart.Boxes.Select(box => box.Label), chart.Boxes.Count), AxisPosition.Left, chart.YLabel).Key =
            "boxes";
        Add(Values(), AxisPosition.Bottom, chart.XLabel).Key = "values";
        if (chart.Level is { } level)
            Rule(new DataPoint(level, -0.5), new DataPoint(level, chart.Boxes.Count - 0.5));
        for (int k = 0; k < chart.Boxes.Count; k++)
        {
            Box box = chart.Boxes[k];
            var series = new BoxPlotSeries
            {
                XAxisKey = "boxes",
                YAxisKey = "values",
                Fill = Pens.Tint(box.Pen, 0.45),
                Stroke = Pens.Ink,
                BoxWidth = 0.6,
            };
            series.Items.Add(new BoxPlotItem(k, box.Low, box.LowerQuartile, box.Median, box.UpperQuartile, box.High));
            _model.Series.Add(series);
        }

        return 60 + (24 * Math.Max(2, chart.Boxes.Count));
    }

    private int Draw(HeatMap chart)
    {
        int length = chart.Rows[0].Values.Length,
            merged = ((length - 1) / MostColumns) + 1,
            most = Math.Max(1, chart.Most);
        LinearAxis across = chart.Dates is { } dates
            ? ListedAxis.OfDates(dates, chart.FirstX, chart.FirstX + length - 1, 4)
            : new LinearAxis();
        (across.Minimum, across.Maximum) = (chart.FirstX - 0.5, chart.FirstX + length - 0.5);
        Add(across, AxisPosition.Bottom, chart.XLabel);
        Add(
            Categories(chart.Rows.Select(row => row.Label), chart.Rows.Count),
            AxisPosition.Left,
            chart.YLabel
        ).FontSize = 12;

        // Zero is white, and the least count above it is plainly not.
        int perShade = ((most - 1) / MostShades) + 1,
            shades = ((most - 1) / perShade) + 1;
        var palette = new OxyPalette([OxyColors.White]);
        for (int shade = 1; shade <= shades; shade++)
            palette.Colors.Add(Pens.Shade(0.1 + (0.9 * shade / shades)));
        var key = new LinearColorAxis
        {
            Palette = palette,
            Minimum = -0.5,
            Maximum = shades + 0.5,
            MajorStep = shades > 6 ? 2 : 1,
        };
        key.LowColor = chart.Rows.Any(row => row.Values.Contains(double.NaN)) ? Pens.Absent : OxyColors.Undefined;
        key.LabelFormatter = shade => $"{(int)shade * perShade}";
        Add(key, AxisPosition.Right, "");
        (key.AxisDistance, key.MajorTickSize, key.TickStyle, key.AxisTickToLabelDistance) = (
            6,
            12,
            TickStyle.Outside,
            2
        );

        var cells = new RectangleSeries();
        for (int row = 0; row < chart.Rows.Count; row++)
        {
            for (int column = 0; column < length; column += merged)
            {
                int end = Math.Min(length, column + merged);
                double mean = Mean(chart.Rows[row].Values.AsSpan(column..end)),
                    shade = double.IsNaN(mean) ? -1 : Math.Ceiling(mean / perShade);
                if (shade == 0)
                    continue;
                double left = across.Minimum + column;
                if (
                    cells.Items is [.., var before]
                    && before.Value == shade
                    && before.B.X == left
                    && before.A.Y == row - 0.45
                )
                {
                    left = before.A.X;
                    cells.Items.RemoveAt(cells.Items.Count - 1);
                }

                cells.Items.Add(new RectangleItem(left, across.Minimum + end, row - 0.45, row + 0.45, shade));
            }
        }

        // Cells of one shade then share a path.
        RectangleItem[] byShade = [.. cells.Items.OrderBy(cell => (int)cell.Value)];
        cells.Items.Clear();
        cells.Items.AddRange(byShade);
        _model.Series.Add(cells);
        return 56 + Math.Max(120, 24 * chart.Rows.Count);
    }

    private static double Mean(ReadOnlySpan<double> values)
    {
        (double sum, int count) = (0, 0);
        foreach (double value in values)
            (sum, count) = double.IsNaN(value) ? (sum, count) : (sum + value, count + 1);
        return sum / count;
    }

    private static LinearAxis Values() =>
        new()
        {
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = Pens.Grid,
            MinimumPadding = 0.04,
            MaximumPadding = 0.04,
            IntervalLength = 50,
        };

    private static ListedAxis Categories(IEnumerable<string> labels, int count) =>
        new(labels.Select((label, k) => ((double)k, label)))
        {
            Minimum = -0.5,
            Maximum = count - 0.5,
            StartPosition = 1,
            EndPosition = 0,
        };

    private Axis Add(Axis axis, AxisPosition position, string title)
    {
        (axis.Position, axis.Title) = (position, title.Length == 0 ? null : SvgCanvas.Literal(title));
        (axis.TicklineColor, axis.MajorTickSize, axis.MinorTickSize, axis.AxisTitleDistance) = (Pens.Grey, 4, 0, 8);
        _model.Axes.Add(axis);
        return axis;
    }

    private void Rule(DataPoint from, DataPoint to) =>
        _model.Series.Add(
            new LineSeries
            {
                Color = Pens.Grey,
                StrokeThickness = 1,
                Points = { from, to },
            }
        );

    private void Add(Band band, OxyColor fill, double leastHalfWidth)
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

        // An interval at a single date is given a width to be seen by.
        double[] offsets = known.Length == 1 ? [-leastHalfWidth, leastHalfWidth] : [0];
        foreach (int k in known)
        {
            foreach (double offset in offsets)
            {
                area.Points.Add(new DataPoint(band.X[k] + offset, band.High[k]));
                area.Points2.Add(new DataPoint(band.X[k] + offset, band.Low[k]));
            }
        }

        _model.Series.Add(area);
    }

    private void Add(Curve curve)
    {
        OxyColor colour = Pens.Colour(curve.Pen);
        var bars = new LineSeries { Color = colour, StrokeThickness = 1 };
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
        {
            line.Points.Add(double.IsFinite(curve.Y[k]) ? new DataPoint(curve.X[k], curve.Y[k]) : DataPoint.Undefined);
            if (curve.Errors is { } errors && double.IsFinite(curve.Y[k] + errors[k]))
            {
                bars.Points.AddRange([
                    new DataPoint(curve.X[k], curve.Y[k] - errors[k]),
                    new DataPoint(curve.X[k], curve.Y[k] + errors[k]),
                    DataPoint.Undefined,
                ]);
            }
        }

        if (bars.Points.Count > 0)
            _model.Series.Add(bars);
        _model.Series.Add(line);
    }
}
