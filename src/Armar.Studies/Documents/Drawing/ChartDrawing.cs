using OxyPlot;

namespace Armar.Studies.Documents.Drawing;

/// <summary>Turns a chart into SVG, at a size whose text can be read on a phone or in one column of a paper.</summary>
internal static class ChartDrawing
{
    private const int Width = 480;

    public static string Svg(Chart chart)
    {
        Plot plot = chart switch
        {
            LineChart lines => LineDrawing.Draw(lines),
            BoxPlot boxes => CategoryDrawing.Draw(boxes),
            DotPlot dots => CategoryDrawing.Draw(dots),
            _ => HeatMapDrawing.Draw((HeatMap)chart),
        };
        var canvas = new SvgCanvas();
        IPlotModel model = plot.Model;
        model.Update(updateData: true);
        model.Render(canvas, new OxyRect(0, 0, Width, plot.Height));
        if (canvas.HasOverflowed || plot.Model.GetLastPlotException() is not null)
            canvas = Notice("These numbers are too large or too close together to draw.");
        return canvas.Finish(chart.Title, Width, plot.Height);
    }

    private static SvgCanvas Notice(string text)
    {
        var canvas = new SvgCanvas();
        canvas.DrawText(
            new ScreenPoint(4, 4),
            text,
            Pens.Ink,
            "",
            Plot.FontSize,
            FontWeights.Normal,
            0,
            HorizontalAlignment.Left,
            VerticalAlignment.Top,
            null
        );
        return canvas;
    }
}
