using Armar.Numerics.Evaluation;
using Armar.Studies.Pages;
using Armar.Studies.Reports;

namespace Armar.Studies.Judging;

/// <summary>The report's tables of scores and tests.</summary>
internal sealed class AccuracyTables(Judgement judgement)
{
    private const int MostHorizonsAcross = 6, MostRows = 300;

    private JudgingRules Rules => judgement.Rules;

    private string Relative => $"{Rules.Score} relative to {judgement.Benchmark}";

    private string Key => $"Below one is better than {judgement.Benchmark}. The best is in bold, and † marks the {Rules.Confidence}% model confidence set. "
        + $"Stars are for the one-sided Diebold–Mariano test against {judgement.Benchmark}: {Entry.StarsKey}.";

    public Section Accuracy()
    {
        List<Block> blocks = [];
        if (judgement.Verdicts.Length > judgement.Charted.Length)
        {
            blocks.Add(new Paragraph($"The tests and charts below are for {Figures.Some(Rules.ChartTargets)} at h = {string.Join(", ", Rules.ChartHorizons)}. "
                + "--chart-targets and --chart-horizons choose others, and recompute no forecast."));
        }

        foreach (string target in Rules.ChartTargets)
        {
            blocks.AddRange(VerdictExhibits.Across(judgement.Verdicts.Where(verdict => verdict.Contest.Target == target), MostHorizonsAcross).Select(across => ByMethod(
                $"accuracy {target}", $"{target}: {Relative}", [.. across.Select(verdict => ($"h = {verdict.Contest.Horizon}", verdict))])));
        }

        blocks.AddRange(judgement.Charted.Where(verdict => verdict.Methods.Length > 2 && verdict.Methods.Contains(VerdictExhibits.Proposal) && judgement.Benchmark != VerdictExhibits.Proposal)
            .GroupBy(verdict => verdict.Contest.Target).SelectMany(target => VerdictExhibits.Across(target, MostHorizonsAcross)).Select(Pairs));
        foreach (Verdict whole in judgement.ByPeriod.Length == 0 ? [] : judgement.Charted)
        {
            List<(string, Verdict)> columns = [("all", whole)];
            for (int k = 0; k < Rules.Periods.Length; k++)
                columns.AddRange(VerdictExhibits.In(judgement.ByPeriod[k], whole) is { } part ? [(Rules.Periods[k].Label, part)] : []);
            blocks.Add(ByMethod(Wording.File("periods", whole), $"{Wording.Subject(whole, Rules)}: {Relative}, by period", [.. columns]));
        }

        return new Section("Accuracy", blocks);
    }

    public Section Tests()
    {
        Verdict[] contested = Array.FindAll(judgement.Charted, verdict => verdict.Methods.Length > 1);
        return new Section("Tests", contested.Length == 0 ? [] :
        [
            new Paragraph("What a small p-value says of a method:"),
            new FactList(
            [
                (TestName("dm"), $"It is more accurate than {judgement.Benchmark}."),
                (TestName("cw"), "Its further predictors carry information, though estimating them may cost more than they bring."),
                (TestName("gw"), $"One could have told in advance whether it or {judgement.Benchmark} would do better."),
                (TestName("gr"), $"At some time, it or {judgement.Benchmark} was ahead."),
                (TestName("mcs"), "It is not the best. Erratic errors can keep a poor method in the set, and overlapping forecasts make the set too small."),
            ]),
            .. contested.Select(PValues),
        ]);
    }

    /// <summary>A folded table for each horizon, unless every target has its own table already.</summary>
    public Section EveryTarget() => new("Every target", judgement.Targets.All(Rules.ChartTargets.Contains) ? [] :
    [
        .. judgement.Verdicts.GroupBy(verdict => verdict.Contest.Horizon).OrderBy(horizon => horizon.Key)
            .Select(horizon => new Section(Wording.Ahead(horizon.Key, Rules), [ByTarget(horizon.Key, [.. horizon])]) { IsFolded = true }),
    ]);

    private static Entry Ratio(Verdict verdict, int method) => method < 0 ? Figures.Absent
        : new Entry(Figures.Fixed(verdict.Relative[method], 2), verdict.Beats(method), IsBest: verdict.IsBest(method), IsInSet: verdict.IsInSet(method));

    private static Entry BenchmarkScore(Verdict verdict) => Figures.Significant(verdict.Contest.Benchmark < 0 ? null : verdict.Score(verdict.Contest.Benchmark));

    private static Entry Probability(AccuracyTest? test) => new(Wording.PValue(test?.PValue), test?.PValue);

