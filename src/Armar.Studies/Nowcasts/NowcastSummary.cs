using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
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
            return Output([Tables.Path(), Tables.NewsTable()], live.Exhibits(), [], live.Build());
        }

        var scored = new ScoredPage(_study.Design, _found, results);
        return Output(results.Tables(), scored.Exhibits(), results.Warnings(), scored.Build());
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
            [.. _warnings.OnResults(_found.Results == _study.Units.Plan.Count), .. onScores, .. _warnings.OnData()],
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
