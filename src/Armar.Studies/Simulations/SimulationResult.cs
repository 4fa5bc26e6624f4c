using Armar.Studies.Runs;

namespace Armar.Studies.Simulations;

/// <summary>A finished simulation's tables.</summary>
public sealed class SimulationResult : StudyResult
{
    internal SimulationResult(RunOutcome outcome)
        : base(outcome) { }

    /// <summary>Each metric, by scenario and method. The table summary.csv has a column for every variable of the grid.</summary>
    public IReadOnlyList<SummaryRow> Summary => field ??= [.. Table("summary.csv").Select(SummaryRow.From)];
}
