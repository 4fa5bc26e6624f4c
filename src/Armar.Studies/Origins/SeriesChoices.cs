using Armar.Studies.Core;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins;

/// <summary>Reads the settings that name series.</summary>
internal static class SeriesChoices
{
    private const string Auto = "auto";

    public static int[] Targets(SettingTable table, Panel panel)
    {
        string[] typed = table.List(DesignKeys.Target)
            ?? (
                panel.Names.Count == 1
                    ? [panel.Names[0]]
                    : throw table.Error(
                        DesignKeys.Target,
                        $"name the series to forecast, or say all. {Spelling.Advice("", panel.Names)}"
                    )
            );
        bool all =
            typed is [var word]
            && word.Equals("all", StringComparison.OrdinalIgnoreCase)
            && !panel.Names.Contains(word);
        int[] targets = all
            ? [.. Enumerable.Range(0, panel.Names.Count).Where(j => !panel.Series[j].IsApart)]
            : [.. Find(table, DesignKeys.Target, panel, typed)];
        if (targets.Select(j => panel.Series[j]).FirstOrDefault(series => series.IsApart) is { } apart)
        {
            throw table.Error(
                DesignKeys.Target,
                $"{apart.Name} has other dates or releases than the panel's rows, which are {panel.Timeline.Cadence}. "
                    + "Give targets that share their dates, and in a program name them in ReadOptions.Wanted."
            );
        }

        return Recorded(table, DesignKeys.Target, panel, targets);
    }

    public static int[] Excluded(SettingTable table, Panel panel) =>
        table.List(DesignKeys.Exclude) is { } typed
            ? Recorded(table, DesignKeys.Exclude, panel, Find(table, DesignKeys.Exclude, panel, typed))
            : [];

    /// <summary>The codes that the study sets. Under auto, every other series has a provisional one.</summary>
    public static Dictionary<int, (int Code, CodeSource Source)> Codes(SettingTable table, Panel panel)
    {
        ILookup<bool, string> items = (table.List(DesignKeys.Transform) ?? []).ToLookup(item =>
            item.Equals(Auto, StringComparison.OrdinalIgnoreCase)
        );
        SortedDictionary<int, int> chosen = Assigned(
            table,
            DesignKeys.Transform,
            panel,
            items[false],
            text => table.ParseInt(DesignKeys.Transform, text, 1, 7),
            $"a series and its code, as in {panel.Names[0]}=5, or auto"
        );
        if (items.Count > 0)
        {
            table.Record(
                DesignKeys.Transform,
                [
                    .. items[true].Take(1).Select(_ => Auto),
                    .. chosen.Select(pair => $"{panel.Names[pair.Key]}={pair.Value}"),
                ]
            );
        }
        return (items[true].Any() ? Enumerable.Range(0, panel.Names.Count) : chosen.Keys).ToDictionary(
            j => j,
            j =>
                chosen.TryGetValue(j, out int code)
                    ? (code, CodeSource.Given)
                    : (AutoCodes.Provisional, CodeSource.Auto)
        );
    }

    /// <summary>
    /// Each series' publication lag, if it is given. A bare number is the lag of every series not named.
    /// </summary>
    public static int?[] GivenLags(SettingTable table, Panel panel, int most, int? fallback = null)
    {
        SettingKey key = DesignKeys.PublicationLag;
        ILookup<bool, string> items = (table.List(key) ?? []).ToLookup(item => item.All(char.IsAsciiDigit));
        int? usual = items[true].LastOrDefault() is { } bare ? table.ParseInt(key, bare, 0, most) : fallback;
        string form = $"a series and its lag, as in {panel.Names[0]}=1, or a number for all";
        SortedDictionary<int, int> named = Assigned(
            table,
            key,
            panel,
            items[false],
            text => table.ParseInt(key, text, 0, most),
            form
        );
        IEnumerable<string> pairs = named.Select(pair => $"{panel.Names[pair.Key]}={pair.Value}");
        if (items.Count > 0)
            table.Record(key, usual is null ? [.. pairs] : [$"{usual}", .. pairs]);
        return [.. panel.Names.Select((_, j) => named.TryGetValue(j, out int lag) ? lag : usual)];
    }

