using Armar.Studies.Panels.Reading.Alignment;
using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Extraction;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;

namespace Armar.Studies.Panels.Reading;

/// <summary>Takes a file through the stages of reading: cells, table, dates, series, timeline.</summary>
internal static class PanelReader
{
    public static Panel Read(string path, ReadOptions options) => Read(FileBytes.Read(path), path, options);

    public static Panel Read(byte[] bytes, string source, ReadOptions options)
    {
        var readingNotes = new ReadingNotes();
        Grid grid = SheetChoice.Choose(
            source,
            GridReader.Read(bytes, source, options, readingNotes),
            options,
            readingNotes
        );
        SourceTable table = TableFinder.Find(grid, options, readingNotes);
        Stamps stamps = DateReader.Read(table, options.DateOrder, readingNotes);

        List<Observed> series = new SeriesFinder(table, stamps, options, readingNotes).Find();
        series = Namesakes.MakeDistinct(table, series, options, readingNotes);
        Frequency frequency = new FrequencyChoice(table, stamps, options, readingNotes).Choose(ref series);

        var layout = new TimelineBuilder(table, stamps, frequency, series, options, readingNotes);
        List<Series> placed = new ValuePlacer(table, layout, options.RepeatedDates, readingNotes).Place();
        return new Panel(layout.Timeline, placed, readingNotes.Notes) { Description = readingNotes.Description };
    }
}
