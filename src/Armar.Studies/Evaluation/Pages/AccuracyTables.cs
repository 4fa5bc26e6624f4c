using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation.Significance;

namespace Armar.Studies.Evaluation.Pages;

/// <summary>The report's tables of relative scores.</summary>
internal sealed class AccuracyTables(EvaluationResults results)
{
    private const int MostAcross = 6;

    /// <summary>The tables of every target share so many rows, though each may have the fewest.</summary>
    private const int MostRows = 6000;
    private const int FewestRows = 300;

    private EvaluationRules Rules => results.Rules;

    private string Key =>
        field ??=
            $"Below one is better than {results.Benchmark}. The best of the methods tried is in bold, and † marks the "
            + $"{Rules.Confidence}% model confidence set. Stars are for the one-sided Diebold–Mariano test"
            + $"{Wording.SizeCorrection(results.Evaluations)} against {results.Benchmark}, of each method by itself: "
            + $"{Figures.StarsKey}.";

    public Section Accuracy()
    {
        List<Block> blocks = [.. Conclusion.FurtherEvidence(results).Select(text => new Paragraph(text))];
        if (results.Evaluations.Length > results.Charted.Length)
        {
            string charted = $"{Figures.Some(Rules.ChartTargets)} at h = {string.Join(", ", Rules.ChartHorizons)}";
            blocks.Add(
                new Paragraph(
                    $"The tests and charts below are for {charted}. "
                        + "--chart-targets and --chart-horizons choose others, and recompute no forecast."
                )
            );
        }

        blocks.AddRange(Rules.ChartTargets.SelectMany(target => Across(results.Evaluations, target)).Select(ByHorizon));
        blocks.AddRange(
            Rules
                .ChartTargets.SelectMany(target => Across(results.Evaluations, target))
                .Select(evaluations => EvaluationExhibits.InOwnUnits(evaluations, Rules))
                .Where(table => table.Rows.Count > 0)
        );
        blocks.AddRange(
            Rules
                .ChartTargets.SelectMany(target => Across(results.Evaluations, target))
                .Where(evaluations => EvaluationExhibits.ShowsR2(evaluations, Rules))
                .Select(R2)
        );
        blocks.AddRange(
            Rules
                .ChartTargets.SelectMany(target => Across(results.Charted, target))
                .Select(evaluations => EvaluationExhibits.Pairs(evaluations, Rules))
                .Where(table => table.Rows.Count > 1)
        );
        if (results.ByPeriod.Length > 0)
            blocks.AddRange(results.Charted.Select(ByPeriod));
        return new Section("Accuracy", blocks);
    }

    /// <summary>A folded table for each horizon, unless every target has a table already.</summary>
    public Section EveryTarget() =>
        new(
            "Every target",
            results.Targets.All(Rules.ChartTargets.Contains) ? [] : [.. results.ByHeading.Select(ByTarget)]
        );

    private static IEnumerable<ForecastEvaluation[]> Across(ForecastEvaluation[] evaluations, string target) =>
        EvaluationExhibits.Across(evaluations.Where(evaluation => evaluation.Target == target), MostAcross);

    private static Entry Ratio(ForecastEvaluation evaluation, string name)
    {
        int method = Array.IndexOf(evaluation.Methods, name);
        return method < 0
            ? Figures.Absent
            : new Entry(
                Figures.Fixed(evaluation.Relative[method], evaluation.Decimals),
                evaluation.Beats(method),
                IsBest: evaluation.IsBest(method),
                IsInSet: evaluation.IsInSet(method)
            );
    }

    private static Entry NaiveRatio(ForecastEvaluation evaluation, RankedMethod naive) =>
        Figures.Fixed(evaluation.NaiveNamed(naive.Naive!)?.Relative, evaluation.Decimals);

    private static Entry BenchmarkScore(ForecastEvaluation evaluation) =>
        evaluation.Benchmark is >= 0 and int benchmark
            ? Figures.Significant(evaluation.Score(benchmark))
            : Figures.Absent;

