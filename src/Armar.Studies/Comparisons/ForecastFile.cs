using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Files;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;
using Armar.Studies.Panels.Reading.Numbers;

namespace Armar.Studies.Comparisons;

/// <summary>One file's forecasts, a row at each position, read by the same stages as a panel's data.</summary>
internal sealed class ForecastFile
{
    public const int MostHorizon = 10_000;

    private const int MostAsOf = 120;
    private const string RunsFile = "forecasts.csv";

    private readonly ForecastColumns _columns;
    private readonly SourceTable _table;
    private readonly ReadingNotes _readingNotes = new();

    /// <param name="path">A run's folder stands for its forecasts.csv.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="level">The coverage of intervals whose headings and folder do not state it.</param>
    /// <param name="runs">The runs among the other files, to whose targets a survey is converted.</param>
    /// <exception cref="InputException">It cannot be read as forecasts.</exception>
    public ForecastFile(string path, ReadOptions options, int? level, IReadOnlyList<ForecastFile>? runs = null)
    {
        Path = Directory.Exists(path) ? System.IO.Path.Combine(path, RunsFile) : path;
        if (Directory.Exists(path) && !File.Exists(Path))
        {
            throw new InputException(
                $"{path}: the folder has no {RunsFile}. Name a file of forecasts, or the folder of a run; "
                    + "'armar report' writes the files of an unfinished one."
            );
        }

        // A sheet, a decimal mark or a column's number is meant for the user's own file, and not for the run beside it.
        Run = SourceRun.At(path);
        options = Run is null ? options : options with { Sheet = null, DecimalMark = DecimalMark.Auto };
        string[] skipped = [.. options.SkipColumns.Where(typed => Run is null || !typed.All(char.IsAsciiDigit))];
        List<Grid> sheets = GridReader.Read(FileBytes.Read(Path), Path, options, _readingNotes);
        Grid? survey = ProfessionalSurvey.AsForecasts(sheets, runs ?? [], options, _readingNotes);
        IsConverted = survey is not null;
        _columns = ForecastColumns.In(survey is null ? sheets : [survey], skipped);
        int[] candidates = _columns.Candidates();
        int[] facts = [_columns.Horizon, _columns.AsOf, _columns.Actual, _columns.Selected, _columns.MaseScale];
        List<int> numeric = [.. candidates, .. facts.Where(column => column >= 0)];
        _table = new SourceTable(_columns.Grid, null, ForecastRows.Of(_columns, _readingNotes), numeric, _columns.Names)
        {
            HasLabels = true,
        };

        OrderedDictionary<int, double[]> numbers = ReadNumbers(options, candidates);
        Horizons = numbers.GetValueOrDefault(_columns.Horizon);
        AsOfs = numbers.GetValueOrDefault(_columns.AsOf);
        Actuals = numbers.GetValueOrDefault(_columns.Actual);
        Selected = numbers.GetValueOrDefault(_columns.Selected);
        MaseScales = numbers.GetValueOrDefault(_columns.MaseScale);
        CheckWhole(Horizons, _columns.Horizon, least: 1, MostHorizon, mayLack: false);
        CheckWhole(AsOfs, _columns.AsOf, -MostAsOf, MostAsOf, mayLack: false);
        CheckWhole(Selected, _columns.Selected, least: 0, int.MaxValue, mayLack: true);
        Methods = _columns.IsLong ? Words(_columns.Method, []) : null;

        IEnumerable<(int, double[])> values = candidates
            .Where(numbers.ContainsKey)
            .Select(column => (column, numbers[column]));
        var sorter = new ColumnSorter(_columns.Names, _columns.IsLong, values, Run?.Levels[0] ?? level);
        Forecasts = sorter.Forecasts;
        if (!Forecasts.Any(column => column.Values.Any(double.IsFinite)))
            throw new InputException($"{Path}: there is no forecast under its headings. Export the forecasts again.");
        _readingNotes.Notes.AddRange([.. sorter.Notes, .. sorter.Repairs]);
        int[] unused =
        [
            .. _columns
                .Others()
                .Except(sorter.Used)
                .Where(column => !(_columns.IsLong && FableColumns.AddIntervals(_table, column, Forecasts[0]))),
        ];
        int[] keys = TargetColumns.Of(_columns, _table.Rows, Forecasts, unused, _readingNotes);
        string[][] keyWords = Array.ConvertAll(keys, column => Words(column, keys));
        Targets =
            keyWords is [] ? null
            : keyWords is [var only] ? only
            : [.. Enumerable.Range(0, Length).Select(at => SeriesNames.Join(keyWords.Select(words => words[at])))];
        NoteLeftOut(Run is null && !_columns.IsArmars ? [.. unused.Except(keys)] : []);
        NoteAbsences(skipped);
        CheckBounds();
        Run?.AddQuantiles(Forecasts[0], _table.Grid, _table.Rows);

        bool countsSteps = new[] { _columns.Origin, _columns.Date }.Any(column => column >= 0 && CountsSteps(column));
        Origins = Stamps(_columns.Origin, countsSteps, options);
        Dates = Stamps(_columns.Date, countsSteps, options);
        KnownThrough = Stamps(_columns.KnownThrough, countsSteps, options);
        Horizons ??=
            Origins is null && AsOfs is null ? FableColumns.Horizons(Words(_columns.Fold, []), Targets, Dates!) : null;
    }

