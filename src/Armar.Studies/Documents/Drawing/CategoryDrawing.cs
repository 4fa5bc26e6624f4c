using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Armar.Studies.Documents.Drawing;

/// <summary>Draws the charts that have a row for each category, so that its label has room.</summary>
internal static class CategoryDrawing
{
    private const string Rows = "rows";
    private const string Values = "values";

    public static Plot Draw(BoxPlot chart)
    {
        var plot = new Plot(60 + (24 * Math.Max(2, chart.Boxes.Count)));
        AddAxes(plot, chart, [.. chart.Boxes.Select(box => box.Label)], chart.Level);
        foreach ((int row, Box box) in chart.Boxes.Index())
        {
            // The series' x axis is the one that runs down, which lays the boxes on their sides.
            var series = new BoxPlotSeries
            {
                XAxisKey = Rows,
                YAxisKey = Values,
                Fill = Pens.Tint(box.Pen, 0.45),
                Stroke = Pens.Ink,
                BoxWidth = 0.6,
            };
            double[] at = box.Quantiles;
            series.Items.Add(new BoxPlotItem(row, at[0], at[1], at[2], at[3], at[4]));
            plot.Add(series);
        }

        return plot;
    }

    public static Plot Draw(DotPlot chart)
    {
        var plot = new Plot(84 + (21 * Math.Max(3, chart.Labels.Count)));
        ListedAxis rows = AddAxes(plot, chart, chart.Labels, chart.Level);
        rows.MajorGridlineStyle = LineStyle.Solid;
        rows.MajorGridlineColor = Pens.Grid;
        foreach ((int pen, (string name, double[] values)) in chart.Series.Index())
        {
            var dots = new ScatterSeries
            {
                Title = name.Length == 0 ? null : ListedAxis.Fitted(name),
                MarkerType = Pens.Marker(pen),
                MarkerFill = Pens.Colour(pen),
                MarkerSize = 4.2,
            };
            foreach ((int row, double value) in values.Index().Where(dot => double.IsFinite(dot.Item)))
                dots.Points.Add(new ScatterPoint(value, row));
            plot.Add(dots);
        }

        plot.AddLegend();
        return plot;
    }

    private static ListedAxis AddAxes(Plot plot, Chart chart, IReadOnlyList<string> labels, double? level)
    {
        ListedAxis rows = Plot.Categories(labels);
        rows.Key = Rows;
        plot.Add(rows, AxisPosition.Left, chart.YLabel);
        LinearAxis values = Plot.Values();
        values.Key = Values;
        plot.Add(values, AxisPosition.Bottom, chart.XLabel);
        if (level is { } value)
            plot.AddRule(new DataPoint(value, rows.Minimum), new DataPoint(value, rows.Maximum));
        return rows;
    }
}