    private Exhibit ByHorizon(ForecastEvaluation[] evaluations)
    {
        string target = evaluations[0].Target;
        IEnumerable<string> headings = evaluations.Select(evaluation => evaluation.Heading);
        return ByMethod($"accuracy {target}", $"{target}: {results.RelativeScore}", headings, evaluations);
    }

    private Exhibit R2(ForecastEvaluation[] evaluations)
    {
        string target = evaluations[0].Target;
        return new Exhibit(
            $"{target}: out-of-sample R² against {results.Benchmark}, in percent",
            ["method", .. evaluations.Select(evaluation => evaluation.Heading)],
            [.. MethodRanking.Shown(evaluations).Select(Row)]
        )
        {
            Name = $"r2 {target}",
            Note = $"Stars are for the Clark–West test, where a method nests {results.Benchmark}: {Figures.StarsKey}.",
        };

        Entry[] Row(string name) => [name, .. evaluations.Select(one => Cell(one, Array.IndexOf(one.Methods, name)))];

        static Entry Cell(ForecastEvaluation one, int method) =>
            new(
                Figures.Fixed(100 * one.Accuracy[method].OutOfSampleR2, 2),
                one.Result(ClarkWestTest.Key, method)?.Test.PValue
            );
    }

    private Exhibit ByPeriod(ForecastEvaluation whole)
    {
        List<string> headings = ["all"];
        List<ForecastEvaluation> columns = [whole];
        for (int k = 0; k < Rules.Periods.Length; k++)
        {
            if (EvaluationExhibits.In(results.ByPeriod[k], whole) is not { } part)
                continue;
            headings.Add(Rules.Periods[k].Label);
            columns.Add(part);
        }

        string title = $"{Wording.Subject(whole, Rules)}: {results.RelativeScore}, by period";
        return ByMethod(Wording.File("periods", whole), title, headings, [.. columns]);
    }

    private Exhibit ByMethod(string name, string title, IEnumerable<string> headings, ForecastEvaluation[] columns)
    {
        IEnumerable<Entry[]> methods = MethodRanking
            .Shown(columns)
            .Select(method => Row(method, one => Ratio(one, method)));
        Entry[][] footers =
        [
            .. MethodRanking.Naive(columns).Select(naive => Row(naive.Name, one => NaiveRatio(one, naive))),
            Row($"{Rules.Score} of {results.Benchmark}", BenchmarkScore),
            Row("forecasts", one => $"{one.Scored.Max()}"),
        ];
        return new Exhibit(title, ["method", .. headings], [.. methods, .. footers])
        {
            Name = name,
            Note = Key + MethodRanking.Omission(columns),
            Footers = footers.Length,
        };

        Entry[] Row(string label, Func<ForecastEvaluation, Entry> cell) => [label, .. columns.Select(cell)];
    }

    private Section ByTarget(IEnumerable<ForecastEvaluation> alike)
    {
        ForecastEvaluation[] evaluations = [.. alike];
        ForecastSet first = evaluations[0].ForecastSet;
        string[] methods = MethodRanking.Shown(evaluations);
        RankedMethod[] naive = [.. MethodRanking.Naive(evaluations).Where(one => !methods.Contains(one.Naive))];
        int rows = Math.Max(FewestRows, MostRows / results.ByHeading.Length);
        string cut =
            evaluations.Length > rows
                ? $" These are the first {rows} targets; accuracy.csv has all {evaluations.Length}."
                : "";
        var table = new Exhibit(
            $"{results.RelativeScore}, {Wording.When(first, Rules)}",
            ["target", $"{Rules.Score} of {results.Benchmark}", .. methods, .. naive.Select(one => one.Name)],
            [.. evaluations.Take(rows).Select(Row)]
        )
        {
            Name = $"every target {Wording.Suffix(first)}",
            Note = Key + cut + MethodRanking.Omission(evaluations),
        };
        return new Section(Wording.When(first, Rules), [table]) { IsFolded = true };

        Entry[] Row(ForecastEvaluation one) =>
            [
                one.Target,
                BenchmarkScore(one),
                .. methods.Select(method => Ratio(one, method)),
                .. naive.Select(benchmark => NaiveRatio(one, benchmark)),
            ];
    }
}