    public string Path { get; }

    /// <summary>Whether it is a run's forecasts.csv, and so goes by its folder's name.</summary>
    public bool IsInFolder => System.IO.Path.GetFileName(Path) == RunsFile;

    public string ShortName =>
        IsInFolder ? System.IO.Path.GetFileName(Folder) : System.IO.Path.GetFileNameWithoutExtension(Path);

    /// <summary>The run that wrote it, if it lies in that one's folder.</summary>
    public SourceRun? Run { get; }

    /// <summary>Whether its numbers have been converted to a run's target.</summary>
    public bool IsConverted { get; set; }

    public int Length => _table.Rows.Length;

    /// <summary>What holds for several files, as for every round of a track record, is said once.</summary>
    public static IEnumerable<string> NotesOn(IEnumerable<ForecastFile> files) =>
        from file in files
        from note in file._readingNotes.Notes.Distinct()
        group file.Path by note into paths
        select $"{Figures.Some([.. paths], 2)}: {paths.Key}";

    /// <summary>Like the properties below, null if the file has no such column.</summary>
    public string[]? Targets { get; }

    /// <summary>Without these, each column of forecasts is a method.</summary>
    public string[]? Methods { get; }

    public double[]? Horizons { get; }

    /// <summary>Only nowcasts have these.</summary>
    public double[]? AsOfs { get; }

    public Stamps? Origins { get; }

    public Stamps? Dates { get; }

    public double[]? Actuals { get; set; }

    /// <summary>Whether it has the columns of a run's table, wherever it lies.</summary>
    public bool IsArmars => _columns.IsArmars || (MaseScales is not null && Selected is not null);

    public bool HasFirstReleases => _columns.HasFirstReleases;

    public bool HasOutcomes => Actuals?.Any(double.IsFinite) is true;

    /// <summary>The heading of their column, if there is one.</summary>
    public string ActualsHeading => _columns.Names[_columns.Actual];

    public Stamps? KnownThrough { get; }

    public double[]? MaseScales { get; }

    public ForecastColumn[] Forecasts { get; }

    /// <summary>Its forecasts, bounds, quantiles and outcomes. A bound that is a quantile comes once.</summary>
    public IEnumerable<double[]> InTargetsUnits =>
        Forecasts
            .SelectMany(column =>
                column
                    .Bounds.SelectMany(bounds => new[] { bounds.Lower, bounds.Upper })
                    .Union(column.Quantiles.Values)
                    .Append(column.Values)
            )
            .Concat(Actuals is null ? [] : [Actuals]);

