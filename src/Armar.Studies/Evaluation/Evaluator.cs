using Armar.Studies.Evaluation.Significance;

namespace Armar.Studies.Evaluation;

/// <summary>Puts a forecast set through every test. The result depends on nothing but the set and the rules.</summary>
internal sealed class Evaluator(EvaluationRules rules)
{
    public ForecastTest[] Tests { get; } = ForecastTests.Create(rules.Tests);

    public ForecastEvaluation Evaluate(ForecastSet set)
    {
        HashSet<string> nesting = [.. set.NestingBenchmark, .. rules.Nested];
        ForecastSet lossSet = set.Under(rules.Loss);
        var sample = new TestSample(Array.ConvertAll(lossSet.Forecasts, lossSet.Errors), set.Overlap)
        {
            Benchmark = set.Benchmark,
            NestsBenchmark = method => nesting.Contains(set.Methods[method]),
        };
        IEnumerable<(string Test, TestResult Result)> results =
            from test in Tests
            from result in test.Run(sample)
            select (test.Name, WithPower(test, result, sample.WithForecasts.Length));
        return new ForecastEvaluation(set, rules, results.ToLookup(found => found.Result.Method))
        {
            LossSet = lossSet,
            Ranking = Rank(sample),
            Common = sample.Common,
            Overlap = sample.CommonSize.Overlap,
        };
    }

    /// <summary>A large p-value is inconclusive if the sample is too short to detect even a doubled error.</summary>
    private static TestResult WithPower(ForecastTest test, TestResult result, int methods)
    {
        if (!(result.Test.PValue >= test.Level))
            return result;
        double needed = Math.Round(test.ForecastsNeeded(result.Size.Overlap, methods));
        if (result.Size.Forecasts >= needed)
            return result;
        string note = $"the sample is too short: about {needed:0} forecasts would find a doubled error half the time";
        return result with { Test = result.Test.Noted(note), IsInconclusive = true };
    }

    private int[] Rank(TestSample sample) =>
        [
            .. sample
                .WithForecasts.Where(_ => sample.Common.Length > 0)
                .OrderBy(method => ForecastSet.Score(sample.CommonErrors(method), rules.Loss))
                .ThenBy(method => method != sample.Benchmark),
        ];
}
