using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;

namespace Armar.Studies.Forecasts;

/// <summary>Reads the files of a forecast's scenarios into its settings, which are all that a stored study has.</summary>
internal static class ScenarioFiles
{
    /// <exception cref="InputException">A file cannot be read, or its dates are not the target's.</exception>
    public static SettingTable Embed(SettingTable settings, Panel panel)
    {
        if (settings.List(ScenarioKeys.Files, split: false) is not { } paths)
            return settings;
        JsonObject scenarios = settings.Section(ScenarioKeys.Stored).ToJson();
        foreach (string path in paths)
        {
            if (path.Contains('=', StringComparison.Ordinal) && !Path.Exists(path))
            {
                throw settings.Error(
                    ScenarioKeys.Files,
                    $"there is no file {path}. A scenario such as RATE=4.5 or OIL=+30% is given with --assume."
                );
            }
            string name = Path.GetFileNameWithoutExtension(path);
            if (scenarios.ContainsKey(name))
                throw settings.Error(ScenarioKeys.Files, $"two scenarios are called {name}. Rename one of the files.");
            Panel file = Panel.Read(path, new ReadOptions { OfSingleDate = panel.Frequency });
            if (IsCoarser(file.Timeline, panel.Timeline))
            {
                throw new InputException(
                    $"{path} is {file.Timeline.Cadence}, but the target is {panel.Timeline.Cadence}. Give a row for each "
                        + "of the target's periods, with blanks where a series is free."
                );
            }
            scenarios[name] = Levels(file, panel.Timeline, path);
        }
        // An error in a scenario names the key that the user gave, and not the one that it is stored under.
        var embedded = new SettingTable(new JsonObject { [ScenarioKeys.Stored.Name] = scenarios }, _ =>
            settings.Place(ScenarioKeys.Files)
        );
        return settings.Overlaid(embedded).Without([ScenarioKeys.Files.Name]);
    }

    private static bool IsCoarser(Timeline own, Timeline dates) =>
        own.Frequency != Frequency.Undated
        && dates.Frequency != Frequency.Undated
        && 2 * own.RowsPerYear <= dates.RowsPerYear;

    /// <summary>By series and date.</summary>
    private static JsonObject Levels(Panel file, Timeline dates, string path)
    {
        var bySeries = new JsonObject();
        foreach (Series series in file.Series.Where(series => !series.Levels.IsEmpty))
        {
            var byDate = new JsonObject();
            for (int row = series.Levels.First; row <= series.Levels.Last; row++)
            {
                if (
                    !double.IsNaN(series.Levels[row])
                    && !byDate.TryAdd(Label(series.Timeline, row, dates), series.Levels[row])
                )
                {
                    throw new InputException(
                        $"{path} is {series.Timeline.Cadence}, but the target is {dates.Cadence}. Give one level for each "
                            + "of the target's periods."
                    );
                }
            }
            bySeries[series.Name] = byDate;
        }
        return bySeries;
    }

    /// <summary>The target's period in which one of the file's begins.</summary>
    private static string Label(Timeline own, int row, Timeline dates)
    {
        if (own.Frequency == Frequency.Undated || dates.Frequency == Frequency.Undated)
            return own.Label(row);
        int period = dates.LastEndedBy(own.Start(row)) + 1;
        while (dates.End(period) <= own.Start(row) && period <= dates.Length + ScenarioReader.MostStepsAhead)
            period++;
        return dates.Label(period);
    }
}
