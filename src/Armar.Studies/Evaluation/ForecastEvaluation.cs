using Armar.Numerics.Evaluation;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Evaluation.Significance;

namespace Armar.Studies.Evaluation;

/// <summary>
/// A forecast set's scores and tests. Arrays run over its methods. It holds what is summed up over many sets, while the
/// forecasts and the tests' full results may be on disk, and are then read at each use.
/// </summary>
internal sealed class ForecastEvaluation
{
    private readonly EvaluationRules _rules;
    private readonly Func<ForecastSet> _set;
    private readonly Func<TestFindings> _findings;
    private readonly double?[] _scores;
    private readonly PValues[] _pValues;

    /// <param name="set">The forecasts, which it does not hold.</param>
    /// <param name="readSet">Gets them back.</param>
    /// <param name="findings">What the tests found.</param>
    /// <param name="store">Where to keep that.</param>
    /// <param name="rules">The study's.</param>
    public ForecastEvaluation(
        ForecastSet set,
        Func<ForecastSet> readSet,
        TestFindings findings,
        SpillStore store,
        EvaluationRules rules
    )
    {
        (_rules, _set, _findings) = (rules, readSet, findings.KeepIn(store));
        (Target, Horizon, Label, Heading) = (set.Target, set.Horizon, set.Label, set.Heading);
        (Methods, Benchmark) = (set.Methods, set.Benchmark);
        LevelScale = set.LevelScale;
        HasMaseScales = set.MaseScales is not null;

        int[] methods = [.. Enumerable.Range(0, Methods.Length)];
        ForecastSet lossSet = set.Under(rules.Loss);
        Accuracy = Array.ConvertAll(methods, set.Accuracy);
        Coverage = IntervalScores.Of(set);
        Naive = rules.Loss == Loss.Pinball ? [] : NaiveScores.Of(set, rules.Loss);
        Scored = Array.ConvertAll(methods, method => lossSet.Shared(method).Length);
        Relative = new double?[methods.Length];
        _scores = new double?[methods.Length];
        _pValues = new PValues[methods.Length];
        foreach (int method in methods)
        {
            Relative[method] =
                rules.Loss == Loss.Squared || Benchmark < 0
                    ? Accuracy[method].RelativeRmsfe
                    : lossSet.Ratio(method, Benchmark, rules.Loss);
            _scores[method] = ScoreIn(lossSet, method);
            _pValues[method] = PValuesIn(findings, method);
        }

        HasOversizedTests = Array.Exists(findings.All, found => found.Result.IsOversized);
        InconclusiveTests =
        [
            .. findings
                .All.Where(found => found.Result.IsInconclusive && Scored[found.Result.Method] > 0)
                .Where(found =>
                    ReferenceEquals(found.Result, findings.Main(found.Test, found.Result.Method, Benchmark))
                )
                .Select(found => found.Test)
                .Distinct(),
        ];
    }

    public string Target { get; }

    public int Horizon { get; }

    public SetLabel? Label { get; }

    /// <inheritdoc cref="ForecastSet.Heading"/>
    public string Heading { get; }

    public string[] Methods { get; }

    /// <inheritdoc cref="ForecastSet.Benchmark"/>
    public int Benchmark { get; }

    public bool HasScores => Array.Exists(Accuracy, row => row.Forecasts > 0);

    public bool HasMaseScales { get; }

    /// <inheritdoc cref="ForecastSet.LevelScale"/>
    public double? LevelScale { get; }

    public ForecastSet ForecastSet => _set();

    /// <summary>The same set as the study's loss reads it. Rankings, ratios and tests rest on its errors.</summary>
    public ForecastSet LossSet => ForecastSet.Under(_rules.Loss);

    /// <summary>How many of each method's forecasts that loss scores.</summary>
    public int[] Scored { get; }

    public AccuracyRow[] Accuracy { get; }

    /// <summary>
    /// The methods that have forecasts, the most accurate first, on the dates that they all share.
    /// The benchmark wins a tie. It is empty if they share none.
    /// </summary>
    public required int[] Ranking { get; init; }

    /// <summary>Those dates, as places in the forecast set.</summary>
    public int[] Common => _findings().Common;

    /// <summary>How many of the forecasts for them were outstanding at once.</summary>
    public required int Overlap { get; init; }

    /// <summary>Each score over the benchmark's, on the dates that the two share.</summary>
    public double?[] Relative { get; }

    /// <summary>Whether the methods are so close to the benchmark, as with returns, that two decimals hide the gaps.</summary>
    public bool IsClose =>
        Relative.Length > 1 && Relative.Count(ratio => ratio is > 0.985 and < 1.015) > (Relative.Length + 1) / 2;

