using Armar.Studies.Origins.Results;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Comparisons;

/// <summary>A round's forecast as people quote it: growth on a year before, or else the level.</summary>
/// <param name="Kind">Which of the two.</param>
/// <param name="Value">The forecast.</param>
/// <param name="Lower">The lower end of its interval; NaN if it has none.</param>
/// <param name="Upper">The upper end.</param>
internal sealed record QuotedFigure(MeasureKind Kind, double Value, double Lower, double Upper)
{
    /// <summary>NaN while it is unknown.</summary>
    public double Outcome { get; init; } = double.NaN;

    /// <summary>Null unless the forecast is a round's, and that round's table has the figure.</summary>
    public static QuotedFigure? Of(GivenForecast forecast, TargetDefinition definition, Timeline dates)
    {
        bool isGrowth = Measure.IsQuotedAsGrowth(definition, dates);
        if (forecast.File.Run is not { IsBacktest: false, IsNowcast: false })
            return null;

        // Any other growth is best read as it is scored, which no new base disturbs.
        if (!isGrowth && definition.Transform.Code >= 5)
            return null;
        MeasureKind kind = isGrowth ? MeasureKind.YearOnYear : MeasureKind.Level;
        var figure = new QuotedFigure(kind, Number(""), Number("_lower"), Number("_upper"));
        return double.IsNaN(figure.Value) ? null : figure;

        double Number(string ending) => forecast.File.NumberAt(forecast.Position, Measure.NameOf(kind) + ending);
    }

    /// <summary>The same with its outcome, and in the base of the release that has that.</summary>
    public QuotedFigure Against(Observations release, Timeline dates, int row, double factor) =>
        new(Kind, factor * Value, factor * Lower, factor * Upper)
        {
            Outcome =
                Kind == MeasureKind.Level
                    ? release[row]
                    : 100 * ((release[row] / release[row - dates.PeriodsPerYear]) - 1),
        };
}
