using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Evaluation.Pages;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;
using Armar.Studies.Runs;

namespace Armar.Studies.Backtests;

/// <summary>Folds a backtest's results into its tables.</summary>
internal sealed class BacktestSummary(
    ForecastDesign design,
    IReadOnlyList<string> groups,
    EvaluationRules rules,
    double[] probabilities,
    int units
) : ISummary
{
    public static IEnumerable<string> Files =>
        [
            SetForecast.File,
            .. EvaluationTables.Files,
            "selection.csv",
            "selection-groups.csv",
            ImportanceAggregator.File,
            "filters.csv",
            .. DataTables.Files,
            FailedFit.File,
            EvaluationTables.NaiveForecastsFile,
            BacktestTables.PicksFile,
            QuantileRow.File,
        ];

    public ForecastDesign Design => design;

    /// <summary>What the series are, by name, for those that the data describes.</summary>
    public required IReadOnlyDictionary<string, string> Descriptions { get; init; }

    public AccuracyAggregator Accuracy { get; } = new(design, rules, probabilities);

    public QuantileTable Quantiles => field ??= new(design, probabilities, Accuracy.ForecastSets);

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
        return new StudyOutput(
            [.. new BacktestTables(this).All()],
            [.. BacktestExhibits.For(this)],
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
                Command = RunReport.OnData("backtest study.toml --data FILE"),
            },
        }.Covering(Targets(), Conclusion.Unevenness(Accuracy.EvaluationResults));
    }

    private TargetTally Targets()
    {
        EvaluationResults results = Accuracy.EvaluationResults;
        IEnumerable<string> failed = Accuracy.Failures.Select(failure => failure.Target);
        return TargetCauses.Tally(design, "scored", results.ScoredTargets, failed, WhyNotScored);
    }

    private TargetCause WhyNotScored(int target)
    {
        int horizon = design.Horizons[0];
        if (Accuracy.EvaluationResults.LeftOutTargets.Contains(design.Series[target].Name))
            return TargetCause.LeftOut;
        if (TargetCauses.TooShort(design, target, horizon) is { } tooShort)
            return tooShort;
        if (design.Series[target].Latest.Levels.Last < design.FirstOrigin + horizon)
        {
            return new TargetCause(
                "ended",
                "that ended before the first date forecast",
                "Try an earlier --first-origin."
            );
        }
        return IsWhole ? TargetCauses.Gaps : TargetCauses.NotComputed;
    }

    private string Subtitle() => design.TargetNames is [var only] ? Descriptions.GetValueOrDefault(only, "") : "";

    private IEnumerable<Section> Sections(ForecastCharts charts) =>
        [
            new TuningSection(design, Accuracy.EvaluationResults).Build(),
            new SelectionSection(this, charts).Build(),
            Importances.Section(),
            FilterSection.Of(Windows.Filters),
        ];
}
