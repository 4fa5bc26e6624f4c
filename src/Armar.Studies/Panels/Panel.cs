using Armar.Studies.Core;
using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Extraction;
using Armar.Studies.Panels.Reading.Files;

namespace Armar.Studies.Panels;

/// <summary>
/// Time series that share their dates. A panel that is joined from several may also hold series with dates of their
/// own, which studies use as predictors.
/// </summary>
public sealed class Panel
{
    internal Panel(Timeline timeline, IReadOnlyList<Series> series, IReadOnlyList<string>? notes = null)
    {
        Timeline = timeline;
        Series = series;
        Notes = notes ?? [];
        Names = [.. series.Select(one => one.Name)];
    }

    /// <summary>The kind of period that the rows are dated by.</summary>
    public Frequency Frequency => Timeline.Frequency;

    /// <summary>The periods from one row to the next: usually 1, and 2 for fortnightly or two-monthly data.</summary>
    public int Step => Timeline.Step;

    /// <summary>The number of periods.</summary>
    public int Length => Timeline.Length;

    /// <summary>The series' names, in the file's order.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>When each period begins, oldest first. Empty if the rows are undated.</summary>
    public IReadOnlyList<DateTime> Dates => Frequency == Frequency.Undated ? [] : Timeline.Starts.AsReadOnly();

    /// <summary>Each period as the tables write it, such as 2008-Q3. Undated rows are numbered from one.</summary>
    public IReadOnlyList<string> DateLabels => field ??= [.. Enumerable.Range(0, Length).Select(Timeline.Label)];

    /// <summary>What the reader left out or assumed, in sentences for the user.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The note that the file seems to hold independent series, if it does.</summary>
    internal string? IndependentAdvice =>
        Notes.FirstOrDefault(note => note.EndsWith(SeriesFinder.IndependentAdvice, StringComparison.Ordinal));

    internal Timeline Timeline { get; }

    internal IReadOnlyList<Series> Series { get; }

    /// <summary>Each series' description, for storing beside a study's data. Empty if none has one.</summary>
    internal IReadOnlyList<string> SeriesDescriptions =>
        Series.Any(series => series.Description.Length > 0) ? [.. Series.Select(series => series.Description)] : [];

    /// <summary>How the file was read, as labels and values. Empty for a panel that came from no file.</summary>
    internal IReadOnlyList<KeyValuePair<string, string>> Description { get; init; } = [];

    /// <summary>The frequencies of the file's series that were left out for having another than the panel's.</summary>
    internal IReadOnlyList<Frequency> OtherFrequencies { get; init; } = [];

    /// <summary>How many tables the file holds, of which this is one.</summary>
    internal int TablesInFile { get; init; } = 1;

    /// <summary>The origin that each release of real-time data serves. Empty for data that has just one.</summary>
    internal int[] ReleaseOrigins =>
        field ??= [.. Series.Take(1).SelectMany(series => series.AtOrigins, (_, vintage) => vintage.Origin!.Value)];

    /// <summary>Reads a CSV, Excel, Parquet, Arrow or Stata file. Missing values become NaN.</summary>
    /// <param name="path">The file; or a folder with a file for each release of real-time data.</param>
    /// <param name="options">What is needed to settle an ambiguous file.</param>
    /// <exception cref="InputException">The file is unreadable, ambiguous or too large.</exception>
    public static Panel Read(string path, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        options ??= new ReadOptions();
        return Directory.Exists(path) && !DataSet.IsOne(path)
            ? ReleaseFolder.Read(path, options, file => [PanelReader.Read(file, options)])[0]
            : PanelReader.Read(path, options);
    }

    /// <summary>Reads one or more files into one panel, with the series of every frequency that they have.</summary>
    /// <param name="paths">Files, or folders of releases.</param>
    /// <param name="options">They apply to every file. The wanted series set the frequency of the panel's rows.</param>
    /// <exception cref="InputException">A file is unreadable, or the files cannot be lined up.</exception>
    public static Panel ReadAll(IReadOnlyList<string> paths, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(paths);
        ArgumentOutOfRangeException.ThrowIfZero(paths.Count);
        options ??= new ReadOptions();
        return PanelJoin.Of(DataFiles.Read(paths, options), options);
    }

