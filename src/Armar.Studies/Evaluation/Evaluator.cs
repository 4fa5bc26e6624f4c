using Armar.Numerics.Evaluation;
using Armar.Studies.Backtests;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;

namespace Armar.Studies.Evaluation;

/// <summary>Puts a forecast set through every test. A evaluation depends on nothing but its forecast set and the rules.</summary>
internal sealed class Evaluator(EvaluationRules rules)
{
    private static readonly AccuracyTest NothingShared = AccuracyTest.Undefined("the methods share no forecast");

    private readonly FluctuationTest _fluctuation = new(rules.FluctuationShare);

    public ForecastEvaluation Evaluate(ForecastSet forecastSet)
    {
        int[] methods = [.. Enumerable.Range(0, forecastSet.Methods.Length)];
        AccuracyRow[] accuracy = Array.ConvertAll(methods, forecastSet.Accuracy);
        int[] entrants = Array.FindAll(methods, method => accuracy[method].Forecasts > 0),
            common = entrants.Length == 0 ? [] : forecastSet.Shared(entrants);
        double[][] errors = Array.ConvertAll(methods, method => forecastSet.Errors(method, common));
        var pairs = new Pairs(forecastSet, accuracy, errors);
        return new ForecastEvaluation(forecastSet, rules)
        {
            Accuracy = accuracy,
            DieboldMariano = DieboldMarianoTests(forecastSet, pairs),
            AgainstBenchmark = Array.ConvertAll(methods, method =>
                forecastSet.Benchmark < 0 || method == forecastSet.Benchmark
                    ? null
                    : BenchmarkTests(forecastSet, method, pairs)
            ),
            ConfidenceSet = ConfidenceSet(forecastSet, entrants, errors, accuracy.Max(row => row.Forecasts)),
            Ranking =
                common.Length == 0
                    ? []
                    :
                    [
                        .. entrants
                            .OrderBy(method => ForecastSet.Score(errors[method], rules.Loss))
                            .ThenBy(method => method == forecastSet.Benchmark ? 0 : 1),
                    ],
            Common = common,
            Relative =
            [
                .. methods.Select(method =>
                    rules.Loss == Loss.Squared || forecastSet.Benchmark < 0
                        ? accuracy[method].RelativeRmsfe
                        : forecastSet.Ratio(method, forecastSet.Benchmark, rules.Loss)
                ),
            ],
        };
    }

    private static AccuracyTest Noted(AccuracyTest test, string note) =>
        note.Length == 0 || test.PValue is null
            ? test
            : test with
            {
                Note = test.Note.Length == 0 ? note : $"{test.Note}; {note}",
            };

    private AccuracyTest[][] DieboldMarianoTests(ForecastSet forecastSet, Pairs pairs)
    {
        AccuracyTest[][] tests = Array.ConvertAll(forecastSet.Methods, _ =>
            new AccuracyTest[forecastSet.Methods.Length]
        );
        for (int method = 0; method < tests.Length; method++)
        {
            tests[method][method] = AccuracyTest.Unvarying(0);
            for (int against = 0; against < method; against++)
            {
                (double[] own, double[] other) = pairs.Errors(method, against);
                tests[method][against] =
                    own.Length == 0
                        ? NothingShared
                        : MeanTest.Below(Losses.Differences(own, other, rules.Loss), forecastSet.Overlap);
                tests[against][method] = DieboldMariano.Reversed(tests[method][against], own.Length);
            }
        }

        return tests;
    }

    private BenchmarkTests BenchmarkTests(ForecastSet forecastSet, int method, Pairs pairs)
    {
        (double[] own, double[] benchmark) = pairs.Errors(method, forecastSet.Benchmark);
        bool? nests = Nests(forecastSet.Methods[method], forecastSet.BenchmarkName);
        if (own.Length == 0)
        {
            return new BenchmarkTests(
                nests == false ? null : NothingShared,
                NothingShared,
                new Fluctuation(NothingShared, [], 0, double.NaN)
            );
        }

        AccuracyTest? clarkWest = nests == false ? null : ClarkWest.Test(own, benchmark, forecastSet.Overlap);
        if (clarkWest is not null)
        {
            clarkWest = Noted(
                Noted(clarkWest, nests is null ? "assumes that the method nests the benchmark" : ""),
                rules.Loss == Loss.Squared ? "" : "squared loss"
            );
        }
        return new BenchmarkTests(
            clarkWest,
            GiacominiWhite.Test(own, benchmark, forecastSet.Overlap, rules.Loss),
            _fluctuation.Test(own, benchmark, forecastSet.Overlap, rules.Loss)
        );
    }

    /// <summary>Null where only the user can know.</summary>
    private static bool? Nests(string method, string benchmark) =>
        benchmark == Method.Benchmark
            ? MethodCatalog.All.FirstOrDefault(known => known.Name == method)?.Nests.Contains(benchmark)
            : null;

    private AccuracyTest[] ConfidenceSet(ForecastSet forecastSet, int[] entrants, double[][] errors, int mostForecasts)
    {
        var tests = new AccuracyTest[forecastSet.Methods.Length];
        Array.Fill(
            tests,
            entrants.Length == 1 ? AccuracyTest.Undefined("only one method has forecasts") : NothingShared
        );
        if (entrants.Length < 2 || errors[0].Length == 0)
            return tests;
        string note = errors[0].Length < mostForecasts ? $"on the {errors[0].Length} dates that all methods share" : "";
        AccuracyTest[] found = ModelConfidenceSet.Test(
            Array.ConvertAll(entrants, method => errors[method]),
            forecastSet.Overlap,
            rules.Loss,
            rules.Bootstrap
        );
        for (int k = 0; k < entrants.Length; k++)
            tests[entrants[k]] = Noted(found[k], note);
        return tests;
    }

    /// <summary>Two methods' errors on the dates that they share, which are nearly always those that all share.</summary>
    private sealed class Pairs(ForecastSet forecastSet, AccuracyRow[] accuracy, double[][] common)
    {
        public (double[] First, double[] Second) Errors(int first, int second)
        {
            if (
                accuracy[first].Forecasts == common[first].Length
                && accuracy[second].Forecasts == common[second].Length
            )
            {
                return (common[first], common[second]);
            }
            int[] origins = forecastSet.Shared(first, second);
            return (forecastSet.Errors(first, origins), forecastSet.Errors(second, origins));
        }
    }
}
