using Armar.Numerics.Evaluation;
using Armar.Studies.Backtests;
using Armar.Studies.Evaluation.Significance;

namespace Armar.Studies.Evaluation;

/// <summary>A forecast set's scores and tests. Arrays run over its methods.</summary>
internal sealed class ForecastEvaluation(
    ForecastSet set,
    EvaluationRules rules,
    ILookup<int, (string Test, TestResult Result)> resultsByMethod
)
{
    private readonly int _benchmark = set.Benchmark;

    public ForecastSet ForecastSet => set;

    /// <summary>The same set as the study's loss reads it. Rankings, ratios and tests rest on its errors.</summary>
    public required ForecastSet LossSet { get; init; }

    /// <summary>How many of each method's forecasts that loss scores.</summary>
    public int[] Scored => field ??= [.. Methods.Select((_, method) => LossSet.Shared(method).Length)];

    public string[] Methods => set.Methods;

    public AccuracyRow[] Accuracy { get; } = [.. Enumerable.Range(0, set.Methods.Length).Select(set.Accuracy)];

    /// <summary>
    /// The methods that have forecasts, the most accurate first, on the dates that they all share.
    /// The benchmark wins a tie.
    /// </summary>
    public required int[] Ranking { get; init; }

    /// <summary>Those dates, as places in the forecast set.</summary>
    public required int[] Common { get; init; }

    /// <summary>How many of the forecasts for them were outstanding at once.</summary>
    public required int Overlap { get; init; }

    /// <summary>Each score over the benchmark's, on the dates that the two share.</summary>
    public double?[] Relative =>
        field ??= [
            .. Accuracy.Select(
                (row, method) =>
                    rules.Loss == Loss.Squared || _benchmark < 0 ? row.RelativeRmsfe : Ratio(method, _benchmark)
            ),
        ];

    public CoverageRow[] Coverage { get; } = IntervalScores.Of(set);

    public NaiveScore[] Naive { get; } = rules.Loss == Loss.Pinball ? [] : NaiveScores.Of(set, rules.Loss);

    public IEnumerable<BenchmarkRow> BenchmarkRows =>
        from naive in rules.Loss == Loss.Squared ? Naive : NaiveScores.Of(set, Loss.Squared)
        select new BenchmarkRow(set.Target, set.Horizon, naive.Name, naive.Forecasts, naive.Score, naive.Relative);

    /// <summary>Null if the set has no naive benchmarks, or no best method.</summary>
    public NaiveRival? BestNaive =>
        field ??= Ranking is [int best, ..] ? NaiveScores.Best(LossSet, best, Common, rules.Loss) : null;

    public NaiveScore? NaiveNamed(string name) => Array.Find(Naive, naive => naive.Name == name);

    public double? Score(int method) =>
        rules.Loss switch
        {
            Loss.Squared => Accuracy[method].Rmsfe,
            Loss.Absolute => Accuracy[method].Mae,
            _ when Scored[method] == 0 => null,
            _ => ForecastSet.Score(LossSet.Errors(method, LossSet.Shared(method)), rules.Loss),
        };

    public double? Ratio(int method, int against) => LossSet.Ratio(method, against, rules.Loss);

    /// <summary>A test's result against the benchmark, or against all others; null if it does not apply.</summary>
    public TestResult? Result(string test, int method) =>
        Result(test, method, _benchmark) ?? Result(test, method, TestResult.NoRival);

    public TestResult? Result(string test, int method, int against) =>
        resultsByMethod[method].FirstOrDefault(found => found.Result.Against == against && found.Test == test).Result;

    /// <summary>The p-value that one method is more accurate than another, if that pair was tested.</summary>
    public double? Beats(int method, int against) => Result(DieboldMarianoTest.Key, method, against)?.StarsPValue;

    /// <summary>The p-value that a method is more accurate than the benchmark.</summary>
    public double? Beats(int method) => Beats(method, _benchmark);

    /// <summary>Whether any such p-value stands in for that of an oversized Diebold–Mariano test.</summary>
    public bool HasOversizedTests => resultsByMethod.Any(results => results.Any(found => found.Result.IsOversized));

    /// <summary>The p-value that a method beats the benchmark, adjusted for all the methods tried.</summary>
    public double? BeatsAmongAll(int method) => Result(StepwiseTest.Key, method)?.Test.PValue;

    public double? SetPValue(int method) => Result(ConfidenceSetTest.Key, method)?.Test.PValue;

    /// <summary>Whether some method beats the benchmark at 5%, allowing for all that were tried.</summary>
    public bool HasClearWinner => Ranking.Any(method => BeatsAmongAll(method) < RelativeAccuracy.Significance);

    public bool RulesOutBenchmark => SetPValue(_benchmark) is not null && !IsInSet(_benchmark);

    public bool IsBest(int method) =>
        Ranking is [int best, ..] && (method == best || (Score(method) is { } score && score == Score(best)));

    public bool IsInSet(int method) => SetPValue(method) >= (100 - rules.Confidence) / 100.0;

    public IEnumerable<TestRow> Tests() =>
        Enumerable.Range(0, Methods.Length).SelectMany(method => resultsByMethod[method]).Select(Row);

    private TestRow Row((string Test, TestResult Result) found)
    {
        (int method, int against, AccuracyTest test, _) = found.Result;
        string rival = against == TestResult.NoRival ? "" : Methods[against];
        return new TestRow(
            set.Target,
            set.Horizon,
            Methods[method],
            rival,
            found.Test,
            test.Statistic,
            test.PValue,
            test.Note
        )
        {
            StarsPValue = found.Result.StarsPValue,
        };
    }
}
