using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins;

namespace Armar.Studies.Forecasts;

/// <summary>A forecast's forecasts.csv.</summary>
internal sealed class ForecastTable(ForecastDesign design)
{
    private static readonly MeasureKind[] Periodic = [MeasureKind.Level, MeasureKind.Growth, MeasureKind.YearOnYear];
    private static readonly MeasureKind[] Calendar = [MeasureKind.QuarterOnQuarter, MeasureKind.CalendarYear];

    public CsvTable Of(IEnumerable<LiveForecast> forecasts) =>
        new(
            "forecasts.csv",
            "target,horizon,origin,date,method,forecast,actual,selected,lower,upper,"
                + $"{Headings(Periodic)},past_errors,past_relative_rmsfe,{Headings(Calendar)},note"
                + design.FurtherLevelColumns,
            forecasts.Select(Row)
        );

    private static string Column(MeasureKind kind) => SettingTable.Spell(kind).Replace('-', '_');

    private static string Headings(MeasureKind[] kinds) =>
        string.Join(',', kinds.Select(Column).Select(name => $"{name},{name}_lower,{name}_upper"));

    private static IEnumerable<Cell> Cells(LiveForecast live, MeasureKind[] kinds) =>
        kinds.Select(live.Quote).SelectMany(IEnumerable<Cell> (figure) => [figure.Value, figure.Lower, figure.Upper]);

    private Cell[] Row(LiveForecast live) =>
        [
            live.Name,
            live.Horizon,
            design.Timeline.Label(live.Origin),
            live.Date,
            live.Method,
            live.Value,
            design.Actual(live.Target, live.Origin, live.Horizon),
            live.Selected,
            live.Transformed.Lower,
            live.Transformed.Upper,
            .. Cells(live, Periodic),
            live.PastErrors.Length,
            live.RelativeRmsfe,
            .. Cells(live, Calendar),
            string.Join(' ', Notes(live)),
            .. design
                .Levels.Skip(1)
                .Select(live.At)
                .SelectMany(IEnumerable<Cell> (figure) => [figure.Lower, figure.Upper]),
        ];

    /// <summary>Why cells are empty, each reason once, after the columns that it is about.</summary>
    private IEnumerable<string> Notes(LiveForecast live)
    {
        foreach (int level in design.Levels.Where(level => !live.HasInterval(level)))
            yield return $"{level}% intervals: {live.WhyNoInterval(level)}";
        foreach (
            IGrouping<string, MeasureKind> alike in Enum.GetValues<MeasureKind>().GroupBy(kind => live.Quote(kind).Note)
        )
        {
            if (alike.Key.Length > 0)
                yield return $"{string.Join(", ", alike.Select(Column))}: {alike.Key}.";
        }
    }
}
