using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading;

namespace Armar.Studies.Comparisons;

/// <summary>Says what a comparison's outcomes measure, since a file does not say what it forecasts.</summary>
internal sealed class ScoredQuantity(
    IReadOnlyList<ForecastSet> sets,
    ForecastPool pool,
    Timeline timeline,
    TrackRecord? record
)
{
    private const int MostTold = 2;

    /// <summary>Such as "for GDP, its average growth (annualised %) over the horizon".</summary>
    public string Words => field ??= Describe();

    public string Sentence =>
        $"The quantity scored is{(Words.StartsWith("for ", StringComparison.Ordinal) ? "," : "")} {Words}.";

    /// <summary>Null if neither a run nor --actuals says what a case's forecasts measure.</summary>
    public static TargetDefinition? Definition(ForecastCase forecastCase, ForecastPool pool, TrackRecord? record) =>
        record?.Definition(forecastCase)
        ?? pool.Definitions(forecastCase).Select(TargetDefinition? (one) => one.Definition).FirstOrDefault();

    /// <summary>One period's growth is as large as an average's, so no check of units tells them apart.</summary>
    public IEnumerable<Warning> Warnings()
    {
        IEnumerable<Mention> borrowers =
            from set in sets
            where set.Horizon > 1 && Definition(set) is { Averages: true }
            from path in pool.At(ForecastCase.Of(set))
                .SelectMany(occasion => occasion.Forecasts)
                .Where(forecast => set.Methods.Contains(forecast.Key))
                .Select(forecast => forecast.Value.File)
                .Distinct()
                .Where(file => file is { Run: null, IsConverted: false, HasOutcomes: false })
                .Select(file => file.Path)
            select new Mention(path, set.Target);
        return Warning.About(WarningCode.AssumedQuantity, borrowers, paths =>
            $"Beyond h = 1, the forecasts in {paths} are scored against the backtest's average over the whole horizon. "
            + "If they are for the last period alone, run the backtest with --target-form point."
        );
    }

    private string Describe()
    {
        if (sets.Count == 0)
            return "none is scored yet";
        IGrouping<string, ForecastSet>[] kinds = [.. sets.DistinctBy(set => set.Target).GroupBy(Measure)];
        if (kinds is [var only] && Definition(only.First()) is null)
            return only.Key;
        IEnumerable<string> told = kinds
            .Take(MostTold)
            .Select(alike => $"for {Figures.Some([.. alike.Select(set => set.Target)], MostTold)}, {alike.Key}");
        int others = kinds.Skip(MostTold).Sum(alike => alike.Count());
        return string.Join("; ", told) + (others > 0 ? $"; and for {others:N0} more, other measures" : "");
    }

    private string Measure(ForecastSet set)
    {
        if (Definition(set) is { } definition)
            return DesignDescription.Outcome(definition, timeline.Frequency);
        ForecastFile file = Occasion.WithOutcomes(pool.At(ForecastCase.Of(set)))[0].Outcomes[0].File;
        return $"the column {ReadingNotes.Quote(file.ActualsHeading)} of {Path.GetFileName(file.Path)}, as it stands";
    }

    private TargetDefinition? Definition(ForecastSet set) => Definition(ForecastCase.Of(set), pool, record);
}
