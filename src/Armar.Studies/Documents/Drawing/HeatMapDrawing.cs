using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Armar.Studies.Documents.Drawing;

internal static class HeatMapDrawing
{
    private const int MostColumns = 160;
    private const int MostShades = 12;
    private const int MostYearLabels = 4;
    private const int AbsentShade = -1;
    private const double HalfHeight = 0.45;

    public static Plot Draw(HeatMap chart)
    {
        var plot = new Plot(56 + Math.Max(120, 24 * chart.Rows.Count));
        int lastX = chart.FirstX + chart.Rows[0].Values.Length - 1;
        LinearAxis across = chart.Dates is { } dates
            ? ListedAxis.OfDates(dates, chart.FirstX, lastX, MostYearLabels)
            : Plot.Scale();
        across.Minimum = chart.FirstX - 0.5;
        across.Maximum = lastX + 0.5;
        plot.Add(across, AxisPosition.Bottom, chart.XLabel);
        ListedAxis rows = Plot.Categories([.. chart.Rows.Select(row => row.Label)]);
        rows.FontSize = 12;
        plot.Add(rows, AxisPosition.Left, chart.YLabel);

        int most = Math.Max(1, chart.Most);
        int perShade = DivideUp(most, MostShades);
        AddKey(plot, chart, DivideUp(most, perShade), perShade);

        // Cells are sorted by shade, so that those of one shade share an SVG path.
        IEnumerable<RectangleItem> cells = chart.Rows.SelectMany(
            (row, k) => Cells(row.Values, k, across.Minimum, perShade)
        );
        var series = new RectangleSeries();
        series.Items.AddRange(cells.OrderBy(cell => (int)cell.Value));
        plot.Add(series);
        return plot;
    }

    private static int DivideUp(int count, int divisor) => ((count - 1) / divisor) + 1;

    private static void AddKey(Plot plot, HeatMap chart, int shades, int perShade)
    {
        // Zero is white, and the least positive count is dark enough to be told from it.
        var palette = new OxyPalette([OxyColors.White]);
        for (int shade = 1; shade <= shades; shade++)
            palette.Colors.Add(Pens.Shade(0.1 + (0.9 * shade / shades)));
        bool hasGaps = chart.Rows.Any(row => row.Values.Contains(double.NaN));
        var key = new LinearColorAxis
        {
            Palette = palette,
            Minimum = -0.5,
            Maximum = shades + 0.5,
            MajorStep = shades > 6 ? 2 : 1,
            LowColor = hasGaps ? Pens.Absent : OxyColors.Undefined,
            LabelFormatter = shade => $"{(int)shade * perShade}",
            IsAxisVisible = chart.HasKey,
            AxisDistance = 6,
            TickStyle = TickStyle.Outside,
            AxisTickToLabelDistance = 2,
        };
        plot.Add(key, AxisPosition.Right, "");
        key.MajorTickSize = 12;
    }

    /// <summary>A long row's values are averaged in runs, and neighbours of one shade make one cell.</summary>
    private static List<RectangleItem> Cells(double[] values, int row, double firstX, int perShade)
    {
        int run = DivideUp(values.Length, MostColumns);
        List<RectangleItem> cells = [];
        for (int start = 0; start < values.Length; start += run)
        {
            int end = Math.Min(values.Length, start + run);
            double mean = MeanOfKnown(values.AsSpan(start..end));
            double shade = double.IsNaN(mean) ? AbsentShade : Math.Ceiling(mean / perShade);
            if (shade == 0)
                continue;
            double left = firstX + start;
            if (cells is [.., var before] && before.Value == shade && before.B.X == left)
            {
                left = before.A.X;
                cells.RemoveAt(cells.Count - 1);
            }

            cells.Add(new RectangleItem(left, firstX + end, row - HalfHeight, row + HalfHeight, shade));
        }

        return cells;
    }

    private static double MeanOfKnown(ReadOnlySpan<double> values)
    {
        double sum = 0;
        int count = 0;
        foreach (double value in values)
        {
            if (double.IsNaN(value))
                continue;
            sum += value;
            count++;
        }

        return sum / count;
    }
}
