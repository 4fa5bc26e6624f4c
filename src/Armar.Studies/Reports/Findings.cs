using Armar.Studies.Pages;

namespace Armar.Studies.Reports;

/// <summary>A table for people to read: its numbers are already rounded.</summary>
/// <param name="Title">What it shows.</param>
/// <param name="Columns">The headings.</param>
/// <param name="Rows">The cells.</param>
/// <param name="Labels">How many leading columns hold words, and so align left.</param>
/// <param name="Note">How to read it.</param>
internal sealed record Exhibit(string Title, string[] Columns, IReadOnlyList<string[]> Rows, int Labels = 1, string Note = "");

/// <summary>What a study found.</summary>
/// <param name="Tables">The files to write.</param>
/// <param name="Exhibits">What to print.</param>
/// <param name="Counts">True counts of what was computed, for run.json.</param>
/// <param name="Warnings">What to distrust.</param>
/// <param name="Failure">Why the run must not pass as a success, if so.</param>
internal sealed record Findings(
    IReadOnlyList<Table> Tables,
    IReadOnlyList<Exhibit> Exhibits,
    IReadOnlyList<(string Name, long Count)> Counts,
    IReadOnlyList<string> Warnings,
    string? Failure)
{
    /// <summary>What its report says. Without one, the report shows the exhibits.</summary>
    public Page? Page { get; init; }
}
