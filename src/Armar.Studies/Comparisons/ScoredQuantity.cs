using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading;

namespace Armar.Studies.Comparisons;

/// <summary>Says what a comparison's outcomes measure, since a file does not say what it forecasts.</summary>
internal sealed class ScoredQuantity(IReadOnlyList<ForecastSet> sets, ForecastPool pool, Timeline timeline)
{
    private const int MostTold = 2;

    /// <summary>Such as "for GDP, its average growth (annualised %) over the horizon".</summary>
    public string Words => field ??= Describe();

    public string Sentence =>
        $"The quantity scored is{(Words.StartsWith("for ", StringComparison.Ordinal) ? "," : "")} {Words}.";

    /// <summary>One period's growth is as large as an average's, so no check of units tells them apart.</summary>
    public IEnumerable<Warning> Warnings()
    {
        IEnumerable<Mention> borrowers =
            from set in sets
            where set.Horizon > 1 && Definition(set) is { Averages: true }
            from path in pool.At(set.Target, set.Horizon)
                .SelectMany(occasion => occasion.Forecasts)
                .Where(forecast => set.Methods.Contains(forecast.Key))
                .Select(forecast => forecast.Value.File)
                .Distinct()
                .Where(file => file is { Backtest: null, IsConverted: false } && !HasOutcomes(file))
                .Select(file => file.Path)
            select new Mention(path, set.Target);
        return Warning.About(WarningCode.AssumedQuantity, borrowers, paths =>
            $"Beyond h = 1, the forecasts in {paths} are scored against the backtest's average over the whole horizon. "
            + "If they are for the last period alone, run the backtest with --target-form point."
        );
    }

    private static bool HasOutcomes(ForecastFile file) => file.Actuals?.Any(double.IsFinite) is true;

    private string Describe()
    {
        IGrouping<string, ForecastSet>[] kinds = [.. sets.DistinctBy(set => set.Target).GroupBy(Measure)];
        if (kinds is [var only] && Definition(only.First()) is null)
            return only.Key;
        IEnumerable<string> told = kinds
            .Take(MostTold)
            .Select(alike => $"for {Figures.Some([.. alike.Select(set => set.Target)], MostTold)}, {alike.Key}");
        int others = kinds.Skip(MostTold).Sum(alike => alike.Count());
        return string.Join("; ", told) + (others > 0 ? $"; and for {others:N0} more, what their files give" : "");
    }

    private string Measure(ForecastSet set)
    {
        if (Definition(set) is { } definition)
            return DesignDescription.Outcome(definition, timeline.Frequency);
        ForecastFile file = Occasion.WithOutcomes(pool.At(set.Target, set.Horizon))[0].Outcomes[0].File;
        return $"the column {ReadingNotes.Quote(file.ActualsHeading)} of {Path.GetFileName(file.Path)}, as it stands";
    }

    /// <summary>That of a backtest that forecast the set's target; null if none did.</summary>
    private TargetDefinition? Definition(ForecastSet set) =>
        pool.At(set.Target, set.Horizon)
            .SelectMany(occasion => occasion.Forecasts.Values)
            .Select(forecast => forecast.File.Backtest?.Definition(set.Target, timeline))
            .FirstOrDefault(definition => definition is not null);
}