    /// <summary>
    /// Makes one panel of several, of any frequencies. Of two series with one name, the finer is kept.
    /// </summary>
    /// <param name="panels">Of two that have a series at one frequency, the first gives it.</param>
    /// <param name="options">Its wanted series and its frequency set that of the panel's rows.</param>
    /// <exception cref="InputException">The panels cannot be lined up.</exception>
    public static Panel Join(IReadOnlyList<Panel> panels, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(panels);
        ArgumentOutOfRangeException.ThrowIfZero(panels.Count);
        PanelPart[] parts =
        [
            .. panels.SelectMany((panel, k) => panel.Split().Select(part => new PanelPart($"panel {k + 1}", part))),
        ];
        return PanelJoin.Of(parts, options ?? new ReadOptions());
    }

    /// <summary>Reads every table of a file, whether they are on different sheets, side by side or stacked.</summary>
    /// <exception cref="InputException">The file is unreadable or too large.</exception>
    public static IReadOnlyList<TableSummary> ReadTables(string path, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new PanelReader(path, options ?? new ReadOptions()).ReadEachTable();
    }

    /// <summary>Joins the releases of real-time data. In a backtest, each serves the origin at which it ends.</summary>
    /// <exception cref="InputException">They are not releases of one data set.</exception>
    public static Panel FromReleases(IReadOnlyList<Panel> releases)
    {
        ArgumentNullException.ThrowIfNull(releases);
        ArgumentOutOfRangeException.ThrowIfZero(releases.Count);
        return ReleaseHistory.Join([.. releases.Select((panel, k) => ($"release {k + 1}", panel))], []);
    }

    /// <summary>Makes a panel from arrays, which are copied.</summary>
    /// <param name="frequency">How far apart the values are.</param>
    /// <param name="first">Any moment in the first period. Ignored for undated data.</param>
    /// <param name="names">A distinct name for each series.</param>
    /// <param name="values">An array for each series, all of one length, oldest first; NaN where missing.</param>
    /// <param name="codes">Each series' FRED transform code, from 1 to 7, or null where it has none.</param>
    /// <exception cref="ArgumentException">The arguments break one of these rules.</exception>
    public static Panel Create(
        Frequency frequency,
        DateTime first,
        IReadOnlyList<string> names,
        IReadOnlyList<double[]> values,
        IReadOnlyList<int?>? codes = null
    )
    {
        ArgumentNullException.ThrowIfNull(names);
        ArgumentNullException.ThrowIfNull(values);
        Check(Enum.IsDefined(frequency), nameof(frequency), "This is not a frequency.");
        Check(
            names.Count > 0 && !names.Any(string.IsNullOrWhiteSpace),
            nameof(names),
            "Give at least one name, and no blank one."
        );
        Check(
            names.Select(name => name.Trim()).Distinct().Count() == names.Count,
            nameof(names),
            "Give each name only once."
        );
        Check(values.Count == names.Count, nameof(values), $"Give one array for each of the {names.Count} names.");
        Check(
            values.All(levels => levels is { Length: > 0 } && levels.Length == values[0].Length),
            nameof(values),
            "Give arrays of one length, above zero."
        );
        Check(
            !values.Any(levels => levels.Any(double.IsInfinity)),
            nameof(values),
            "Give finite values, and NaN where one is missing."
        );
        Check(
            codes is null || codes.Count == names.Count,
            nameof(codes),
            $"Give one code for each of the {names.Count} names."
        );
        Check(
            codes is null || codes.All(code => code is null or (>= 1 and <= 7)),
            nameof(codes),
            "Give codes from 1 to 7."
        );
        Check(
            frequency != Frequency.BusinessDaily || !Periods.IsWeekend(first),
            nameof(first),
            "Business days cannot begin on a weekend."
        );

        var timeline = Timeline.Regular(frequency, Periods.Start(frequency, first), values[0].Length);
        Check(timeline.Starts[^1] < DateTime.MaxValue, nameof(first), "The periods run past the year 9999.");
        return new Panel(
            timeline,
            [
                .. names.Select(
                    (name, at) => new Series(name.Trim(), timeline, Observations.Of([.. values[at]]), codes?[at])
                ),
            ]
        );

        static void Check(bool holds, string argument, string cure)
        {
            if (!holds)
                throw new ArgumentException(cure, argument);
        }
    }

