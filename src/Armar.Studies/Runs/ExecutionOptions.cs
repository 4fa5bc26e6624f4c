namespace Armar.Studies.Runs;

/// <summary>How a study is computed. Nothing here changes a result.</summary>
public sealed record ExecutionOptions
{
    /// <summary>
    /// A folder for the journal, the tables and the report, as <c>--out</c> names one. A run that was cut short
    /// resumes from it, whether the library or the command began it. If null, nothing is written.
    /// </summary>
    public string? Folder { get; init; }

    /// <summary>
    /// Folders of earlier backtests, forecasts or nowcasts with the same design, as <c>--reuse</c> names them. A forecast
    /// is not made again if its method is the same, and all the data that its origin could see. With <c>none</c> alone, everything
    /// is computed afresh, even what <see cref="Folder"/> holds.
    /// </summary>
    public IReadOnlyList<string> Reuse { get; init; } = [];

    /// <summary>Computes every failed fit again, and stops no method early, as <c>--retry-failed</c> does.</summary>
    public bool RetryFailed { get; init; }

    /// <summary>Threads that compute and evaluate; one for each core if null.</summary>
    public int? Workers { get; init; }

    /// <summary>Told of the work done, at the start and after each unit, by one thread at a time.</summary>
    public IProgress<StudyProgress>? Progress { get; init; }

    internal Redo Redo => StaleResults.Asked(Reuse, RetryFailed);
}

/// <summary>How far a study has come.</summary>
/// <param name="Done">The units of work that are finished, in this call or an earlier one.</param>
/// <param name="Units">All its units.</param>
public readonly record struct StudyProgress(int Done, int Units);