    /// <summary>Those that its ratios are shown with.</summary>
    public int Decimals => IsClose ? 4 : 2;

    public CoverageRow[] Coverage { get; }

    public NaiveScore[] Naive { get; }

    public IEnumerable<BenchmarkRow> BenchmarkRows =>
        from naive in _rules.Loss == Loss.Squared ? Naive : NaiveScores.Of(ForecastSet, Loss.Squared)
        select new BenchmarkRow(Target, Horizon, naive.Name, naive.Forecasts, naive.Score, naive.Relative);

    /// <summary>Null if the set has no naive benchmarks, or no best method.</summary>
    public NaiveRival? BestNaive =>
        field ??= Ranking is [int best, ..] ? NaiveScores.Best(LossSet, best, Common, _rules.Loss) : null;

    /// <summary>Whether any p-value stands in for that of an oversized Diebold–Mariano test.</summary>
    public bool HasOversizedTests { get; }

    /// <summary>The tests whose <see cref="Result"/> is inconclusive for some method that has forecasts.</summary>
    public string[] InconclusiveTests { get; }

    /// <summary>Whether some method beats the benchmark at 5%, allowing for all that were tried.</summary>
    public bool HasClearWinner => Ranking.Any(method => BeatsAmongAll(method) < RelativeAccuracy.Significance);

    public bool RulesOutBenchmark => Benchmark >= 0 && SetPValue(Benchmark) is not null && !IsInSet(Benchmark);

    public NaiveScore? NaiveNamed(string name) => Array.Find(Naive, naive => naive.Name == name);

    public double? Score(int method) => _scores[method];

    public double? Ratio(int method, int against) => LossSet.Ratio(method, against, _rules.Loss);

    /// <inheritdoc cref="TestFindings.Main"/>
    public TestResult? Result(string test, int method) => _findings().Main(test, method, Benchmark);

    /// <summary>The p-value that one method is more accurate than another, if that pair was tested.</summary>
    public double? Beats(int method, int against) =>
        _findings().Find(DieboldMarianoTest.Key, method, against)?.StarsPValue;

    /// <summary>The p-value that a method is more accurate than the benchmark.</summary>
    public double? Beats(int method) => _pValues[method].Beats;

    /// <summary>The p-value that the benchmark is more accurate than a method.</summary>
    public double? Loses(int method) => _pValues[method].Loses;

    /// <summary>The p-value that a method beats the benchmark, adjusted for all the methods tried.</summary>
    public double? BeatsAmongAll(int method) => _pValues[method].BeatsAmongAll;

    public double? SetPValue(int method) => _pValues[method].InSet;

    public bool IsBest(int method) =>
        Ranking is [int best, ..] && (method == best || (Score(method) is { } score && score == Score(best)));

    public bool IsInSet(int method) => SetPValue(method) >= (100 - _rules.Confidence) / 100.0;

    public IEnumerable<TestRow> Tests()
    {
        TestFindings findings = _findings();
        return Enumerable.Range(0, Methods.Length).SelectMany(method => findings.ByMethod[method]).Select(Row);
    }

    private double? ScoreIn(ForecastSet lossSet, int method) =>
        _rules.Loss switch
        {
            Loss.Squared => Accuracy[method].Rmsfe,
            Loss.Absolute => Accuracy[method].Mae,
            _ when Scored[method] == 0 => null,
            _ => ForecastSet.Score(lossSet.Errors(method, lossSet.Shared(method)), _rules.Loss),
        };

    private PValues PValuesIn(TestFindings findings, int method) =>
        new(
            findings.Find(DieboldMarianoTest.Key, method, Benchmark)?.StarsPValue,
            findings.Find(DieboldMarianoTest.Key, Benchmark, method)?.StarsPValue,
            findings.Main(StepwiseTest.Key, method, Benchmark)?.Test.PValue,
            findings.Main(ConfidenceSetTest.Key, method, Benchmark)?.Test.PValue
        );

    private TestRow Row((string Test, TestResult Result) found)
    {
        (int method, int against, AccuracyTest test, _) = found.Result;
        string rival = against == TestResult.NoRival ? "" : Methods[against];
        return new TestRow(Target, Horizon, Methods[method], rival, found.Test, test.Statistic, test.PValue, test.Note)
        {
            StarsPValue = found.Result.StarsPValue,
        };
    }

    private readonly record struct PValues(double? Beats, double? Loses, double? BeatsAmongAll, double? InSet);
}
