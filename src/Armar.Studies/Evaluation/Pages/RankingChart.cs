using Armar.Studies.Documents;

namespace Armar.Studies.Evaluation.Pages;

/// <summary>The chart beside a report's answer: the leading methods, the benchmark and the best naive ones.</summary>
internal sealed class RankingChart(EvaluationResults results)
{
    private const int MostMethods = 9;
    private const int MostNaive = 2;
    private const int MostHorizons = 3;

    /// <summary>Null if nothing can be set against the benchmark.</summary>
    public DotPlot? Build()
    {
        RankedMethod[] ranked = Array.FindAll(MethodRanking.WithNaive(results.Evaluations), method =>
            method.MeanRatio is not null
        );
        RankedMethod[] shown = [.. ranked.Intersect(Leaders(ranked))];
        if (shown.Length < 2)
            return null;

        IEnumerable<(string, double[])> series =
            results.ByHeading.Length <= MostHorizons
                ? results.ByHeading.Select(alike => (alike.Key, Ratios(shown, alike)))
                : [("all horizons", Ratios(shown, results.Evaluations))];
        string score = results.Rules.Score;
        string subject = results.Targets is [var only] ? only : $"{results.Targets.Length} targets";
        bool isAveraged = results.Targets.Length > 1 || results.ByHeading.Length > MostHorizons;
        return new DotPlot(
            "ranking",
            $"{subject}: each method's error beside that of {results.Benchmark}",
            [.. shown.Select(method => method.Name)],
            [.. series]
        )
        {
            XLabel = $"{score} ({results.Benchmark} = 1)",
            Level = 1,
            Note =
                $"Left of the line is better than {results.Benchmark}."
                + (isAveraged ? " Each dot is a geometric mean." : "")
                + (shown.Length < ranked.Length ? " The tables have the other methods." : ""),
        };
    }

    private static double[] Ratios(RankedMethod[] methods, IEnumerable<ForecastEvaluation> evaluations) =>
        Array.ConvertAll(methods, method => RelativeAccuracy.GeometricMean(method.Ratios(evaluations)) ?? double.NaN);

    /// <summary>
    /// A grid's best members must not crowd out the benchmark, nor the combination that picks among them.
    /// </summary>
    private IEnumerable<RankedMethod> Leaders(RankedMethod[] ranked)
    {
        ForecastSet first = results.Evaluations[0].ForecastSet;
        HashSet<string> kept = [results.Benchmark, .. first.Picks.Keys.Select(method => first.Methods[method])];
        IEnumerable<RankedMethod> methods = ranked
            .Where(method => method.Naive is null)
            .OrderByDescending(method => kept.Contains(method.Name));
        return methods.Take(MostMethods).Concat(ranked.Where(method => method.Naive is not null).Take(MostNaive));
    }
}
