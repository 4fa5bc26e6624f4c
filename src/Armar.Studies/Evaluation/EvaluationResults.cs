using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Studies.Evaluation;

/// <summary>The evaluations on a study's forecast sets, over all their dates and over each sub-period, and the files that hold them.</summary>
internal sealed class EvaluationResults
{
    private const string AccuracyColumns = "target,horizon,method,forecasts,rmsfe,mae,relative_rmsfe,mean_selected";
    private const string TestColumns = "target,horizon,method,against,test,statistic,p_value,note";

    /// <summary>With fewer forecasts than this, or than a few horizons' worth, tests have little power.</summary>
    private const int FewForecasts = 30;

    public EvaluationResults(IEnumerable<ForecastSet> forecastSets, EvaluationRules rules)
    {
        Rules = rules;
        var evaluator = new Evaluator(rules);
        ForecastSet[] scored = [.. forecastSets.Select(rules.Scored)];
        Evaluations = [.. scored.Where(forecastSet => !forecastSet.IsEmpty).Select(evaluator.Evaluate)];
        ByPeriod = Array.ConvertAll(rules.Periods, ForecastEvaluation[] (period) =>
            [
                .. scored
                    .Select(forecastSet => forecastSet.Within(row => period.Covers(rules.Timeline, row)))
                    .Where(forecastSet => forecastSet.HasScores)
                    .Select(evaluator.Evaluate),
            ]
        );
    }

    public static IEnumerable<string> Files =>
        ["accuracy.csv", "tests.csv", "accuracy-periods.csv", "tests-periods.csv"];

    public EvaluationRules Rules { get; }

    public ForecastEvaluation[] Evaluations { get; }

    /// <summary>In the order of the rules' sub-periods.</summary>
    public ForecastEvaluation[][] ByPeriod { get; }

    /// <summary>Those that the report shows in detail.</summary>
    public ForecastEvaluation[] Charted =>
        field ??= Array.FindAll(Evaluations, evaluation =>
            evaluation.Common.Length > 0
            && Rules.IsCharted(evaluation.ForecastSet.Target, evaluation.ForecastSet.Horizon)
        );

    public string[] Targets =>
        field ??= [.. Evaluations.Select(evaluation => evaluation.ForecastSet.Target).Distinct()];

    public int[] Horizons =>
        field ??= [.. Evaluations.Select(evaluation => evaluation.ForecastSet.Horizon).Distinct().Order()];

    public string[] Methods => field ??= [.. Evaluations.SelectMany(evaluation => evaluation.Methods).Distinct()];

    /// <summary>Only to be read if there are evaluations.</summary>
    public string Benchmark => Evaluations[0].ForecastSet.BenchmarkName;

    public IReadOnlyList<AccuracyRow> Accuracy =>
        field ??= [.. Evaluations.SelectMany(evaluation => evaluation.Accuracy)];

    public IEnumerable<TestRow> Tests => Evaluations.SelectMany(evaluation => evaluation.Tests());

    /// <summary>Sub-periods have files of their own, so that the main ones keep one row for each target, horizon and method.</summary>
    public IEnumerable<CsvTable> Tables() =>
        [
            new(
                "accuracy.csv",
                $"{AccuracyColumns},failed",
                Accuracy.Select(Cell[] (row) => [.. Cells(row), row.Failed])
            ),
            new("tests.csv", TestColumns, Tests.Select(Cells)),
            new(
                "accuracy-periods.csv",
                $"period,{AccuracyColumns}",
                InPeriods(evaluation => evaluation.Accuracy.Select(Cells))
            ),
            new(
                "tests-periods.csv",
                $"period,{TestColumns}",
                InPeriods(evaluation => evaluation.Tests().Select(Cells))
            ),
        ];

    public IEnumerable<string> Warnings()
    {
        string[] few =
        [
            .. Few(Evaluations, ""),
            .. ByPeriod.SelectMany((evaluations, k) => Few(evaluations, $" ({Rules.Periods[k].Label})")),
        ];
        if (few.Length > 0)
            yield return $"There are too few forecasts for a reliable test: {Figures.Some(few, 3)}.";
    }

    private static IEnumerable<string> Few(ForecastEvaluation[] evaluations, string when) =>
        evaluations
            .SelectMany(evaluation =>
                evaluation.Accuracy.Where(row =>
                    row.Forecasts > 0 && row.Forecasts < Math.Max(FewForecasts, 3 * evaluation.ForecastSet.Overlap)
                )
            )
            .Select(row => $"{row.Target} has {row.Forecasts} at h = {row.Horizon}{when}")
            .Distinct();

    private static Cell[] Cells(AccuracyRow r) =>
        [r.Target, r.Horizon, r.Method, r.Forecasts, r.Rmsfe, r.Mae, r.RelativeRmsfe, r.MeanSelected];

    private static Cell[] Cells(TestRow r) =>
        [r.Target, r.Horizon, r.Method, r.Against, r.Test, r.Statistic, r.PValue, r.Note];

    private IEnumerable<Cell[]> InPeriods(Func<ForecastEvaluation, IEnumerable<Cell[]>> rows) =>
        ByPeriod.SelectMany(
            (evaluations, k) => evaluations.SelectMany(rows).Select(Cell[] (row) => [Rules.Periods[k].Name, .. row])
        );
}
