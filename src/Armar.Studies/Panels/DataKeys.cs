using Armar.Studies.Core;
using Armar.Studies.Panels.Reading;

namespace Armar.Studies.Panels;

/// <summary>The keys that say where a study's data is and how to read it. They stay on the user's machine.</summary>
internal static class DataKeys
{
    public static SettingKey Data { get; } =
        new("data", "FILE", "The data file, or a folder of its releases.", KeyShape.Path);

    public static IReadOnlyList<SettingKey> All { get; } =
    [
        new("groups", "FILE", "A table of series and their groups.", KeyShape.Path),
        new("codes", "FILE", "A table of series and their transform codes, over the data file's own.", KeyShape.Path),
        new("sheet", "NAME", "The workbook's sheet, by name or number."),
        new("date-column", "NAME", "The column of dates; two, as in year,month; or none."),
        new("key-columns", "A,B", "The columns that name the series of a long file.", KeyShape.List),
        new("value-column", "NAME", "The column of numbers in a long file."),
        new("skip-columns", "A,B", "Columns not to read.", KeyShape.List),
        new("missing-markers", "A,B", "Further texts or numbers that mean missing.", KeyShape.List),
        new("dash", SettingTable.Choices<Dash>(), "What a cell with only a dash means (missing)."),
        new("date-order", SettingTable.Choices<DateOrder>(), "How to read 01/02/03."),
        new("decimal-mark", SettingTable.Choices<DecimalMark>(), "How to read 1,234."),
        new("encoding", "NAME", "A text file's encoding, such as windows-1250."),
        new("repeated-dates", SettingTable.Choices<RepeatedDates>(), "What to do with two values for one date."),
        new("missing-periods", SettingTable.Choices<MissingPeriods>(), "What to do when a period has no row."),
    ];

    /// <summary>The panel, and each of its series' group.</summary>
    public static (Panel Panel, string[] Groups) Load(SettingTable settings)
    {
        SettingTable table = settings.Fresh();
        Panel panel = Panel.Read(table.Text(Data.Name) ?? throw NoData(table), Options(table));
        List<string> notes = [.. panel.Notes];
        IReadOnlyDictionary<string, int>? codes = table.Text("codes") is { } codesPath
            ? CodesFile.Read(codesPath)
            : null;
        if (codes is not null)
            NoteUnlisted(table, "codes", panel, codes.ContainsKey, notes);
        IReadOnlyDictionary<string, string>? groups = table.Text("groups") is { } groupsPath
            ? GroupsFile.Read(groupsPath)
            : null;
        if (groups is not null)
            NoteUnlisted(table, "groups", panel, groups.ContainsKey, notes);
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
            Sheet = table.Text("sheet"),
            DateColumn = table.Text("date-column"),
            KeyColumns = table.List("key-columns") ?? [],
            ValueColumn = table.Text("value-column"),
            SkipColumns = table.List("skip-columns") ?? [],
            MissingMarkers = table.List("missing-markers") ?? [],
            Dash = table.Choice("dash", Dash.Missing),
            DateOrder = table.Choice("date-order", DateOrder.Auto),
            DecimalMark = table.Choice("decimal-mark", DecimalMark.Auto),
            Encoding = table.Text("encoding"),
            RepeatedDates = table.Choice("repeated-dates", RepeatedDates.Refuse),
            MissingPeriods = table.Choice("missing-periods", MissingPeriods.Refuse),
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
