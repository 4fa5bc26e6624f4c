using Armar.Numerics.Evaluation;

namespace Armar.Studies.Evaluation;

/// <summary>The naive benchmark that did best, against the best method on the same dates.</summary>
/// <param name="Name">The naive benchmark's.</param>
/// <param name="Score">Its RMSFE or MAE.</param>
/// <param name="MethodsScore">The method's.</param>
/// <param name="PValue">Diebold and Mariano's, small when the method is the more accurate.</param>
internal sealed record NaiveRival(string Name, double Score, double MethodsScore, double? PValue);

/// <summary>A naive benchmark's RMSFE or MAE, and its ratio to the study's benchmark's.</summary>
internal sealed record NaiveScore(string Name, int Forecasts, double? Score, double? Relative)
{
    /// <summary>What a table calls it, among the methods.</summary>
    public string Label => $"{Name} (naive)";
}

/// <summary>How a set's naive benchmarks did.</summary>
internal static class NaiveScores
{
    /// <summary>On the dates that the study's own benchmark has.</summary>
    public static NaiveScore[] Of(ForecastSet set, Loss loss)
    {
        return set.Benchmark < 0 ? [] : [.. set.Naive.Select(naive => Score(naive.Name, naive.Forecasts))];

        NaiveScore Score(string name, double[] forecasts)
        {
            int[] places = Array.FindAll(set.Shared(set.Benchmark), t => !double.IsNaN(forecasts[t]));
            double score = ForecastSet.Score(set.Errors(forecasts, places), loss);
            double ratio = score / ForecastSet.Score(set.Errors(set.Benchmark, places), loss);
            return new NaiveScore(name, places.Length, Finite(score), Finite(ratio));
        }
    }

    /// <summary>Null if no naive benchmark has a forecast at all these places.</summary>
    public static NaiveRival? Best(ForecastSet set, int method, int[] places, Loss loss)
    {
        (string Name, double[] Errors)[] complete =
        [
            .. set
                .Naive.Select(naive => (naive.Name, Errors: set.Errors(naive.Forecasts, places)))
                .Where(naive => Array.TrueForAll(naive.Errors, double.IsFinite)),
        ];
        if (complete.Length == 0)
            return null;

        (string name, double[] errors) = complete.MinBy(naive => ForecastSet.Score(naive.Errors, loss));
        double[] own = set.Errors(method, places);
        AccuracyTest test = MeanTest.Below(Losses.Differences(own, errors, loss), set.Overlap(places));
        return new NaiveRival(name, ForecastSet.Score(errors, loss), ForecastSet.Score(own, loss), test.PValue);
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