    private PageTable ByMethod(string name, string title, (string Heading, Verdict Verdict)[] columns) => new(
        name,
        title,
        ["method", .. columns.Select(column => column.Heading)],
        [
            .. columns[0].Verdict.Methods.Select(Entry[] (method, k) => [method, .. columns.Select(column => Ratio(column.Verdict, k))]),
            [$"{Rules.Score} of {judgement.Benchmark}", .. columns.Select(column => BenchmarkScore(column.Verdict))],
            ["forecasts", .. columns.Select(column => new Entry($"{column.Verdict.Accuracy.Max(row => row.Forecasts)}"))],
        ])
    {
        Note = Key,
        Footers = 2,
    };

    private PageTable ByTarget(int horizon, Verdict[] verdicts) => new(
        $"every target h{horizon}",
        $"{Relative}, {Wording.Ahead(horizon, Rules)}",
        ["target", $"{Rules.Score} of {judgement.Benchmark}", .. judgement.Methods],
        [.. verdicts.Take(MostRows).Select(Entry[] (v) => [v.Contest.Target, BenchmarkScore(v), .. judgement.Methods.Select(method => Ratio(v, Array.IndexOf(v.Methods, method)))])])
    {
        Note = verdicts.Length > MostRows ? $"{Key} These are the first {MostRows} targets; accuracy.csv has all {verdicts.Length}." : Key,
    };

    private PageTable PValues(Verdict verdict)
    {
        bool isCounted = verdict.Accuracy.Any(row => row.MeanSelected > 0);
        IEnumerable<string> remarks = verdict.Tests().Where(test => test.Note.Length > 0 && (test.Test != "dm" || test.Against == judgement.Benchmark))
            .GroupBy(test => (test.Test, test.Note), test => test.Method)
            .GroupBy(alike => (alike.Key.Note, Methods: Figures.Some([.. alike], 3)), alike => TestName(alike.Key.Test))
            .Select(tests => $" {Wording.List([.. tests])} for {tests.Key.Methods}: {tests.Key.Note.Replace("undefined:", "undefined, as", StringComparison.Ordinal)}.");
        return new PageTable(
            Wording.File("tests", verdict),
            $"{Wording.Subject(verdict, Rules)}: scores and p-values",
            ["method", "RMSFE", "MAE", .. isCounted ? ["predictors"] : Array.Empty<string>(), TestName("dm"), TestName("cw"), TestName("gw"), TestName("gr"), "p-value"],
            [
                .. verdict.Ranking.Union(Enumerable.Range(0, verdict.Methods.Length)).Select(Entry[] (method) =>
                [
                    verdict.Methods[method],
                    new(Figures.Significant(verdict.Accuracy[method].Rmsfe), IsBest: Rules.Loss == Loss.Squared && verdict.IsBest(method)),
                    new(Figures.Significant(verdict.Accuracy[method].Mae), IsBest: Rules.Loss == Loss.Absolute && verdict.IsBest(method)),
                    .. isCounted ? [Figures.Fixed(verdict.Accuracy[method].MeanSelected, 1)] : Array.Empty<Entry>(),
                    new(Wording.PValue(verdict.Beats(method)), verdict.Beats(method)),
                    Probability(verdict.Challenges[method]?.ClarkWest),
                    Probability(verdict.Challenges[method]?.GiacominiWhite),
                    Probability(verdict.Challenges[method]?.Fluctuation.Test),
                    new(Wording.PValue(verdict.ConfidenceSet[method].PValue), IsInSet: verdict.IsInSet(method)),
                ]),
            ])
        {
            Spans = [("on average", isCounted ? 3 : 2), ($"p-value against {judgement.Benchmark}", 4), (TestName("mcs"), 1)],
            Note = $"{Entry.StarsKey}; † in the {Rules.Confidence}% set. Clark–West is only for methods that nest {judgement.Benchmark}.{string.Concat(remarks)}",
        };
    }

    private static string TestName(string test) => test switch { "dm" => "Diebold–Mariano", "cw" => "Clark–West", "gw" => "Giacomini–White", "gr" => "Fluctuation", _ => "Confidence set" };

    private PageTable Pairs(Verdict[] verdicts) => new(
        $"pairs {verdicts[0].Contest.Target}",
        $"{verdicts[0].Contest.Target}: {Rules.Score} of {VerdictExhibits.Proposal} relative to each other method",
        ["against", .. verdicts.Select(verdict => $"h = {verdict.Contest.Horizon}")],
        [
            .. VerdictExhibits.PapersPairs(verdicts[0]).Where(pair => verdicts[0].Methods[pair.First] == VerdictExhibits.Proposal).Select(Entry[] (pair) =>
                [verdicts[0].Methods[pair.Second], .. verdicts.Select(v => new Entry(Figures.Fixed(v.Ratio(pair.First, pair.Second), 2), v.DieboldMariano[pair.First][pair.Second].PValue))]),
        ])
    {
        Note = $"One-sided Diebold–Mariano test that {VerdictExhibits.Proposal} is the more accurate: {Entry.StarsKey}. tests.csv has every pair.",
    };
}
