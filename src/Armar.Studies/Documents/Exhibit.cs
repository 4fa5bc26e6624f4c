namespace Armar.Studies.Documents;

/// <summary>A table for people to read: its numbers are already rounded.</summary>
/// <param name="Title">What it shows.</param>
/// <param name="Columns">The headings.</param>
/// <param name="Rows">The cells.</param>
/// <param name="Labels">How many leading columns hold words, and so align left.</param>
/// <param name="Note">How to read it.</param>
internal sealed record Exhibit(
    string Title,
    string[] Columns,
    IReadOnlyList<string[]> Rows,
    int Labels = 1,
    string Note = ""
)
{
    /// <summary>Its files' name, if not its title. Papers include them by name, so it must last.</summary>
    public string? Name { get; init; }
}
