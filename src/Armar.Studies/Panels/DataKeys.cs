using Armar.Studies.Core;
using Armar.Studies.Panels.Reading;

namespace Armar.Studies.Panels;

/// <summary>The keys that say where a study's data is and how to read it. They stay on the user's machine.</summary>
internal static class DataKeys
{
    public static SettingKey Data { get; } =
        new("data", "FILE", "The data file, or a folder of its releases.", KeyShape.Path);

    public static SettingKey<string?> Groups { get; } =
        Key.Path("groups", "FILE", "A table of series and their groups");

    public static SettingKey<string?> Codes { get; } =
        Key.Path("codes", "FILE", "A table of series and their transform codes, over the data file's own");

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

    public static IReadOnlyList<SettingKey> All { get; } =
    [
        Groups,
        Codes,
        Sheet,
        DateColumn,
        KeyColumns,
        ValueColumn,
        SkipColumns,
        MissingMarkers,
        Dash,
        DateOrder,
        DecimalMark,
        Encoding,
        RepeatedDates,
        MissingPeriods,
    ];

    /// <summary>The panel, and each of its series' group.</summary>
    public static (Panel Panel, string[] Groups) Load(SettingTable settings)
    {
        SettingTable table = settings.Fresh();
        Panel panel = Panel.Read(table.Text(Data.Name) ?? throw NoData(table), Options(table));
        List<string> notes = [.. panel.Notes];
        IReadOnlyDictionary<string, int>? codes = table.Read(Codes) is { } codesPath ? CodesFile.Read(codesPath) : null;
        if (codes is not null)
            NoteUnlisted(table, Codes, panel, codes.ContainsKey, notes);
        IReadOnlyDictionary<string, string>? groups = table.Read(Groups) is { } groupsPath
            ? GroupsFile.Read(groupsPath)
            : null;
        if (groups is not null)
            NoteUnlisted(table, Groups, panel, groups.ContainsKey, notes);
        var coded = new Panel(panel.Timeline, Coded(panel.Series), notes)
        {
            Description = panel.Description,
            Releases = [.. panel.Releases.Select(release => new Release(Coded(release.Series)))],
        };
        return (coded, [.. panel.Names.Select(name => groups?.GetValueOrDefault(name) ?? "")]);

        Series[] Coded(IEnumerable<Series> series) =>
            [
                .. series.Select(one =>
                    codes is not null && codes.TryGetValue(one.Name, out int code) ? one with { Code = code } : one
                ),
            ];
    }

    public static InputException NoData(SettingTable table) =>
        table.Error(Data.Name, "name the data file, as in data = \"series.csv\".");

    public static ReadOptions Options(SettingTable table) =>
        new()
        {
            Wanted = table.List("target") is { } targets and not ["all"]
                ? [.. targets.Union([string.Join(',', targets), string.Join(", ", targets)])]
                : [],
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
        };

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
        if (unlisted.Length > 0)
            notes.Add($"The {key} file does not list {Figures.Some(unlisted)}.");
    }
}
