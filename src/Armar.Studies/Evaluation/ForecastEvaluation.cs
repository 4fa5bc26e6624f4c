using Armar.Numerics.Evaluation;
using Armar.Studies.Backtests;

namespace Armar.Studies.Evaluation;

/// <summary>A method's tests against the benchmark. Clark and West's is null for a method that does not nest it.</summary>
internal sealed record BenchmarkTests(AccuracyTest? ClarkWest, AccuracyTest GiacominiWhite, Fluctuation Fluctuation);

/// <summary>A forecast set's scores and tests. Arrays run over its methods.</summary>
internal sealed class ForecastEvaluation(ForecastSet forecastSet, EvaluationRules rules)
{
    public ForecastSet ForecastSet => forecastSet;

    public string[] Methods => forecastSet.Methods;

    public required AccuracyRow[] Accuracy { get; init; }

    /// <summary>Small where the first index is the more accurate.</summary>
    public required AccuracyTest[][] DieboldMariano { get; init; }

    /// <summary>Null for the benchmark, and for all if the forecast set lacks it.</summary>
    public required BenchmarkTests?[] AgainstBenchmark { get; init; }

    public required AccuracyTest[] ConfidenceSet { get; init; }

    /// <summary>The methods that have forecasts, the most accurate first, on the dates that they all share. The benchmark wins a tie.</summary>
    public required int[] Ranking { get; init; }

    /// <summary>Those dates, as places in the forecast set.</summary>
    public required int[] Common { get; init; }

    /// <summary>Each score over the benchmark's, on the dates that the two share.</summary>
    public required double?[] Relative { get; init; }

    public double? Score(int method) => rules.Loss == Loss.Squared ? Accuracy[method].Rmsfe : Accuracy[method].Mae;

    public double? Ratio(int method, int against) => forecastSet.Ratio(method, against, rules.Loss);

    /// <summary>The p-value that a method is more accurate than the benchmark.</summary>
    public double? Beats(int method) =>
        AgainstBenchmark[method] is null ? null : DieboldMariano[method][forecastSet.Benchmark].PValue;

    public bool IsBest(int method) =>
        Ranking is [int best, ..] && (method == best || (Score(method) is { } score && score == Score(best)));

    public bool IsInSet(int method) => ConfidenceSet[method].PValue >= (100 - rules.Confidence) / 100.0;

    public IEnumerable<TestRow> Tests()
    {
        for (int method = 0; method < Methods.Length; method++)
        {
            for (int against = 0; against < Methods.Length; against++)
            {
                if (against != method)
                    yield return Row(method, Methods[against], "dm", DieboldMariano[method][against]);
            }

            if (AgainstBenchmark[method] is { } tests)
            {
                if (tests.ClarkWest is { } clarkWest)
                    yield return Row(method, forecastSet.BenchmarkName, "cw", clarkWest);
                yield return Row(method, forecastSet.BenchmarkName, "gw", tests.GiacominiWhite);
                yield return Row(method, forecastSet.BenchmarkName, "gr", tests.Fluctuation.Test);
            }

            if (Methods.Length > 1)
                yield return Row(method, "", "mcs", ConfidenceSet[method]);
        }
    }

    private TestRow Row(int method, string against, string name, AccuracyTest test) =>
        new(
            forecastSet.Target,
            forecastSet.Horizon,
            Methods[method],
            against,
            name,
            test.Statistic,
            test.PValue,
            test.Note
        );
}
