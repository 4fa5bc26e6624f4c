using Armar.Studies.Core;
using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.SideTables;

namespace Armar.Studies.Panels;

/// <summary>The keys that say where a study's data is and how to read it. They stay on the user's machine.</summary>
internal static class DataKeys
{
    public static SettingKey Data { get; } =
        new(
            "data",
            "FILE",
            "The data file, or a folder of its releases. A study file may list several.",
            KeyShape.Path
        );

    public static SettingKey<string?> Groups { get; } =
        Key.Path("groups", "FILE", "A table of series and their groups");

    public static SettingKey<string?> Codes { get; } =
        Key.Path("codes", "FILE", "A table of series and their transform codes, over the data file's own");

    public static SettingKey<string?> Descriptions { get; } =
        Key.Path("descriptions", "FILE", "A table of series and what each is, for the reports");

    public static SettingKey<string?> Table { get; } =
        Key.Text("table", "N|TITLE", "One of several tables in the file, as inspect lists them");

    public static SettingKey<DatesRun> DatesRun { get; } =
        Key.Choice("dates-run", Reading.DatesRun.Auto, "Whether the dates run down a column or across a row");

    public static SettingKey<string?> TimeZone { get; } =
        Key.Text("time-zone", "ZONE", "The zone whose calendar dates the rows, such as Europe/Berlin or UTC");

    public static SettingKey<Frequency?> Frequency { get; } =
        new(
            "frequency",
            "quarterly",
            "The target's frequency, where the data has it at several (the finest).",
            KeyShape.Value
        )
        {
            Default = null,
            Parse = table => table.ParseChoice<Frequency>("frequency", table.Scalar("frequency")),
            Store = value => value is { } frequency ? SettingTable.Spell(frequency) : null,
        };

    public static SettingKey<string?> Sheet { get; } =
        Key.Text("sheet", "NAME", "The workbook's sheet, by name or number");

    public static SettingKey<string?> DateColumn { get; } =
        Key.Text("date-column", "NAME", "The column of dates; two, as in year,month; or none");

    public static SettingKey<string[]?> KeyColumns { get; } =
        Key.List("key-columns", "A,B", "The columns that name the series of a long file");

    public static SettingKey<string?> ValueColumn { get; } =
        Key.Text("value-column", "NAME", "The column of numbers in a long file");

    public static SettingKey<string[]?> SkipColumns { get; } = Key.List("skip-columns", "A,B", "Columns not to read");

    public static SettingKey<string[]?> MissingMarkers { get; } =
        Key.List("missing-markers", "A,B", "Further texts or numbers that mean missing");

    public static SettingKey<Dash> Dash { get; } =
        Key.Choice("dash", Panels.Dash.Missing, "What a cell with only a dash means");

    public static SettingKey<DateOrder> DateOrder { get; } =
        Key.Choice("date-order", Panels.DateOrder.Auto, "How to read 01/02/03");

    public static SettingKey<DecimalMark> DecimalMark { get; } =
        Key.Choice("decimal-mark", Panels.DecimalMark.Auto, "How to read 1,234");

    public static SettingKey<string?> Encoding { get; } =
        Key.Text("encoding", "NAME", "A text file's encoding, such as windows-1250");

    public static SettingKey<RepeatedDates> RepeatedDates { get; } =
        Key.Choice("repeated-dates", Panels.RepeatedDates.Refuse, "What to do with two values for one date");

    public static SettingKey<MissingPeriods> MissingPeriods { get; } =
        Key.Choice("missing-periods", Panels.MissingPeriods.Refuse, "What to do when a period has no row");

    public static SettingKey<ReleaseDates> ReleaseDates { get; } =
        Key.Choice(
            "release-dates",
            Panels.ReleaseDates.Names,
            "What dates a release: the name of its file or column, or its latest value"
        ) with
        {
            Former = SettingTable.Spell(Panels.ReleaseDates.Contents),
            Since = 3,
        };

    public static IReadOnlyList<SettingKey> All { get; } =
    [
        Groups,
        Codes,
        Descriptions,
        Sheet,
        Table,
        Frequency,
        DatesRun,
        DateColumn,
        KeyColumns,
        ValueColumn,
        SkipColumns,
        MissingMarkers,
        Dash,
        DateOrder,
        TimeZone,
        DecimalMark,
        Encoding,
        RepeatedDates,
        MissingPeriods,
        ReleaseDates,
    ];

    /// <summary>The panel, and each of its series' group.</summary>
    public static (Panel Panel, string[] Groups) Load(SettingTable settings) =>
        Load(settings, everyFrequency: settings.Has("aggregate") || settings.Has(Frequency));

    /// <summary>
    /// Several files are always read at every frequency. One alone is read at its target's, unless asked.
    /// </summary>
    public static (Panel Panel, string[] Groups) Load(SettingTable table, bool everyFrequency)
    {
        string[] paths = Paths(table);
        ReadOptions options = Options(table);
        Panel panel =
            paths is [var only] && !everyFrequency ? Panel.Read(only, options) : Panel.ReadAll(paths, options);
        return WithSideTables(table, panel);
    }

    public static string[] Paths(SettingTable table) => table.List(Data, split: false) ?? throw NoData(table);

