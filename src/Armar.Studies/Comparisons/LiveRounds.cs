using Armar.Studies.Core;

namespace Armar.Studies.Comparisons;

/// <summary>Makes one record of several rounds of forecasts, whose outcomes are to come from --actuals.</summary>
internal static class LiveRounds
{
    /// <summary>Sets aside the files' own outcomes, and the forecasts that a later round makes again.</summary>
    /// <returns>Sentences that say so.</returns>
    public static List<string> Prepare(IReadOnlyList<ForecastFile> files, ForecastCalendar calendar)
    {
        List<string> notes = [];
        string[] withOutcomes = [.. files.Where(file => file.HasOutcomes).Select(file => file.Path)];
        if (withOutcomes.Length > 0)
            notes.Add($"The outcomes in {Figures.Some(withOutcomes, 3)} were set aside for those of --actuals.");
        foreach (ForecastFile file in files)
            file.Actuals = null;

        // Backtests with the same origins are rivals, and keep their forecasts under different names.
        Dictionary<(string, string, int, int, int?), ForecastFile> latest = [];
        foreach (
            ForecastFile round in files
                .Where(file => file is { Run.IsBacktest: false, Targets: not null, Methods: not null })
                .Reverse()
        )
        {
            HashSet<string> replacing = [];
            for (int at = 0; at < round.Length; at++)
            {
                (_, int date, int horizon) = calendar.Locate(round, at);
                int? asOf = (int?)round.AsOfs?[at];
                var subject = (round.Targets![at], round.Methods![at], date, asOf is null ? horizon : 0, asOf);
                if (double.IsNaN(round.Forecasts[0].Values[at]) || latest.TryAdd(subject, round))
                    continue;
                round.Forecasts[0].Values[at] = double.NaN;
                replacing.Add(latest[subject].Run!.Folder);
            }

            if (replacing.Count > 0)
                notes.Add(OnReplaced(round.Run!.Folder, Figures.Some(replacing, 3)));
        }

        return notes;
    }

    public static string OnReplaced(string earlier, string later) =>
        $"{earlier} and {later} have forecasts by the same method from the same origin. Only those of {later} count, "
        + "as it is named later.";
}
