using Armar.Studies.Runs;

namespace Armar.Studies.Simulations;

/// <summary>A finished simulation's tables.</summary>
public sealed class SimulationResult : StudyResult
{
    internal SimulationResult(RunOutcome outcome)
        : base(outcome) { }

    /// <summary>Each metric, by scenario and method. Further variables of the grid are in summary.csv.</summary>
    public IReadOnlyList<SummaryRow> Summary => field ??= [.. Table("summary.csv").Select(SummaryRow.From)];
}