    /// <summary>A panel with the codes and descriptions that the side tables give, and each series' group.</summary>
    public static (Panel Panel, string[] Groups) WithSideTables(SettingTable table, Panel panel)
    {
        List<string> notes = [.. panel.Notes];
        IReadOnlyDictionary<string, int>? codes = Side(Codes, CodesFile.Read);
        IReadOnlyDictionary<string, string>? groups = Side(Groups, GroupsFile.Read);
        IReadOnlyDictionary<string, string>? descriptions = Side(Descriptions, DescriptionsFile.Read);
        string[] tables = [.. new[] { table.Read(Groups), table.Read(Codes) }.OfType<string>()];
        Dictionary<string, string> beside = DescriptionsFile.Find(tables.SelectMany(SideTable.Sheets));
        Panel annotated = panel.With(Annotate, notes);
        RefuseTargetsWithUnknownCodes(table, annotated);
        return (annotated, [.. panel.Names.Select(name => groups?.GetValueOrDefault(name) ?? "")]);

        IReadOnlyDictionary<string, T>? Side<T>(
            SettingKey<string?> key,
            Func<string, IReadOnlyDictionary<string, T>> read
        )
        {
            if (table.Read(key) is not { } path)
                return null;
            IReadOnlyDictionary<string, T> facts = read(path);
            NoteUnlisted(table, key, panel, facts.ContainsKey, notes);
            return facts;
        }

        Series Annotate(Series series) =>
            (codes is not null && codes.TryGetValue(series.Name, out int code) ? series.WithCode(code) : series) with
            {
                Description = descriptions?.GetValueOrDefault(series.Name)
                    ?? beside.GetValueOrDefault(series.Name, series.Description),
            };
    }

    public static InputException NoData(SettingTable table) =>
        table.Error(Data.Name, "name the data file, as in data = \"series.csv\".");

    public static ReadOptions Options(SettingTable table) =>
        new()
        {
            Wanted = table.List("target") is { } targets and not ["all"] ? PossibleNames(targets) : [],
            Table = table.Read(Table),
            Frequency = table.Read(Frequency),
            DatesRun = table.Read(DatesRun),
            TimeZone = table.Read(TimeZone),
            Sheet = table.Read(Sheet),
            DateColumn = table.Read(DateColumn),
            KeyColumns = table.Read(KeyColumns) ?? [],
            ValueColumn = table.Read(ValueColumn),
            SkipColumns = table.Read(SkipColumns) ?? [],
            MissingMarkers = table.Read(MissingMarkers) ?? [],
            Dash = table.Read(Dash),
            DateOrder = table.Read(DateOrder),
            DecimalMark = table.Read(DecimalMark),
            Encoding = table.Read(Encoding),
            RepeatedDates = table.Read(RepeatedDates),
            MissingPeriods = table.Read(MissingPeriods),
            ReleaseDates = table.Read(ReleaseDates),
        };

    /// <summary>A name that holds commas arrives in pieces, so any run of pieces may be one.</summary>
    private static List<string> PossibleNames(string[] pieces)
    {
        const int MostPieces = 6;
        List<string> names = [.. pieces];
        for (int first = 0; first < pieces.Length; first++)
        {
            for (int count = 2; first + count <= pieces.Length; count++)
            {
                if (count <= MostPieces || count == pieces.Length)
                    names.AddRange(string.Join(",", pieces, first, count), string.Join(", ", pieces, first, count));
            }
        }

        return names;
    }

    /// <summary>A predictor without its code gets a note. For a target, the code says what is forecast.</summary>
    private static void RefuseTargetsWithUnknownCodes(SettingTable table, Panel panel)
    {
        foreach (Series series in panel.Series.Where(series => series is { UnknownCode: not null, Code: null }))
        {
            string[] given = table.List("transform") ?? [];
            string assignment = $"{series.Name.Split(',')[^1].Trim()}=";
            bool isGiven = given.Any(item =>
                item.Equals("auto", StringComparison.OrdinalIgnoreCase)
                || item.Replace(" =", "=", StringComparison.Ordinal)
                    .StartsWith(assignment, StringComparison.OrdinalIgnoreCase)
            );
            if (!isGiven && Options(table).Wants(series.Name))
            {
                throw table.Error(
                    "target",
                    $"the file has {ReadingNotes.Quote(series.UnknownCode)} as the transform code of {series.Name}, "
                        + $"and codes run from 1 to 7. Give its code, as in --transform \"{series.Name}=5\"."
                );
            }
        }
    }

    private static void NoteUnlisted(
        SettingTable table,
        string key,
        Panel panel,
        Func<string, bool> listed,
        List<string> notes
    )
    {
        string[] unlisted = [.. panel.Names.Where(name => !listed(name))];
        if (unlisted.Length == panel.Names.Count)
            throw table.Error(key, $"the file names none of the data's series, which are {Figures.Some(unlisted)}.");
        // Groups are of predictors, which a sole target is not.
        bool isOnlyTheTarget = key == Groups && unlisted is [_] && unlisted.SequenceEqual(table.List("target") ?? []);
        if (unlisted.Length > 0 && !isOnlyTheTarget)
            notes.Add($"The {key} file does not list {Figures.Some(unlisted)}.");
    }
}
