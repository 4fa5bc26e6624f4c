using Armar.Numerics.Evaluation;
using Armar.Numerics.Methods;
using Armar.Studies.Backtests;

namespace Armar.Studies.Judging;

/// <summary>Puts a contest through every test. A verdict depends on nothing but its contest and the rules.</summary>
internal sealed class Judge(JudgingRules rules)
{
    private static readonly AccuracyTest NothingShared = AccuracyTest.Undefined("the methods share no forecast");

    private readonly FluctuationTest _fluctuation = new(rules.FluctuationShare);

    public Verdict Decide(Contest contest)
    {
        int[] methods = [.. Enumerable.Range(0, contest.Methods.Length)];
        AccuracyRow[] accuracy = Array.ConvertAll(methods, contest.Accuracy);
        int[] entrants = Array.FindAll(methods, method => accuracy[method].Forecasts > 0), common = entrants.Length == 0 ? [] : contest.Shared(entrants);
        double[][] errors = Array.ConvertAll(methods, method => contest.Errors(method, common));
        var pairs = new Pairs(contest, accuracy, errors);
        return new Verdict(contest, rules)
        {
            Accuracy = accuracy,
            DieboldMariano = DieboldMarianoTests(contest, pairs),
            Challenges = Array.ConvertAll(methods, method => contest.Benchmark < 0 || method == contest.Benchmark ? null : Challenge(contest, method, pairs)),
            ConfidenceSet = ConfidenceSet(contest, entrants, errors, accuracy.Max(row => row.Forecasts)),
            Ranking = common.Length == 0 ? [] : [.. entrants.OrderBy(method => Contest.Score(errors[method], rules.Loss)).ThenBy(method => method == contest.Benchmark ? 0 : 1)],
            Common = common,
            Relative = [.. methods.Select(method => rules.Loss == Loss.Squared || contest.Benchmark < 0 ? accuracy[method].RelativeRmsfe : contest.Ratio(method, contest.Benchmark, rules.Loss))],
        };
    }

    private static AccuracyTest Noted(AccuracyTest test, string note) =>
        note.Length == 0 || test.PValue is null ? test : test with { Note = test.Note.Length == 0 ? note : $"{test.Note}; {note}" };

    private AccuracyTest[][] DieboldMarianoTests(Contest contest, Pairs pairs)
    {
        AccuracyTest[][] tests = Array.ConvertAll(contest.Methods, _ => new AccuracyTest[contest.Methods.Length]);
        for (int method = 0; method < tests.Length; method++)
        {
            tests[method][method] = AccuracyTest.Unvarying(0);
            for (int against = 0; against < method; against++)
            {
                (double[] own, double[] other) = pairs.Errors(method, against);
                tests[method][against] = own.Length == 0 ? NothingShared : MeanTest.Below(Losses.Differences(own, other, rules.Loss), contest.Overlap);
                tests[against][method] = DieboldMariano.Reversed(tests[method][against], own.Length);
            }
        }

        return tests;
    }

    private Challenge Challenge(Contest contest, int method, Pairs pairs)
    {
        (double[] own, double[] benchmark) = pairs.Errors(method, contest.Benchmark);
        bool? nests = Nests(contest.Methods[method], contest.BenchmarkName);
        if (own.Length == 0)
            return new Challenge(nests == false ? null : NothingShared, NothingShared, new Fluctuation(NothingShared, [], 0, double.NaN));

        AccuracyTest? clarkWest = nests == false ? null : ClarkWest.Test(own, benchmark, contest.Overlap);
        if (clarkWest is not null)
            clarkWest = Noted(Noted(clarkWest, nests is null ? "assumes that the method nests the benchmark" : ""), rules.Loss == Loss.Squared ? "" : "squared loss");
        return new Challenge(clarkWest, GiacominiWhite.Test(own, benchmark, contest.Overlap, rules.Loss), _fluctuation.Test(own, benchmark, contest.Overlap, rules.Loss));
    }

    /// <summary>Null where only the user can know.</summary>
    private static bool? Nests(string method, string benchmark) =>
        benchmark == Method.Benchmark ? Method.All.FirstOrDefault(known => known.Name == method)?.HasLags : null;

    private AccuracyTest[] ConfidenceSet(Contest contest, int[] entrants, double[][] errors, int mostForecasts)
    {
        var tests = new AccuracyTest[contest.Methods.Length];
        Array.Fill(tests, entrants.Length == 1 ? AccuracyTest.Undefined("only one method has forecasts") : NothingShared);
        if (entrants.Length < 2 || errors[0].Length == 0)
            return tests;
        string note = errors[0].Length < mostForecasts ? $"on the {errors[0].Length} dates that all methods share" : "";
        AccuracyTest[] found = ModelConfidenceSet.Test(Array.ConvertAll(entrants, method => errors[method]), contest.Overlap, rules.Loss, rules.Bootstrap);
        for (int k = 0; k < entrants.Length; k++)
            tests[entrants[k]] = Noted(found[k], note);
        return tests;
    }

    /// <summary>Two methods' errors on the dates that they share, which are nearly always those that all share.</summary>
    private sealed class Pairs(Contest contest, AccuracyRow[] accuracy, double[][] common)
    {
        public (double[] First, double[] Second) Errors(int first, int second)
        {
            if (accuracy[first].Forecasts == common[first].Length && accuracy[second].Forecasts == common[second].Length)
                return (common[first], common[second]);
            int[] origins = contest.Shared(first, second);
            return (contest.Errors(first, origins), contest.Errors(second, origins));
        }
    }
}
