using Armar.Studies.Backtests;
using Armar.Studies.Runs;

namespace Armar.Studies.Nowcasts;

/// <summary>A finished nowcast's tables.</summary>
public sealed class NowcastResult : StudyResult
{
    private readonly NowcastSummary _summary;

    internal NowcastResult(NowcastSummary summary, RunOutcome outcome)
        : base(outcome) => _summary = summary;

    /// <summary>Today's nowcasts by target, date and method; or past ones by target, as-of, date and method.</summary>
    public IReadOnlyList<NowcastRow> Nowcasts => field ??= [.. _summary.Tables.Rows];

    /// <summary>What has moved today's nowcasts. Empty for past ones, and for a method that is not linear.</summary>
    public IReadOnlyList<NewsRow> News => field ??= [.. _summary.Tables.News];

    /// <summary>Each method's accuracy by target, at one as-of. Empty if that was not scored.</summary>
    public IReadOnlyList<AccuracyRow> AccuracyAt(int asOf) =>
        [
            .. from evaluation in _summary.Evaluation?.Evaluations ?? []
            where evaluation.ForecastSet.Label!.Value == asOf
            from row in evaluation.Accuracy
            select row,
        ];
}