    private string Folder => System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(Path))!;

    private double[]? Selected { get; }

    public string Place(int position) => _table.Grid.Place(_table.Rows[position]);

    /// <summary>From some further column of a run's table; NaN if it has no such column, or no number there.</summary>
    public double NumberAt(int position, string heading) =>
        Array.IndexOf(_columns.Names, heading) is >= 0 and int column
            ? SourceRun.Number(_table.Grid, _table.Rows[position], column)
            : double.NaN;

    public int SelectedAt(int position) =>
        Selected?[position] is { } count and not double.NaN ? (int)count : ForecastSet.Uncounted;

    /// <summary>Gives a target the spelling that another file has for it.</summary>
    public void Respell(string target, string spelling)
    {
        Targets.AsSpan().Replace(target, spelling);
        _readingNotes.Notes.Add(
            $"The target {ReadingNotes.Quote(target)} was taken for {ReadingNotes.Quote(spelling)}."
        );
    }

    /// <summary>Takes off the apostrophe that keeps a spreadsheet from running a name.</summary>
    public static string Unguarded(string name) => name is ['\'', '=' or '+' or '-' or '@', ..] ? name[1..] : name;

    /// <summary>The numbers of each column. In a wide table, a column without any holds no forecasts.</summary>
    private OrderedDictionary<int, double[]> ReadNumbers(ReadOptions options, int[] candidates)
    {
        var reader = new NumberReader(_table, options, _readingNotes);
        List<NumberColumn> numbers = reader.Scan();
        numbers.RemoveAll(column => !_columns.IsLong && candidates.Contains(column.Index) && column.Numbers == 0);
        reader.Settle(numbers);
        return new(numbers.Select(column => KeyValuePair.Create(column.Index, column.Values)));
    }

    private void NoteLeftOut(int[] columns)
    {
        string[] names =
        [
            .. from column in columns
            let name = _columns.Names[column]
            where name.Length > 0 || _table.Rows.Any(row => !_table.Grid[row, column].IsEmpty)
            select name.Length > 0 ? ReadingNotes.Quote(name) : $"column {_table.Grid.ColumnNumber(column)}",
        ];
        if (names.Length > 0)
            _readingNotes.Notes.Add($"Left out, as neither forecasts nor their intervals: {string.Join(", ", names)}.");
    }

    /// <summary>Names what will be in no table, though the user may not expect that.</summary>
    private void NoteAbsences(string[] skipped)
    {
        IEnumerable<string> byNumber = _columns
            .Skipped.Select(column => _columns.Names[column])
            .Except(skipped, NameComparer.AnyCase);
        _readingNotes.NoteAny(
            "Left out by their numbers in --skip-columns",
            [.. byNumber.Select(name => ReadingNotes.Quote(name))]
        );

        int[] filled =
        [
            .. Enumerable.Range(0, Length).Where(at => Forecasts.Any(column => !double.IsNaN(column.Values[at]))),
        ];
        IEnumerable<string> empty =
            from names in new[] { Targets, Methods }.OfType<string[]>()
            from name in names.Except(filled.Select(at => names[at]))
            select ReadingNotes.Quote(name);
        _readingNotes.NoteAny("These have rows, but no forecast in any of them", [.. empty]);
    }

    private void CheckBounds()
    {
        foreach (GivenBounds bounds in Forecasts.SelectMany(column => column.Bounds))
        {
            int crossed = Enumerable.Range(0, Length).FirstOrDefault(at => bounds.Lower[at] > bounds.Upper[at], -1);
            if (crossed >= 0)
            {
                throw new InputException(
                    $"{Place(crossed)}: the lower bound of the {bounds.Level}% interval is above the upper. "
                        + "Correct it, or name both columns in --skip-columns."
                );
            }
        }
    }

    private string[] Words(int column, int[] targetKeys)
    {
        Labels written = Labels.Of(_table.Grid, _table.Rows, column);
        Labels labels = Labels.FoldedUnlessDistinct([written], () => ByKeysOtherThan(column, targetKeys))[0];
        if (labels != written)
        {
            string folded = ReadingNotes.List([
                .. written.Texts.Except(labels.Texts).Select(text => ReadingNotes.Quote(text)),
            ]);
            _readingNotes.Notes.Add(
                $"In {_table.Title(column)}, these were taken for other spellings of a commoner name: {folded}."
            );
        }
        List<string> names = labels.Texts.ConvertAll(text => Unguarded(SeriesNames.OnOneLine(text)));
        string[] words = Array.ConvertAll(labels.Groups.Ids, id => names[id]);
        return Array.IndexOf(words, "") is >= 0 and int blank
            ? throw new InputException(
                $"{_table.Place(blank, column)}: the name is missing. Fill it in, or remove the row."
            )
            : words;
    }

    private Grouping ByKeysOtherThan(int column, int[] targetKeys) =>
        _columns
            .Keys()
            .Union(targetKeys)
            .Where(key => key != column)
            .Select(key => _table.Grid.Group(_table.Rows, key))
            .Aggregate((groups, next) => groups.Cross(next));

    private void CheckWhole(double[]? values, int column, int least, int most, bool mayLack)
    {
        int bad = Array.FindIndex(values ?? [], value =>
            double.IsNaN(value) ? !mayLack : !double.IsInteger(value) || value < least || value > most
        );
        if (bad < 0)
            return;
        string cell = ReadingNotes.Quote(_table.Grid[_table.Rows[bad], column]);
        throw new InputException(
            $"{_table.Place(bad, column)}: {cell} is not a whole number from {least} to {most}. Correct it."
        );
    }

    /// <summary>Whole numbers, of which some are too small for years, number the periods.</summary>
    private bool CountsSteps(int column) =>
        _table.Rows.All(row => NumericDates.IsBare(_table.Grid[row, column]))
        && _table.Rows.Any(row => NumericDates.Value(_table.Grid.Text(row, column)) < WrittenDate.FirstYear);

    private Stamps? Stamps(int column, bool countsSteps, ReadOptions options)
    {
        if (column < 0)
            return null;
        var readingNotes = new ReadingNotes();
        var dates = new DateColumns(_table.Grid, [column], [DatePart.Whole]) { CountsSteps = countsSteps };
        Stamps stamps = DateReader.Read(_table with { Dates = dates }, options.DateOrder, readingNotes);
        _readingNotes.Notes.AddRange(countsSteps ? [] : readingNotes.Notes);
        return stamps;
    }
}
