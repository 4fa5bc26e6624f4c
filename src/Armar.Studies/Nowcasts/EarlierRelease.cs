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
        if (Array.Find(paths, FolderReader.HoldsRun) is { } folder)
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
        Dictionary<string, Observations> levels = [];
        int later = 0;
        foreach (Series now in panel.Series)
        {
            Series? then = earlier
                .Select(part => part.FindSeries(now.Name))
                .FirstOrDefault(series => series?.Timeline.Cadence == now.Timeline.Cadence);
            if (then is null)
                continue;
            levels[now.Name] = then.LevelsOn(now.Timeline);
            later += then.Through > now.Through ? 1 : 0;
        }

        if (levels.Count == 0)
        {
            throw new InputException(
                $"{place}: it has none of the data's series. Name an earlier release of a data file."
            );
        }
        if (2 * later > levels.Count)
            throw new InputException($"{place}: it ends later than the data does. Swap the two releases.");

        string[] absent = [.. panel.Names.Where(name => !levels.ContainsKey(name))];
        string[] notes =
            absent.Length == 0
                ? []
                : [$"Not in the earlier release, and so taken as unchanged: {Figures.Some(absent)}."];
        return panel.With(
            series => series with { Earlier = levels.GetValueOrDefault(series.Name) },
            [.. panel.Notes, .. notes]
        );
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
        Panel again = panel.With(
            series => series with { Earlier = earlier.FindSeries(series.Name)?.Earlier },
            earlier.Notes
        );
        return FolderReader.IsOut(settings, folder) && PanelFormat.Store(again, groups) == stored.Data
            ? again
            : Attach(panel, [earlier], settings.Place(NowcastKeys.Since));
    }
}
