using Armar.Studies.Documents;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Forecasts;

/// <summary>A round for Excel: the committee's table, and a sheet of every date with its interval.</summary>
/// <param name="design">The study.</param>
/// <param name="forecasts">The baseline's, and then each scenario's.</param>
internal sealed class OutlookWorkbook(LiveDesign design, LiveForecast[] forecasts)
{
    public const string File = "outlook.xlsx";

    public OutputFile With(Exhibit committee) =>
        new(File, stream => ExcelSheet.Write(stream, [("Outlook", committee), ("By date", ByDate())]));

    /// <summary>Dates run across, as in the committee's table. Targets that ended long ago would make it too wide.</summary>
    private Exhibit ByDate()
    {
        LiveForecast[] shown = Array.FindAll(forecasts, live => CommitteeTable.IsRecent(design, live.Outlook));
        string[] dates = [.. shown.OrderBy(live => live.Origin + live.Horizon).Select(live => live.Date).Distinct()];
        IEnumerable<Entry[]> rows =
            from live in shown
            group live by live.Outlook into path
            group path by (path.Key.Target, path.Key.Method) into alike
            from kind in Kinds(alike.First().Key)
            from path in alike
            from row in Rows(path, kind, dates)
            select row;
        string[] labels = ["target", "method", "figure", "scenario", "value"];
        string note =
            $"Forecast from data up to {design.Timeline.Label(design.LastOrigin)}. Lower and upper bound a "
            + $"{design.Level}% interval. For an empty cell, see the column note of forecasts.csv. "
            + ScenarioAnswer.Legend(design);
        return new Exhibit("The forecasts by date", [.. labels, .. dates], [.. rows], labels.Length, note.TrimEnd());
    }

    private static MeasureKind[] Kinds(Outlook outlook) =>
        outlook.IsQuotedAsGrowth ? [MeasureKind.YearOnYear, MeasureKind.Level] : [MeasureKind.Level];

    private static IEnumerable<Entry[]> Rows(IGrouping<Outlook, LiveForecast> path, MeasureKind kind, string[] dates)
    {
        Outlook outlook = path.Key;
        var byDate = path.ToDictionary(live => live.Date, live => live.Quote(kind));
        Quotation[] figures = Array.ConvertAll(dates, date => byDate.GetValueOrDefault(date, Quotation.None("")));
        bool isLevel = kind == MeasureKind.Level;
        int decimals = isLevel ? CommitteeTable.DecimalsOfLevels(Array.ConvertAll(figures, one => one.Value)) : 1;
        return [Row("forecast", one => one.Value), Row("lower", one => one.Lower), Row("upper", one => one.Upper)];

        Entry[] Row(string name, Func<Quotation, double> part) =>
            [
                outlook.Name,
                outlook.MethodName,
                Measure.ShortHeading(kind),
                outlook.ScenarioName,
                name,
                .. figures.Select(one => CommitteeTable.Figure(part(one), decimals)),
            ];
    }
}
