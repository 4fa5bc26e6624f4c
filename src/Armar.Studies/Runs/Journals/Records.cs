namespace Armar.Studies.Runs.Journals;

internal enum RunState
{
    Running,
    Finished,
    Cancelled,
}

/// <summary>A run as the journal knows it. Done and Failed are as of its last change of state.</summary>
internal sealed record RunRecord(
    string Id,
    string Title,
    int Numerics,
    RunState State,
    int Units,
    int Done,
    int Failed
);

/// <summary>A unit's result, or why it has none.</summary>
internal sealed record UnitResult(UnitId Unit, byte[] Bytes, string? Failure);

/// <summary>The journal cannot be used. The message says why, in words for the user.</summary>
internal sealed class JournalException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>The journal is sound, but another coordinator has it.</summary>
    public bool IsTaken { get; init; }

    /// <summary>The journal is sound, but its disk has no room.</summary>
    public bool IsFull { get; init; }

    /// <summary>The full disk has stopped the database's server, so the journal cannot even be read.</summary>
    public bool IsLost { get; init; }
}
