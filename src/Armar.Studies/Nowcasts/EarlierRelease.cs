using Armar.Studies.Core;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Nowcasts;

/// <summary>
/// Puts the release that a nowcast is compared with into its panel, so that it is stored with the data.
/// </summary>
internal static class EarlierRelease
{
    /// <summary>The panel that the settings name, read at every frequency, and each series' group.</summary>
    public static (Panel Panel, string[] Groups) Load(SettingTable settings)
    {
        (Panel panel, string[] groups) = DataKeys.Load(settings, everyFrequency: true);
        if (settings.List(NowcastKeys.Since, split: false) is not { } typed)
            return (panel, groups);

        SettingSource source = settings.SourceOf(NowcastKeys.Since) ?? SettingSource.Typed;
        string[] paths = [.. typed.Select(source.Locate)];
        if (
            Array.Find(paths, path => FolderReader.HoldsRun(path) || OutputFolder.Record(path) is not null) is
            { } folder
        )
        {
            return paths.Length == 1
                ? (AttachRun(panel, groups, folder, settings), groups)
                : throw settings.Error(NowcastKeys.Since, $"{folder} holds all of a run's data, so name it alone.");
        }

        List<PanelPart> parts = DataFiles.Read(paths, DataKeys.Options(settings));
        return (Attach(panel, [.. parts.Select(part => part.Panel)], settings.Place(NowcastKeys.Since)), groups);
    }

    /// <exception cref="InputException">They share no series, or the release is not the earlier one.</exception>
    public static Panel Attach(Panel panel, IReadOnlyList<Panel> earlier, string place)
    {
        Dictionary<string, Series> found = [];
        foreach (Series now in panel.Series)
        {
            Series? then = earlier
                .Select(part => part.FindSeries(now.Name))
                .FirstOrDefault(series => series?.Timeline.Cadence == now.Timeline.Cadence);
            if (then is not null)
                found[now.Name] = then;
        }

        if (found.Count == 0)
        {
            throw new InputException(
                $"{place}: it has none of the data's series. Name an earlier release of a data file."
            );
        }
        int later = panel.Series.Count(now => found.GetValueOrDefault(now.Name)?.Through > now.Through);
        if (2 * later > found.Count)
            throw new InputException($"{place}: it ends later than the data does. Swap the two releases.");

        string[] absent = [.. panel.Names.Where(name => !found.ContainsKey(name))];
        string[] notes =
            absent.Length == 0
                ? []
                : [$"Not in the earlier release, and so taken as unchanged: {Figures.Some(absent)}."];
        return panel.With(Attached, [.. panel.Notes, .. notes]);

        Series Attached(Series now) =>
            found.TryGetValue(now.Name, out Series? then)
                ? now with
                {
                    Earlier = then.LevelsOn(now.Timeline),
                    EarlierMonth = MonthPublication.MonthOfLatestRelease(then),
                }
                : now;
    }

    /// <summary>The earlier release is the data in an earlier nowcast's journal.</summary>
    private static Panel AttachRun(Panel panel, string[] groups, string folder, SettingTable settings)
    {
        using var reader = new FolderReader(folder);
        var stored = StudyDefinition.FromBytes(reader.Study);

        // One study file serves every command, so there the key may be meant for a forecast.
        if (stored.Kind == "forecast" && settings.SourceOf(NowcastKeys.Since) is { StudyFile: not null })
            return panel;
        if (stored.Kind != NowcastStudy.Kind)
        {
            throw settings.Error(
                NowcastKeys.Since,
                $"{folder} holds a run of the kind {stored.Kind}. Name the folder of an earlier armar nowcast, or an "
                    + "earlier release of a data file."
            );
        }

        // Once this round has taken the earlier one's folder, the same command must go on meaning the same.
        Panel earlier = PanelFormat.Load(stored).Panel;
        Panel again = panel.With(AsStored, earlier.Notes);
        if (FolderReader.IsOut(settings, folder) && PanelFormat.Store(again, groups) == stored.Data)
            return again;

        Panel attached = Attach(panel, [earlier], settings.Place(NowcastKeys.Since));
        string[] dropped = [.. earlier.Names.Where(name => panel.FindSeries(name) is null)];
        if (dropped.Length == 0)
            return attached;
        string note =
            "The earlier nowcast is made again without the series that today's data lacks, so it may differ from the "
            + $"one in its folder: {Figures.Some(dropped)}.";
        return attached.With(series => series, [.. attached.Notes, note]);

        Series AsStored(Series now) =>
            earlier.FindSeries(now.Name) is { } then
                ? now with
                {
                    Earlier = then.Earlier,
                    EarlierMonth = then.EarlierMonth,
                }
                : now;
    }
}
