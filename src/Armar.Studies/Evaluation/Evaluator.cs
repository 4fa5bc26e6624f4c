using Armar.Studies.Core;
using Armar.Studies.Evaluation.Significance;
using Armar.Studies.Panels;

namespace Armar.Studies.Evaluation;

/// <summary>A forecast set with its evaluations.</summary>
/// <param name="Target">The series forecast.</param>
/// <param name="Read">Gets the set back as it was given.</param>
/// <param name="HadScores">Whether it has any before dates are left out.</param>
/// <param name="Whole">Over all its dates; null if it has neither scores nor failures.</param>
/// <param name="ByPeriod">Over each sub-period; null where it has no scores.</param>
internal sealed record EvaluatedSet(
    string Target,
    Func<ForecastSet> Read,
    bool HadScores,
    ForecastEvaluation? Whole,
    ForecastEvaluation?[] ByPeriod
);

/// <summary>Puts a forecast set through every test. The result depends on nothing but the set and the rules.</summary>
/// <param name="rules">The study's.</param>
/// <param name="store">Where to keep the forecasts and the tests' results, but for the sets that are charted.</param>
internal sealed class Evaluator(EvaluationRules rules, SpillStore store)
{
    public EvaluationRules Rules => rules;

    public ForecastTest[] Tests { get; } = ForecastTests.Create(rules.Tests);

    public EvaluatedSet Evaluate(ForecastSet given)
    {
        SpillStore keeper = rules.IsCharted(given.Target, given.Horizon) ? SpillStore.InMemory : store;
        Func<ForecastSet> read = SetSpill.Keep(keeper, given);
        ForecastSet whole = Part(given, period: null);
        var byPeriod = new ForecastEvaluation?[rules.Periods.Length];
        foreach ((int k, DateRange period) in rules.Periods.Index())
        {
            ForecastSet part = Part(given, period);
            byPeriod[k] = part.HasScores ? Evaluate(part, PartReader(read, period), keeper) : null;
        }

        ForecastEvaluation? overAll = whole.IsEmpty ? null : Evaluate(whole, PartReader(read, period: null), keeper);
        return new EvaluatedSet(given.Target, read, given.HasScores, overAll, byPeriod);
    }

    /// <summary>What is scored of a set in a sub-period, or at all.</summary>
    private ForecastSet Part(ForecastSet given, DateRange? period) =>
        period is { } range
            ? rules.Scored(given).Within(row => range.Covers(rules.Timeline, row))
            : rules.Scored(given);

    private Func<ForecastSet> PartReader(Func<ForecastSet> read, DateRange? period) => () => Part(read(), period);

    private ForecastEvaluation Evaluate(ForecastSet set, Func<ForecastSet> read, SpillStore keeper)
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
        return new ForecastEvaluation(set, read, new TestFindings(sample.Common, [.. results]), keeper, rules)
        {
            Ranking = Rank(sample),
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
