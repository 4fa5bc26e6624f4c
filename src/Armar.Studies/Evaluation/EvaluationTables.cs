using Armar.Studies.Backtests;
using Armar.Studies.Documents;

namespace Armar.Studies.Evaluation;

/// <summary>An evaluation's CSV files. Where the sets have labels, each has a further column.</summary>
internal sealed class EvaluationTables(EvaluationResults results)
{
    public const string IntervalsFile = "intervals.csv";
    public const string BenchmarksFile = "benchmarks.csv";
    public const string NaiveForecastsFile = "naive-forecasts.csv";

    private static readonly Columns<AccuracyRow> Scores = new Columns<AccuracyRow>()
        .Text("target", row => row.Target)
        .Whole("horizon", row => row.Horizon)
        .Text("method", row => row.Method)
        .Whole("forecasts", row => row.Forecasts)
        .Number("rmsfe", row => row.Rmsfe)
        .Number("mae", row => row.Mae)
        .Number("relative_rmsfe", row => row.RelativeRmsfe)
        .Number("mean_selected", row => row.MeanSelected);

    private static readonly Columns<TestRow> Tests = new Columns<TestRow>()
        .Text("target", row => row.Target)
        .Whole("horizon", row => row.Horizon)
        .Text("method", row => row.Method)
        .Text("against", row => row.Against)
        .Text("test", row => row.Test)
        .Number("statistic", row => row.Statistic)
        .Number("p_value", row => row.PValue)
        .Text("note", row => row.Note);

    /// <summary>It came after a nowcast's as_of was released as the last column.</summary>
    private static readonly Columns<TestRow> Stars = new Columns<TestRow>().Number("stars_p_value", row =>
        row.StarsPValue
    );

    private static readonly Columns<CoverageRow> Coverage = new Columns<CoverageRow>()
        .Text("target", row => row.Target)
        .Whole("horizon", row => row.Horizon)
        .Text("method", row => row.Method)
        .Number("level", row => row.Level)
        .Whole("intervals", row => row.Intervals)
        .Number("coverage", row => row.Coverage)
        .Number("mean_width", row => row.MeanWidth)
        .Number("interval_score", row => row.Score)
        .Number("crps", row => row.Crps)
        .Number("coverage_p_value", row => row.PValue);

    /// <summary>It too came after as_of.</summary>
    private static readonly Columns<CoverageRow> Pinball = new Columns<CoverageRow>().Number("pinball", row =>
        row.Pinball
    );

    /// <summary>So did this.</summary>
    private static readonly Columns<AccuracyRow> R2 = new Columns<AccuracyRow>().Number("r2_oos", row =>
        row.OutOfSampleR2
    );

    private static readonly Columns<BenchmarkRow> Benchmarks = new Columns<BenchmarkRow>()
        .Text("target", row => row.Target)
        .Whole("horizon", row => row.Horizon)
        .Text("benchmark", row => row.Benchmark)
        .Whole("forecasts", row => row.Forecasts)
        .Number("rmsfe", row => row.Rmsfe)
        .Number("relative_rmsfe", row => row.RelativeRmsfe);

    public static IEnumerable<string> Files =>
        [IntervalsFile, BenchmarksFile, "accuracy.csv", "tests.csv", "accuracy-periods.csv", "tests-periods.csv"];

    /// <summary>Sub-periods have separate files, so that the main ones keep one row for each method.</summary>
    public IEnumerable<Table> All() =>
        [
            Whole("accuracy.csv", WithBiasAndMase(Scores.Whole("failed", row => row.Failed)), one => one.Accuracy, R2),
            Whole("tests.csv", Tests, one => one.Tests(), Stars),
            ByPeriod("accuracy-periods.csv", WithBiasAndMase(Scores), one => one.Accuracy, R2),
            ByPeriod("tests-periods.csv", Tests, one => one.Tests(), Stars),
            Whole(IntervalsFile, Coverage, one => one.Coverage, Pinball),
            Whole(BenchmarksFile, Benchmarks, one => one.BenchmarkRows),
        ];

    private static Columns<AccuracyRow> WithBiasAndMase(Columns<AccuracyRow> columns) =>
        columns.Number("bias", row => row.Bias).Number("mase", row => row.Mase);

    private Table Whole<T>(
        string file,
        Columns<T> columns,
        Func<ForecastEvaluation, IEnumerable<T>> rows,
        Columns<T>? afterLabel = null
    ) => Labelled(new Columns<Line<T>>(), columns, afterLabel).ToTable(file, Lines("", results.Evaluations, rows));

    private Table ByPeriod<T>(
        string file,
        Columns<T> columns,
        Func<ForecastEvaluation, IEnumerable<T>> rows,
        Columns<T>? afterLabel = null
    ) =>
        Labelled(new Columns<Line<T>>().Text("period", line => line.Period), columns, afterLabel)
            .ToTable(
                file,
                results.ByPeriod.SelectMany((parts, k) => Lines(results.Rules.Periods[k].Name, parts, rows))
            );

    private Columns<Line<T>> Labelled<T>(Columns<Line<T>> first, Columns<T> columns, Columns<T>? afterLabel)
    {
        Columns<Line<T>> all = first.Include(columns, line => line.Row);
        if (results.Evaluations is [{ Label: { } label }, ..])
            all = all.Whole(label.Column, line => line.Label?.Value);
        return afterLabel is null ? all : all.Include(afterLabel, line => line.Row);
    }

    private static IEnumerable<Line<T>> Lines<T>(
        string period,
        ForecastEvaluation[] evaluations,
        Func<ForecastEvaluation, IEnumerable<T>> rows
    ) => evaluations.SelectMany(rows, (evaluation, row) => new Line<T>(period, row, evaluation.Label));

    private sealed record Line<T>(string Period, T Row, SetLabel? Label);
}
