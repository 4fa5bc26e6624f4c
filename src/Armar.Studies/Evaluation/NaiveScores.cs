using Armar.Numerics.Evaluation;

namespace Armar.Studies.Evaluation;

/// <summary>The naive benchmark that did best, against the best method on the same dates.</summary>
/// <param name="Name">The naive benchmark's.</param>
/// <param name="Score">Its RMSFE or MAE.</param>
/// <param name="MethodsScore">The method's.</param>
/// <param name="PValue">Small when the method is the more accurate.</param>
/// <param name="Forecasts">How many dates the two share.</param>
internal sealed record NaiveRival(string Name, double Score, double MethodsScore, double? PValue, int Forecasts);

/// <summary>A naive benchmark's RMSFE or MAE, and its ratio to the study's benchmark's.</summary>
internal sealed record NaiveScore(string Name, int Forecasts, double? Score, double? Relative)
{
    /// <summary>What a table calls it, among the methods.</summary>
    public string Label => $"{Name} (naive)";
}

/// <summary>How a set's naive benchmarks did.</summary>
internal static class NaiveScores
{
    /// <summary>On the dates that the study's benchmark has.</summary>
    public static NaiveScore[] Of(ForecastSet set, Loss loss)
    {
        if (set.Benchmark < 0)
            return [];
        int[] scored = set.Shared(set.Benchmark);
        return [.. set.Naive.Select(naive => Score(naive.Name, naive.Forecasts))];

        NaiveScore Score(string name, double[] forecasts)
        {
            int[] places = Array.FindAll(scored, t => !double.IsNaN(forecasts[t]));
            double score = ForecastSet.Score(set.Errors(forecasts, places), loss);
            double ratio = score / ForecastSet.Score(set.Errors(set.Benchmark, places), loss);
            return new NaiveScore(name, places.Length, Finite(score), Finite(ratio));
        }
    }

    /// <summary>Null if no naive benchmark has a forecast at half of these places.</summary>
    public static NaiveRival? Best(ForecastSet set, int method, int[] places, Loss loss)
    {
        IEnumerable<NaiveRival> rivals =
            from naive in set.Naive
            where naive.Name != set.BenchmarkName
            let shared = Array.FindAll(places, t => !double.IsNaN(naive.Forecasts[t]))
            where 2 * shared.Length >= places.Length
            let errors = set.Errors(naive.Forecasts, shared)
            let methodErrors = set.Errors(method, shared)
            let score = ForecastSet.Score(errors, loss)
            let methodScore = ForecastSet.Score(methodErrors, loss)
            orderby score == methodScore ? 1 : score / methodScore
            select new NaiveRival(
                naive.Name,
                score,
                methodScore,
                CosineDraws.PValue(methodErrors, errors, set.Overlap(shared), loss),
                shared.Length
            );
        return rivals.FirstOrDefault();
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
