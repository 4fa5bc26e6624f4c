using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Alignment;
using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Extraction;
using Armar.Studies.Panels.Reading.Files;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;
using Armar.Studies.Panels.Reading.SideTables;
using Armar.Studies.Panels.Reading.Tables;

namespace Armar.Studies.Panels;

/// <summary>Takes a file through the stages of reading: cells, tables, layout, dates, series, timeline.</summary>
internal sealed class PanelReader
{
    private readonly string _source;
    private readonly ReadOptions _options;
    private readonly ReadingNotes _fileNotes = new();
    private readonly List<Grid> _sheets;
    private readonly List<FoundTable> _tables;
    private readonly TableChoice _choice;

    /// <summary>Reads a file, or a folder that is a <see cref="DataSet"/>.</summary>
    public PanelReader(string path, ReadOptions options)
        : this(path, options, notes =>
            DataSet.IsOne(path)
                ? [DataSet.Read(DataFile.InFolder(path), path, options, notes)]
                : GridReader.Read(FileParts.ReadWhole(path), path, options, notes)
        ) { }

    public PanelReader(byte[] bytes, string source, ReadOptions options)
        : this(source, options, notes => GridReader.Read(bytes, source, options, notes)) { }

    private PanelReader(string source, ReadOptions options, Func<ReadingNotes, List<Grid>> readSheets)
    {
        (_source, _options) = (source, options);
        _sheets = readSheets(_fileNotes);
        _sheets = _sheets.ConvertAll(sheet => RealTimePeriods.Widen(sheet, options, _fileNotes) ?? sheet);
        _tables = TableFinder.Find(_sheets, options);
        _choice = new TableChoice(source, _tables, options);
    }

    /// <summary>Whether a file is a workbook with tables on several sheets, of which the options choose none.</summary>
    public static bool NeedsSheet(string path, ReadOptions options)
    {
        try
        {
            byte[] bytes = FileParts.ReadWhole(path);
            return GridReader.IsWorkbook(bytes) && new PanelReader(bytes, path, options)._choice.IsOpen;
        }
        catch (InputException)
        {
            return false;
        }
    }

    public static Panel Read(string path, ReadOptions options) => new PanelReader(path, options).Read();

    public static Panel Read(byte[] bytes, string source, ReadOptions options) =>
        new PanelReader(bytes, source, options).Read();

    /// <summary>The chosen table, at the frequency of the wanted series or else at its finest.</summary>
    public Panel Read() => ReadChosen(_options);

    /// <summary>The same, and then a panel for each other frequency that the table holds series of.</summary>
    public List<Panel> ReadEachFrequency() => EachFrequency(ReadChosen);

    /// <summary>The same, with the other sheets of a workbook that has a sheet for each frequency.</summary>
    public List<Panel> ReadAll()
    {
        (List<FoundTable> needed, List<FoundTable> others) = _choice.Sheets();
        List<SheetSeries> sheets =
            needed.Count + others.Count > 1
                ? SheetJoin.Choose(needed.ConvertAll(SeriesOn), others.Select(SeriesOn))
                : [];
        if (sheets.Count == 0)
            return ReadEachFrequency();
        List<FoundTable> joined = sheets.ConvertAll(sheet => sheet.Table);
        ReadingNotes readingNotes = _fileNotes.Copy();
        _choice.NoteJoined(joined, readingNotes);
        return [.. joined.SelectMany(table => EachFrequency(options => Read(table, options, readingNotes.Copy())))];
    }

    /// <summary>Every table, each read separately.</summary>
    public List<TableSummary> ReadEachTable() => [.. _tables.Select((table, at) => Summarise(table, at + 1))];

    private Panel ReadChosen(ReadOptions options)
    {
        ReadingNotes readingNotes = _fileNotes.Copy();
        try
        {
            return Read(_choice.Choose(readingNotes), options, readingNotes);
        }
        catch (InputException refusal) when (TextEncoding.Blamed(refusal, _source, readingNotes) is { } explained)
        {
            throw explained;
        }
    }

    private List<Panel> EachFrequency(Func<ReadOptions, Panel> read)
    {
        Panel first = read(_options);
        return [first, .. first.OtherFrequencies.Select(other => read(_options with { Frequency = other }))];
    }

    private SheetSeries SeriesOn(FoundTable table) =>
        Summarise(table, 0).Panel is { } panel
            ? new(table, panel.Frequency, panel.Names)
            : new(table, Frequency.Undated, []);

    private TableSummary Summarise(FoundTable table, int number)
    {
        var summary = new TableSummary(number, table.Place, table.Title, null, null);
        try
        {
            return summary with { Panel = Read(table, _options, _fileNotes.Copy()) };
        }
        catch (InputException error)
        {
            return summary with { Problem = error.Message };
        }
    }

    private Panel Read(FoundTable found, ReadOptions options, ReadingNotes readingNotes)
    {
        options = found.Applicable(options);
        SourceTable table = LayoutChoice.Frame(found.Grid, options, readingNotes);
        Stamps stamps = DateReader.Read(table, options.DateOrder, readingNotes, options.TimeZone);
        var finder = new SeriesFinder(table, stamps, options, readingNotes);
        List<Observed> observed = finder.Find();
        var frequencies = new FrequencyChoice(table, stamps, options, readingNotes);
        Frequency frequency = frequencies.Choose(ref observed);
        var periods = new TimelineBuilder(table, stamps, frequency, observed, options, readingNotes);
        List<double[]> levels = new ValuePlacer(table, periods, options, readingNotes).Place();
        if (finder.Suggestion is { } suggestion)
            readingNotes.Notes.Add(suggestion);

        Dictionary<string, string> described = DescriptionsFile.Find(_sheets.FindAll(sheet => sheet != found.Sheet));
        var timeline = new Timeline(frequency, periods.Starts) { Step = periods.Step };
        Series[] series = [.. periods.Series.Select((one, j) => Finish(one, timeline, levels[j], described))];
        var panel = new Panel(timeline, series, readingNotes.Notes)
        {
            Description = readingNotes.Description,
            OtherFrequencies = frequencies.Others,
            TablesInFile = _tables.Count,
        };
        return VintageColumns.Join(panel, found.Grid.Source, options);
    }

    private static Series Finish(
        Observed series,
        Timeline timeline,
        double[] levels,
        Dictionary<string, string> described
    ) =>
        new(series.Name, timeline, Observations.Of(levels), series.Code)
        {
            Description = series.Description is "" ? described.GetValueOrDefault(series.Name, "") : series.Description,
            UnknownCode = series.HasUnknownCode ? series.CodeText : null,
        };
}
