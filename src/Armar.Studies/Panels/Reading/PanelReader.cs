namespace Armar.Studies.Panels.Reading;

/// <summary>Takes a file through the stages of reading: cells, table, dates, series, timeline.</summary>
internal static class PanelReader
{
    public static Panel Read(string path, ReadOptions options) => Read(FileBytes.Read(path), path, options);

    public static Panel Read(byte[] bytes, string source, ReadOptions options)
    {
        var findings = new Findings();
        Grid grid = SheetChoice.Choose(source, GridReader.Read(bytes, source, options, findings), options, findings);
        Table table = TableFinder.Find(grid, options, findings);
        Stamps stamps = DateReader.Read(table, options.DateOrder, findings);

        List<Observed> series = new SeriesFinder(table, stamps, options, findings).Find();
        series = SeriesNames.MakeDistinct(table, series, options, findings);
        Frequency frequency = new FrequencyChoice(table, stamps, options, findings).Choose(ref series);

        var layout = new TimelineBuilder(table, stamps, frequency, series, options, findings);
        List<Series> placed = new ValuePlacer(table, layout, options.RepeatedDates, findings).Place();
        return new Panel(layout.Timeline, placed, findings.Notes) { Description = findings.Description };
    }
}
