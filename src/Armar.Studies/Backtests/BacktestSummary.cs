using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Evaluation.Pages;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;
using Armar.Studies.Runs;

namespace Armar.Studies.Backtests;

/// <summary>
/// Folds a backtest's results into its tables. Results come by origin and the tables go by target, so the forecasts are
/// sorted by target first. Whatever is long goes to disk once it passes <paramref name="budget"/>, in bytes.
/// </summary>
internal sealed class BacktestSummary(
    ForecastDesign design,
    IReadOnlyList<string> groups,
    EvaluationRules rules,
    double[] probabilities,
    int units,
    long budget
) : ISummary
{
    public const long UsualBudget = 8 << 20;

    private readonly ForecastsByTarget _byTarget = new(budget / 2);
    private readonly SpillStore _store = new(budget);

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

    public AccuracyAggregator Accuracy => field ??= new(design, rules, _store);

    public QuantileTable Quantiles => field ??= new(design, probabilities, Accuracy.ForecastSets);

    public SelectionAggregator Selection => field ??= new(design, groups, rules, _store);

    public FilterAggregator Filters => field ??= new(_store);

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
        Filters.Add(stored);
        _byTarget.Add(stored);
    }

    public StudyOutput Conclude()
    {
        foreach (int[] targets in design.Targets.Chunk(2 * Environment.ProcessorCount))
        {
            (SettledTarget Target, SelectionTally[] Tallies)[] settled = FoldThreads.Map(targets, Settle);
            Accuracy.Evaluate(Array.ConvertAll(settled, one => one.Target));
            foreach ((SettledTarget target, SelectionTally[] tallies) in settled)
                Selection.Keep(target.Series, tallies);
        }

        _byTarget.Delete();
        Accuracy.Finish();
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

    private (SettledTarget, SelectionTally[]) Settle(int target)
    {
        var past = new PastForecasts(design, target, probabilities);
        SelectionCounter selection = Selection.StartCounting(target);
        foreach (OriginResult stored in _byTarget.Of(target))
        {
            foreach (StoredForecast forecast in stored.WarmUp.Concat(stored.Forecasts))
                past.Add(stored.Origin, forecast);
            selection.Add(stored);
        }

        var settled = new SettledTarget(design, rules, target, past);
        return (settled, selection.Finish(settled.Sets));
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
            FilterSection.Of(Filters.Rows),
        ];
}
