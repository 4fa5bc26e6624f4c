using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Studies.Runs;

/// <summary>What a study found.</summary>
/// <param name="Tables">The files to write.</param>
/// <param name="Exhibits">What to print. A summary shows the first, and --full the rest.</param>
/// <param name="Counts">True counts of what was computed, for run.json.</param>
/// <param name="Warnings">What to distrust.</param>
/// <param name="Failure">Why the run must not pass as a success, if so.</param>
internal sealed record StudyOutput(
    IReadOnlyList<Table> Tables,
    IReadOnlyList<Exhibit> Exhibits,
    IReadOnlyList<(string Name, long Count)> Counts,
    IReadOnlyList<Warning> Warnings,
    string? Failure
)
{
    /// <summary>What its report says.</summary>
    public Page Page { get; init; } = new([], []);

    /// <summary>Files that are neither tables nor parts of the report, such as a workbook.</summary>
    public IReadOnlyList<OutputFile> Attachments { get; init; } = [];

    /// <summary>
    /// What has been computed so far, as in "75 replications", where units would tell a reader little.
    /// </summary>
    public string? Basis { get; init; }

    /// <summary>A line on what to type next, where that depends on the study's settings.</summary>
    public string? NextStep { get; init; }

    /// <summary>For a study that runs in rounds, gives the next one, or null after the last.</summary>
    public Func<IStudy?>? NextRound { get; init; }

    /// <summary>Null for a study that has no targets.</summary>
    public TargetTally? Targets { get; private init; }

    /// <summary>The answer's last paragraph, if that says what the results cover. No summary leaves it out.</summary>
    public string? Scope { get; private init; }

    /// <summary>The table that --json prints: the scores if there are any, or else the first.</summary>
    public Table? MainTable
    {
        get =>
            field
            ?? Tables.FirstOrDefault(table => table.File == "accuracy.csv")
            ?? (Tables.Count > 0 ? Tables[0] : null);
        init;
    }

    /// <summary>The same, with the count of targets in its answer and its warnings.</summary>
    /// <param name="targets">The count.</param>
    /// <param name="more">Further sentences on what the results cover.</param>
    public StudyOutput Covering(TargetTally targets, params string[] more)
    {
        string scope = string.Join(' ', more.Prepend(targets.Sentence).Where(sentence => sentence.Length > 0));
        return Scoped(scope) with { Targets = targets, Warnings = [.. targets.Warnings(), .. Warnings] };
    }

    /// <summary>The same, with a last paragraph on what the results cover, unless that is empty.</summary>
    public StudyOutput Scoped(string scope) =>
        scope.Length == 0 ? this : this with { Scope = scope, Page = Page with { Answer = [.. Page.Answer, scope] } };
}
