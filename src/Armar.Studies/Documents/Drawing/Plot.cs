using System.Globalization;
using Armar.Studies.Core;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Armar.Studies.Documents.Drawing;

/// <summary>An OxyPlot model with the look that all charts share.</summary>
internal sealed class Plot(int height)
{
    public const int FontSize = 13;

    public int Height => height;

    public PlotModel Model { get; } =
        new()
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFontSize = FontSize,
            TextColor = Pens.Ink,
            PlotAreaBorderColor = Pens.Grey,
            PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
            Padding = new OxyThickness(4, 6, 14, 4),
        };

    /// <summary>A scale whose labels are written out, where OxyPlot would use exponents.</summary>
    public static LinearAxis Scale() => new() { LabelFormatter = Figures.Round };

    /// <summary>A scale with grid lines.</summary>
    public static LinearAxis Values()
    {
        LinearAxis axis = Scale();
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = Pens.Grid;
        axis.MinimumPadding = 0.04;
        axis.MaximumPadding = 0.04;
        axis.IntervalLength = 50;
        return axis;
    }

    /// <summary>Labels at 0, 1, 2 and so on, from the top down.</summary>
    public static ListedAxis Categories(IReadOnlyList<string> labels) =>
        new(labels.Select((label, k) => ((double)k, label)))
        {
            Minimum = -0.5,
            Maximum = labels.Count - 0.5,
            StartPosition = 1,
            EndPosition = 0,
        };

    public void Add(Axis axis, AxisPosition position, string title)
    {
        axis.Position = position;
        axis.Title = title.Length == 0 ? null : SvgCanvas.Literal(title);
        axis.TicklineColor = Pens.Grey;
        axis.MajorTickSize = 4;
        axis.MinorTickSize = 0;
        axis.AxisTitleDistance = 8;
        Model.Axes.Add(axis);
    }

    public void Add(Series series) => Model.Series.Add(series);

    public void AddRule(DataPoint from, DataPoint to) =>
        Add(
            new LineSeries
            {
                Color = Pens.Grey,
                StrokeThickness = 1,
                Points = { from, to },
            }
        );

    public void AddLegend() =>
        Model.Legends.Add(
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
}
