using Armar.Studies.Panels;
using Armar.Studies.Settings;

namespace Armar.Studies.Backtests;

/// <summary>Reads the settings that name series.</summary>
internal static class SeriesChoices
{
    public static int[] Targets(SettingTable table, Panel panel)
    {
        string[] typed = table.List("target")
            ?? (panel.Names.Count == 1 ? [panel.Names[0]] : throw table.Error("target", $"name the series to forecast, or say all. {Spelling.Advice("", panel.Names)}"));
        bool all = typed is [var word] && word.Equals("all", StringComparison.OrdinalIgnoreCase) && !panel.Names.Contains(word);
        return Recorded(table, "target", panel, all ? Enumerable.Range(0, panel.Names.Count) : Find(table, "target", panel, typed));
    }

    public static int[] Excluded(SettingTable table, Panel panel) =>
        table.List("exclude") is { } typed ? Recorded(table, "exclude", panel, Find(table, "exclude", panel, typed)) : [];

    public static CodedSeries[] Transformed(SettingTable table, Panel panel)
    {
        var chosen = new SortedDictionary<int, int>();
        foreach (string item in table.List("transform") ?? [])
        {
            int split = item.LastIndexOf('=');
            if (split < 0)
                throw table.Error("transform", $"'{item}' should be a series and its code, as in {panel.Names[0]}=5.");
            chosen[panel.IndexOf(item[..split].Trim(), table.Place("transform"))] = table.ParseInt("transform", item[(split + 1)..], 1, 7);
        }

        if (chosen.Count > 0)
            table.Record("transform", [.. chosen.Select(pair => $"{panel.Names[pair.Key]}={pair.Value}")]);
        return [.. panel.Series.Select((series, j) => new CodedSeries(series, new Transform(chosen.GetValueOrDefault(j, series.Code ?? 1))))];
    }

    /// <summary>A name that holds commas arrives in pieces, so the longest run of pieces that makes a name wins.</summary>
    private static IEnumerable<int> Find(SettingTable table, string key, Panel panel, string[] pieces)
    {
        ILookup<string, string> withCommas = panel.Names.Where(name => name.Contains(','))
            .ToLookup(name => string.Join(',', name.Split(',', StringSplitOptions.TrimEntries)), StringComparer.OrdinalIgnoreCase);
        for (int first = 0, count; first < pieces.Length; first += count)
        {
            count = withCommas.Count == 0 ? 1 : Math.Min(pieces.Length - first, 16);
            while (count > 1 && !withCommas.Contains(string.Join(',', pieces, first, count)))
                count--;
            yield return panel.IndexOf(count > 1 ? withCommas[string.Join(',', pieces, first, count)].First() : pieces[first], table.Place(key));
        }
    }

    private static int[] Recorded(SettingTable table, string key, Panel panel, IEnumerable<int> series)
    {
        int[] distinct = [.. series.Distinct()];
        table.Record(key, [.. distinct.Select(j => panel.Names[j])]);
        return distinct;
    }
}
