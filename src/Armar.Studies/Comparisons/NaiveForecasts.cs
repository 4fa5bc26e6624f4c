using Armar.Studies.Evaluation;
using Armar.Studies.Panels;

namespace Armar.Studies.Comparisons;

/// <summary>
/// One target's naive benchmarks: those of a backtest among the files, or else two that need only the outcomes.
/// </summary>
internal sealed class NaiveForecasts(
    IReadOnlyList<ForecastFile> files,
    Occasion[] occasions,
    Timeline timeline,
    TrackRecord? record
)
{
    private const string LastOutcome = "last-outcome";
    private const string MeanOutcome = "mean-outcome";

    /// <summary>
    /// The outcomes of all horizons together. Null if a date's outcome depends on the horizon, as an average's does.
    /// </summary>
    private Occasion[]? AtAnyHorizon { get; } = HaveOneOutcomeEach(occasions) ? Occasion.WithOutcomes(occasions) : null;

    /// <summary>The set with its benchmarks. It has none if the outcomes known at most origins are not given.</summary>
    public ForecastSet AddTo(ForecastSet set, Occasion[] atHorizon)
    {
        string[] dates = Array.ConvertAll(set.Dates, timeline.Label);
        IEnumerable<(string, double[])[]> sources = files
            .Where(_ => set.Label is null)
            .Select(file => file.Run?.NaiveForecasts(set.Target, set.Horizon, dates) ?? [])
            .Append(
                record is null
                    ? FromOutcomes(set, AtAnyHorizon ?? Occasion.WithOutcomes(atHorizon))
                    : FromActuals(set, record)
            );
        return set with { Naive = sources.FirstOrDefault(CoversHalf) ?? [] };
    }

    private static bool HaveOneOutcomeEach(IEnumerable<Occasion> occasions) =>
        occasions
            .Where(occasion => occasion.HasOutcome)
            .GroupBy(occasion => occasion.Date, occasion => occasion.Outcome)
            .All(outcomes => outcomes.Distinct().Count() == 1);

    private static bool CoversHalf((string Name, double[] Forecasts)[] benchmarks) =>
        Array.Exists(benchmarks, naive => 2 * naive.Forecasts.Count(double.IsFinite) >= naive.Forecasts.Length);

    private static (string, double[])[] FromActuals(ForecastSet set, TrackRecord record)
    {
        double[][] known = [.. set.Dates.Select((_, place) => record.OutcomesKnown(set, place))];
        return
        [
            (LastOutcome, Array.ConvertAll(known, outcomes => outcomes.LastOrDefault(double.NaN))),
            (MeanOutcome, Array.ConvertAll(known, outcomes => outcomes.Sum() / outcomes.Length)),
        ];
    }

    private static (string, double[])[] FromOutcomes(ForecastSet set, Occasion[] known)
    {
        int[] dates = Array.ConvertAll(known, occasion => occasion.Date);
        double[] sums = new double[known.Length + 1];
        for (int k = 0; k < known.Length; k++)
            sums[k + 1] = sums[k] + known[k].Outcome;

        int[] counts = Array.ConvertAll(set.KnownThrough, row =>
            Array.BinarySearch(dates, row) is var found && found < 0 ? ~found : found + 1
        );
        return
        [
            (LastOutcome, Array.ConvertAll(counts, count => count == 0 ? double.NaN : known[count - 1].Outcome)),
            (MeanOutcome, Array.ConvertAll(counts, count => sums[count] / count)),
        ];
    }
}
