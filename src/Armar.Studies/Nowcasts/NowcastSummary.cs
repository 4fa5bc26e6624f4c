using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Evaluation.Pages;
using Armar.Studies.Origins.Results;
using Armar.Studies.Runs;

namespace Armar.Studies.Nowcasts;

/// <summary>Folds a nowcast's results into its tables.</summary>
internal sealed class NowcastSummary : ISummary
{
    private readonly NowcastStudy _study;
    private readonly NowcastAggregator _found;
    private readonly NowcastWarnings _warnings;

    public NowcastSummary(NowcastStudy study)
    {
        _study = study;
        _found = new NowcastAggregator(study.Design, study.Units);
        Tables = new NowcastTables(study.Design, _found, study.Groups);
        _warnings = new NowcastWarnings(study.Design, _found, Tables);
    }

    public NowcastTables Tables { get; }

    /// <summary>Null for a nowcast from today's data, which has no outcome yet.</summary>
    public EvaluationResults? Evaluation =>
        field ??= _study.Rules is { } rules
            ? new EvaluationResults(_found.Histories.Select(one => one.Set), rules)
            : null;

    private bool IsWhole => _found.Results == _study.Units.Plan.Count;

    public static IEnumerable<string> Files(bool isLive) =>
        [
            SetForecast.File,
            .. isLive ? [NowcastTables.PathFile, NowcastTables.NewsFile] : EvaluationTables.Files,
            .. DataTables.Files,
            FailedFit.File,
        ];

    public void Add(byte[] result) => _found.Add(result);

    public StudyOutput Conclude()
    {
        _found.Finish();
        if (Evaluation is not { } results)
        {
            var live = new LivePage(_study.Design, _found, _study.Groups, _study.Units.Earlier.Month);
            Page page = live.Build(new SeriesGlossary(_study.Design, _study.Definition.Descriptions));
            return Output([Tables.Path(), Tables.NewsTable()], live.Exhibits(), [], page).Covering(Targets());
        }

        var scored = new ScoredPage(_study.Design, _found, results);
        return Output(results.Tables(), scored.Exhibits(), results.Warnings(), scored.Build())
            .Covering(Targets(), Conclusion.Unevenness(results));
    }

    private TargetTally Targets() =>
        TargetCauses.Tally(
            _study.Design,
            Evaluation is null ? "nowcast" : "scored",
            Evaluation?.ScoredTargets ?? Tables.Rows.Select(row => row.Target),
            Tables.Failures.Select(failure => failure.Fit.Target),
            WhyNoResult
        );

    private TargetCause WhyNoResult(int target)
    {
        NowcastDesign design = _study.Design;
        if (Evaluation?.LeftOutTargets.Contains(design.Series[target].Name) is true)
            return TargetCause.LeftOut;
        if (Array.Find(design.Schedule.Cases, one => one.Target == target) is not { } first)
            return new TargetCause("published", "already published at every as-of");
        if (!design.IsLive && design.Panel.Series[target].Levels.Last < first.First)
            return new TargetCause("ended", "that ended before the first date", "Try an earlier --first-date.");
        return IsWhole
            ? new TargetCause("too-short", "with too few values since the start or the last long gap")
            : TargetCauses.NotComputed;
    }

    private StudyOutput Output(
        IEnumerable<Table> tables,
        IEnumerable<Exhibit> exhibits,
        IEnumerable<Warning> onScores,
        Page page
    ) =>
        new(
            [Tables.Forecasts(), .. tables, .. Tables.OnData()],
            [.. exhibits],
            [("forecasts", Tables.Rows.Count()), ("failed_fits", Tables.Failures.Count())],
            [.. _warnings.OnResults(IsWhole), .. onScores, .. _warnings.OnData()],
            _warnings.Failure()
        )
        {
            NextStep = _study.Design.IsLive ? "Next:   add --as-of=-2,-1,0 to score such nowcasts in the past" : null,
            Page = page with
            {
                Subtitle = _study.Design.Targets is [int only] ? _study.Design.Panel.Series[only].Description : "",
                Command = RunReport.OnData("nowcast study.toml FILE..."),
            },
        };
}
