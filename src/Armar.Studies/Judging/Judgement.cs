using Armar.Studies.Backtests;
using Armar.Studies.Reports;

namespace Armar.Studies.Judging;

/// <summary>The verdicts on a study's contests, over all their dates and over each sub-period, and the files that hold them.</summary>
internal sealed class Judgement
{
    private const string AccuracyColumns = "target,horizon,method,forecasts,rmsfe,mae,relative_rmsfe,mean_selected";
    private const string TestColumns = "target,horizon,method,against,test,statistic,p_value,note";

    /// <summary>With fewer forecasts than this, or than a few horizons' worth, tests have little power.</summary>
    private const int FewForecasts = 30;

    public Judgement(IEnumerable<Contest> contests, JudgingRules rules)
    {
        Rules = rules;
        var judge = new Judge(rules);
        Contest[] scored = [.. contests.Select(rules.Scored)];
        Verdicts = [.. scored.Where(contest => !contest.IsEmpty).Select(judge.Decide)];
        ByPeriod = Array.ConvertAll(rules.Periods, Verdict[] (period) =>
            [.. scored.Select(contest => contest.Within(row => period.Covers(rules.Timeline, row))).Where(contest => contest.HasScores).Select(judge.Decide)]);
    }

    public static IEnumerable<string> Files => ["accuracy.csv", "tests.csv", "accuracy-periods.csv", "tests-periods.csv"];

    public JudgingRules Rules { get; }

    public Verdict[] Verdicts { get; }

    /// <summary>In the order of the rules' sub-periods.</summary>
    public Verdict[][] ByPeriod { get; }

    /// <summary>Those that the report shows in detail.</summary>
    public Verdict[] Charted => field ??= Array.FindAll(Verdicts, verdict => verdict.Common.Length > 0 && Rules.IsCharted(verdict.Contest.Target, verdict.Contest.Horizon));

    public string[] Targets => field ??= [.. Verdicts.Select(verdict => verdict.Contest.Target).Distinct()];

    public int[] Horizons => field ??= [.. Verdicts.Select(verdict => verdict.Contest.Horizon).Distinct().Order()];

    public string[] Methods => field ??= [.. Verdicts.SelectMany(verdict => verdict.Methods).Distinct()];

    /// <summary>Only to be read if there are verdicts.</summary>
    public string Benchmark => Verdicts[0].Contest.BenchmarkName;

    public IReadOnlyList<AccuracyRow> Accuracy => field ??= [.. Verdicts.SelectMany(verdict => verdict.Accuracy)];

    public IEnumerable<TestRow> Tests => Verdicts.SelectMany(verdict => verdict.Tests());

    /// <summary>Sub-periods have files of their own, so that the main ones keep one row for each target, horizon and method.</summary>
    public IEnumerable<Table> Tables() =>
    [
        new("accuracy.csv", $"{AccuracyColumns},failed", Accuracy.Select(Cell[] (row) => [.. Cells(row), row.Failed])),
        new("tests.csv", TestColumns, Tests.Select(Cells)),
        new("accuracy-periods.csv", $"period,{AccuracyColumns}", InPeriods(verdict => verdict.Accuracy.Select(Cells))),
        new("tests-periods.csv", $"period,{TestColumns}", InPeriods(verdict => verdict.Tests().Select(Cells))),
    ];

    public IEnumerable<string> Warnings()
    {
        string[] few = [.. Few(Verdicts, ""), .. ByPeriod.SelectMany((verdicts, k) => Few(verdicts, $" ({Rules.Periods[k].Label})"))];
        if (few.Length > 0)
            yield return $"There are too few forecasts for a reliable test: {Figures.Some(few, 3)}.";
    }

    private static IEnumerable<string> Few(Verdict[] verdicts, string when) => verdicts
        .SelectMany(verdict => verdict.Accuracy.Where(row => row.Forecasts > 0 && row.Forecasts < Math.Max(FewForecasts, 3 * verdict.Contest.Overlap)))
        .Select(row => $"{row.Target} has {row.Forecasts} at h = {row.Horizon}{when}").Distinct();

    private static Cell[] Cells(AccuracyRow r) => [r.Target, r.Horizon, r.Method, r.Forecasts, r.Rmsfe, r.Mae, r.RelativeRmsfe, r.MeanSelected];

    private static Cell[] Cells(TestRow r) => [r.Target, r.Horizon, r.Method, r.Against, r.Test, r.Statistic, r.PValue, r.Note];

    private IEnumerable<Cell[]> InPeriods(Func<Verdict, IEnumerable<Cell[]>> rows) =>
        ByPeriod.SelectMany((verdicts, k) => verdicts.SelectMany(rows).Select(Cell[] (row) => [Rules.Periods[k].Name, .. row]));
}