    /// <summary>A series' untransformed values, one for each of its dates; NaN where missing.</summary>
    /// <param name="name">The series, in any letter case.</param>
    /// <exception cref="InputException">The panel has no such series.</exception>
    public IReadOnlyList<double> ValuesOf(string name) => Named(name).Dense().AsReadOnly();

    /// <summary>When each of a series' periods begins. They are the panel's, unless it has dates of its own.</summary>
    /// <inheritdoc cref="ValuesOf"/>
    public IReadOnlyList<DateTime> DatesOf(string name) =>
        Frequency == Frequency.Undated ? [] : Named(name).Timeline.Starts.AsReadOnly();

    /// <summary>A series' own frequency.</summary>
    /// <inheritdoc cref="ValuesOf"/>
    public Frequency FrequencyOf(string name) => Named(name).Timeline.Frequency;

    /// <summary>A series' FRED transform code, from 1 to 7, or null if the data gives none.</summary>
    /// <inheritdoc cref="ValuesOf"/>
    public int? CodeOf(string name) => Named(name).Code;

    /// <summary>What the file says that a series is, or an empty text.</summary>
    /// <inheritdoc cref="ValuesOf"/>
    public string DescriptionOf(string name) => Named(name).Description;

    /// <summary>The same panel with each series changed, and with other notes.</summary>
    internal Panel With(Func<Series, Series> change, IReadOnlyList<string> notes) =>
        new(Timeline, [.. Series.Select(change)], notes)
        {
            Description = Description,
            OtherFrequencies = OtherFrequencies,
            TablesInFile = TablesInFile,
        };

    /// <summary>The same series with rows at the frequency of some of them, if those have dates of their own.</summary>
    internal Panel AtFrequencyOf(IReadOnlyList<string> targets)
    {
        var options = new ReadOptions { Wanted = targets };
        return Series.Any(series => series.IsApart && options.Wants(series.Name)) ? Join([this], options) : this;
    }

    /// <summary>The series on the panel's rows, and then a panel for each set of dates that the others have.</summary>
    internal List<Panel> Split()
    {
        if (!Series.Any(series => series.IsApart))
            return [this];

        ILookup<bool, Series> isApart = Series.ToLookup(series => series.IsApart);
        var main = new Panel(Timeline, [.. isApart[false]], Notes) { Description = Description };
        IEnumerable<Panel> others = isApart[true]
            .Select(series => series with { IsApart = false })
            .GroupBy(series => series.Timeline, (timeline, alike) => new Panel(timeline, [.. alike]));
        return [main, .. others];
    }

    /// <summary>The series of this name, in any letter case; null if there is none.</summary>
    internal Series? FindSeries(string name) => Find(name) is >= 0 and int index ? Series[index] : null;

    /// <summary>The series that a user means by a name, in any letter case. An exact match comes first.</summary>
    /// <exception cref="InputException">There is none; the message begins with the place given.</exception>
    internal int IndexOf(string name, string place) =>
        Find(name) is >= 0 and int index
            ? index
            : throw new InputException($"{place}: the data has no series '{name}'. {Spelling.Advice(name, Names)}");

    private int Find(string name) => NameComparer.IndexOf([.. Names], name);

    private Series Named(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Series[IndexOf(name, nameof(name))];
    }
}
