using Armar.Numerics.Evaluation;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation.Significance;

namespace Armar.Studies.Evaluation.Pages;

/// <summary>The report's tables of scores and p-values, with a column for each test.</summary>
internal sealed class TestTables(EvaluationResults results)
{
    private EvaluationRules Rules => results.Rules;

    public Section Build()
    {
        ForecastEvaluation[] compared = Array.FindAll(results.Charted, evaluation => evaluation.Methods.Length > 1);
        var meanings = new FactList([
            .. results.TestKinds.Select(test => (test.Title, test.Meaning(results.Benchmark))),
        ]);
        Block[] blocks =
        [
            new Paragraph("What a small p-value says of a method:"),
            meanings,
            .. compared.Select(PValues),
        ];
        return new Section("Tests", compared.Length == 0 ? [] : blocks);
    }

    private static Entry PValue(ForecastEvaluation evaluation, ForecastTest test, int method)
    {
        double? pValue = evaluation.Result(test.Name, method)?.StarsPValue;
        return test is ConfidenceSetTest
            ? new Entry(Wording.PValue(pValue), IsInSet: evaluation.IsInSet(method))
            : new Entry(Wording.PValue(pValue), pValue);
    }

    private Exhibit PValues(ForecastEvaluation evaluation)
    {
        string[] shown = MethodRanking.Shown([evaluation]);
        int[] methods =
        [
            .. evaluation
                .Ranking.Union(Enumerable.Range(0, evaluation.Methods.Length))
                .Where(method => shown.Contains(evaluation.Methods[method])),
        ];
        AccuracyRow[] rows = evaluation.Accuracy;
        List<(string Heading, Func<int, string> Text, Loss? Loss)> scores =
        [
            ("RMSFE", method => Figures.Significant(rows[method].Rmsfe), Loss.Squared),
            ("MAE", method => Figures.Significant(rows[method].Mae), Loss.Absolute),
            ("MASE", method => Figures.Fixed(rows[method].Mase, 2), null),
            ("bias", method => Figures.Significant(rows[method].Bias, 2), null),
        ];
        if (Rules.Loss == Loss.Pinball)
            scores.Insert(0, ("pinball", method => Figures.Significant(evaluation.Score(method)), Loss.Pinball));
        if (rows.Any(row => row.MeanSelected > 0))
            scores.Add(("predictors", method => Figures.Fixed(rows[method].MeanSelected, 1), null));

        return new Exhibit(
            $"{Wording.Subject(evaluation, Rules)}: scores and p-values",
            ["method", .. scores.Select(score => score.Heading), .. results.TestKinds.Select(test => test.Title)],
            [.. methods.Select(Row)]
        )
        {
            Name = Wording.File("tests", evaluation),
            Spans = [("on average", scores.Count), ("p-value", results.TestKinds.Count)],
            Note =
                $"{Figures.StarsKey}; † in the {Rules.Confidence}% set.{MethodRanking.Omission([evaluation])}"
                + string.Concat(Remarks(evaluation, methods)),
        };

        Entry[] Row(int method) =>
            [
                evaluation.Methods[method],
                .. scores.Select(score => new Entry(
                    score.Text(method),
                    IsBest: score.Loss == Rules.Loss && evaluation.IsBest(method)
                )),
                .. results.TestKinds.Select(test => PValue(evaluation, test, method)),
            ];
    }

    /// <summary>The tests' notes, with alike ones joined.</summary>
    private IEnumerable<string> Remarks(ForecastEvaluation evaluation, int[] methods)
    {
        var noted =
            from test in results.TestKinds
            from method in methods
            let note = evaluation.Result(test.Name, method)?.Test.Note
            where note?.Length > 0
            group evaluation.Methods[method] by (test.Title, Note: note);
        return from alike in noted
            group alike.Key.Title by (alike.Key.Note, Methods: Figures.Some([.. alike], 3)) into tests
            let note = tests.Key.Note.Replace("undefined:", "undefined, as", StringComparison.Ordinal)
            select $" {Wording.List([.. tests])} for {tests.Key.Methods}: {note}.";
    }
}