    /// <summary>The same, with zero for a lag that is not given.</summary>
    public static int[] Lags(SettingTable table, Panel panel, int most) =>
        Array.ConvertAll(GivenLags(table, panel, most, fallback: 0), lag => lag!.Value);

    /// <summary>Each series' rule of aggregation. A bare rule is that of every series not named.</summary>
    public static Aggregation[] Aggregations(SettingTable table, Panel panel)
    {
        SettingKey key = DesignKeys.Aggregate;
        string[] typed = table.List(key) ?? [];
        string[] rules = SettingTable.Choices<Aggregation>().Split('|');
        ILookup<bool, string> items = typed.ToLookup(item =>
            rules.Contains(item, StringComparer.OrdinalIgnoreCase) || !typed.Any(any => any.Contains('='))
        );
        Aggregation usual = items[true].Select(Parse).LastOrDefault(Aggregation.Growth);
        string form =
            $"a series and its rule, as in {panel.Names[^1]}=sum, or one of {string.Join(", ", rules)} for all";
        SortedDictionary<int, Aggregation> named = Assigned(table, key, panel, items[false], Parse, form);
        IEnumerable<string> pairs = named.Select(pair => $"{panel.Names[pair.Key]}={SettingTable.Spell(pair.Value)}");
        if (panel.Series.Any(series => series.IsApart))
            table.Record(key, [SettingTable.Spell(usual), .. pairs]);
        return [.. panel.Names.Select((_, j) => named.GetValueOrDefault(j, usual))];

        Aggregation Parse(string text) => table.ParseChoice<Aggregation>(key, text.Trim());
    }

    private static SortedDictionary<int, T> Assigned<T>(
        SettingTable table,
        string key,
        Panel panel,
        IEnumerable<string> items,
        Func<string, T> parse,
        string form
    )
    {
        var values = new SortedDictionary<int, T>();
        string name = "";
        foreach (string item in items)
        {
            // A name that holds commas arrives in pieces, of which only the last has the value.
            int split = item.LastIndexOf('=');
            name += split < 0 ? $"{item}," : item[..split].Trim();
            if (split < 0)
                continue;
            string[] pieces = name.Split(',', StringSplitOptions.TrimEntries);
            if (Find(table, key, panel, pieces).ToArray() is not [int series])
                throw Malformed(pieces[0]);
            values[series] = parse(item[(split + 1)..]);
            name = "";
        }

        return name.Length == 0 ? values : throw Malformed(name[..^1]);

        InputException Malformed(string item) => table.Error(key, $"'{item}' should be {form}.");
    }

    /// <summary>
    /// A name that holds commas arrives in pieces, so the longest run of pieces that makes a name wins.
    /// </summary>
    public static IEnumerable<int> Find(SettingTable table, string key, Panel panel, string[] pieces)
    {
        ILookup<string, string> withCommas = panel
            .Names.Where(name => name.Contains(','))
            .ToLookup(name => string.Join(',', name.Split(',', StringSplitOptions.TrimEntries)), NameComparer.AnyCase);
        for (int first = 0, count; first < pieces.Length; first += count)
        {
            count = withCommas.Count == 0 ? 1 : Math.Min(pieces.Length - first, 16);
            while (count > 1 && !withCommas.Contains(string.Join(',', pieces, first, count)))
                count--;
            yield return panel.IndexOf(
                count > 1 ? withCommas[string.Join(',', pieces, first, count)].First() : pieces[first],
                table.Place(key)
            );
        }
    }

    private static int[] Recorded(SettingTable table, string key, Panel panel, IEnumerable<int> series)
    {
        int[] distinct = [.. series.Distinct()];
        table.Record(key, [.. distinct.Select(j => panel.Names[j])]);
        return distinct;
    }
}
