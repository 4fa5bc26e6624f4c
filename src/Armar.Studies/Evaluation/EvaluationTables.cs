using Armar.Studies.Backtests;
using Armar.Studies.Documents;

namespace Armar.Studies.Evaluation;

/// <summary>An evaluation's CSV files. Where the sets have labels, each has a further, last column.</summary>
internal sealed class EvaluationTables(EvaluationResults results)
{
    public const string IntervalsFile = "intervals.csv";
    public const string BenchmarksFile = "benchmarks.csv";
    public const string NaiveForecastsFile = "naive-forecasts.csv";

    private const string AccuracyColumns = "target,horizon,method,forecasts,rmsfe,mae,relative_rmsfe,mean_selected";
    private const string TestColumns = "target,horizon,method,against,test,statistic,p_value,note";

    private string LabelColumn =>
        results.Evaluations is [{ ForecastSet.Label: { } label }, ..] ? $",{label.Column}" : "";

    /// <summary>Sub-periods have files of their own, so that the main ones keep one row for each method.</summary>
    public IEnumerable<CsvTable> AccuracyAndTests() =>
        [
            Whole("accuracy.csv", $"{AccuracyColumns},failed,bias,mase", evaluation =>
                evaluation.Accuracy.Select(Cell[] (row) => [.. Cells(row), row.Failed, row.Bias, row.Mase])
            ),
            Whole("tests.csv", TestColumns, TestRows),
            ByPeriod("accuracy-periods.csv", $"{AccuracyColumns},bias,mase", evaluation =>
                evaluation.Accuracy.Select(Cell[] (row) => [.. Cells(row), row.Bias, row.Mase])
            ),
            ByPeriod("tests-periods.csv", TestColumns, TestRows),
        ];

    public CsvTable Intervals() =>
        Whole(
            IntervalsFile,
            "target,horizon,method,level,intervals,coverage,mean_width,interval_score,crps,coverage_p_value",
            evaluation => evaluation.Coverage.Select(Cells)
        );

    public CsvTable Benchmarks() =>
        Whole(BenchmarksFile, "target,horizon,benchmark,forecasts,rmsfe,relative_rmsfe", evaluation =>
            evaluation.BenchmarkRows.Select(Cells)
        );

    private static IEnumerable<Cell[]> TestRows(ForecastEvaluation evaluation) => evaluation.Tests().Select(Cells);

    private static Cell[] Cells(AccuracyRow r) =>
        [r.Target, r.Horizon, r.Method, r.Forecasts, r.Rmsfe, r.Mae, r.RelativeRmsfe, r.MeanSelected];

    private static Cell[] Cells(TestRow r) =>
        [r.Target, r.Horizon, r.Method, r.Against, r.Test, r.Statistic, r.PValue, r.Note];

    private static Cell[] Cells(CoverageRow r) =>
        [r.Target, r.Horizon, r.Method, r.Level, r.Intervals, r.Coverage, r.MeanWidth, r.Score, r.Crps, r.PValue];

    private static Cell[] Cells(BenchmarkRow r) =>
        [r.Target, r.Horizon, r.Benchmark, r.Forecasts, r.Rmsfe, r.RelativeRmsfe];

    private static IEnumerable<Cell[]> Labelled(
        ForecastEvaluation[] evaluations,
        Func<ForecastEvaluation, IEnumerable<Cell[]>> rows
    ) =>
        evaluations.SelectMany(rows, Cell[] (evaluation, row) =>
            evaluation.ForecastSet.Label is { } label ? [.. row, label.Value] : row
        );

    private CsvTable Whole(string file, string columns, Func<ForecastEvaluation, IEnumerable<Cell[]>> rows) =>
        new(file, columns + LabelColumn, Labelled(results.Evaluations, rows));

    private CsvTable ByPeriod(string file, string columns, Func<ForecastEvaluation, IEnumerable<Cell[]>> rows) =>
        new(
            file,
            $"period,{columns}{LabelColumn}",
            results.ByPeriod.SelectMany(
                (evaluations, k) =>
                    Labelled(evaluations, rows).Select(Cell[] (row) => [results.Rules.Periods[k].Name, .. row])
            )
        );
}
