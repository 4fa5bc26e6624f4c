using Armar.Studies.Documents;

namespace Armar.Studies.Runs;

/// <summary>What a study found.</summary>
/// <param name="Tables">The files to write.</param>
/// <param name="Exhibits">What to print.</param>
/// <param name="Counts">True counts of what was computed, for run.json.</param>
/// <param name="Warnings">What to distrust.</param>
/// <param name="Failure">Why the run must not pass as a success, if so.</param>
internal sealed record StudyOutput(
    IReadOnlyList<CsvTable> Tables,
    IReadOnlyList<Exhibit> Exhibits,
    IReadOnlyList<(string Name, long Count)> Counts,
    IReadOnlyList<string> Warnings,
    string? Failure
)
{
    /// <summary>What its report says. Without one, the report shows the exhibits.</summary>
    public Page? Page { get; init; }
}
