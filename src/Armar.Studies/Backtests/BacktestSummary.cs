using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Evaluation.Pages;
using Armar.Studies.Origins;
using Armar.Studies.Runs;

namespace Armar.Studies.Backtests;

/// <summary>Folds a backtest's results into its tables.</summary>
internal sealed class BacktestSummary(
    ForecastDesign design,
    IReadOnlyList<string> groups,
    EvaluationRules rules,
    int units
) : ISummary
{
    public static IEnumerable<string> Files =>
        [
            "forecasts.csv",
            .. EvaluationResults.Files,
            "selection.csv",
            "selection-groups.csv",
            ImportanceAggregator.File,
            "filters.csv",
            "gaps.csv",
            "codes.csv",
            FailedFit.File,
            EvaluationTables.IntervalsFile,
            EvaluationTables.BenchmarksFile,
            EvaluationTables.NaiveForecastsFile,
            ForecastTable.PicksFile,
        ];

    public ForecastDesign Design => design;

    /// <summary>What the series are, by name, for those that the data describes.</summary>
    public required IReadOnlyDictionary<string, string> Descriptions { get; init; }

    public AccuracyAggregator Accuracy { get; } = new(design, rules);

    public SelectionAggregator Selection { get; } = new(design, groups, rules);

    public ImportanceAggregator Importances { get; } = new(design, groups);

    public WindowAggregator Windows { get; } = new();

    /// <summary>Until every unit is in, a missing forecast says nothing about the data.</summary>
    public bool IsWhole => Accuracy.Results == units;

    public void Add(byte[] result)
    {
        OriginResult stored = OriginResult.Parser.ParseFrom(result);
        Accuracy.Add(stored);
        Selection.Add(stored);
        Importances.Add(stored);
        Windows.Add(stored);
    }

    public StudyOutput Conclude()
    {
        Accuracy.Finish();
        Selection.Finish();
        Selection.FollowPicks(Accuracy.ForecastSets);
        Windows.Finish();
        return new(
            [.. Tables(), .. Accuracy.EvaluationResults.Tables()],
            [.. BacktestExhibits.For(this), .. IntervalTables.Exhibits(Accuracy.EvaluationResults)],
            [
                ("origins", design.Origins),
                ("forecasts", Accuracy.Accuracy.Sum(row => (long)row.Forecasts)),
                ("failed_fits", Accuracy.Failures.Count),
                ("chose_last_path_point", Accuracy.ChoseLastPoint),
                ("paths_ended_early", Accuracy.PathsEndedEarly),
            ],
            [.. BacktestWarnings.For(this)],
            BacktestWarnings.Failure(this)
        )
        {
            Page = EvaluationPage.Of(Accuracy.EvaluationResults, Sections) with
            {
                Subtitle = Subtitle(),
                Command = "armar backtest study.toml --data FILE, with any options that reading the data needed",
            },
        };
    }

    private string Subtitle() => design.TargetNames is [var only] ? Descriptions.GetValueOrDefault(only, "") : "";

    private IEnumerable<Section> Sections(ForecastCharts charts) =>
        [
            new TuningSection(design, Accuracy.EvaluationResults).Build(),
            new SelectionSection(this, charts).Build(),
            Importances.Section(),
            FilterSection.Of(Windows.Filters),
        ];

    private IEnumerable<CsvTable> Tables()
    {
        var evaluation = new EvaluationTables(Accuracy.EvaluationResults);
        yield return Accuracy.ByOrigin.Table();
        yield return Accuracy.ByOrigin.NaiveTable();
        yield return Accuracy.ByOrigin.PicksTable();
        yield return evaluation.Intervals();
        yield return evaluation.Benchmarks();
        yield return new CsvTable(
            "selection.csv",
            "target,horizon,method,predictor,group,frequency",
            Selection
                .ByPredictor()
                .Select(Cell[] (r) => [r.Target, r.Horizon, r.Method, r.Predictor, r.Group, r.Frequency])
        );
        yield return new CsvTable(
            "selection-groups.csv",
            "target,horizon,method,group,frequency,mean_selected",
            Selection
                .ByGroup()
                .Select(Cell[] (r) => [r.Target, r.Horizon, r.Method, r.Group, r.Frequency, r.MeanSelected])
        );

        string[] dates = [.. Enumerable.Range(0, design.LastOrigin + 1).Select(design.Timeline.Label)];
        yield return new CsvTable(
            "filters.csv",
            "origin,series,p,q,log_likelihood,window",
            Windows.Filters.Select(
                Cell[] (r) => [dates[r.Origin], design.Series[r.Series].Name, r.P, r.Q, r.LogLikelihood, r.Window]
            )
        );
        yield return Importances.Table();
        yield return Windows.Gaps(design);
        yield return DataWarnings.Codes(design);
        yield return FailedFit.Table(Accuracy.Failures);
    }
}
