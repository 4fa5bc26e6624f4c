using Armar.Actors.Messages;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Journals;

// The conversation between the coordinator and the writer of its journal.

/// <summary>A run that is ready to be computed. The coordinator takes over <paramref name="Stored"/>.</summary>
/// <param name="Status">As of its loading.</param>
/// <param name="Study">Its definition's bytes, for workers.</param>
/// <param name="Plan">Its units.</param>
/// <param name="Stored">Those of them that are done.</param>
internal sealed record LoadedRun(RunStatus Status, byte[] Study, UnitPlan Plan, StoredUnits Stored)
{
    public bool RunsCode { get; init; }

    /// <summary>The study itself, if it has users' code, whose results must be looked into.</summary>
    public IStudy? CodeStudy { get; init; }

    /// <summary>The coordinator takes this over too.</summary>
    public FirstFits FirstFits { get; init; } = new();

    public long LeastUnitBytes { get; init; }

    /// <summary>The hash of each unit's block of data, if the study keeps its data so.</summary>
    public IReadOnlyList<string>? Blocks { get; init; }
}

internal sealed record Recovered(RunStatus[] All, LoadedRun[] Running);

/// <summary>Has the writer answer a worker's request for the block with this hash.</summary>
internal sealed record SendBlock(StudyWanted Wanted, string Hash);

internal sealed record StoreResults(UnitResult[] Results);

internal sealed record ResultsStored(UnitResult[] Results);

/// <param name="Status">With the state that it ends in.</param>
/// <param name="Loaded">What has finished. If the run has since been loaded again, it may have more to do.</param>
internal sealed record EndRun(RunStatus Status, LoadedRun? Loaded);

/// <summary>Cancels a running run for one owner, and ends it if no other wants it.</summary>
internal sealed record CancelForOwner(RunStatus Status, string Owner);

internal sealed record OwnersChanged(string Run, IReadOnlyList<Owner> Owners);

internal sealed record RunEnded(RunStatus Status);

internal sealed record RunDeleted(string Run);

/// <summary>Why results cannot be stored, or null once they can be again.</summary>
internal sealed record JournalSpace(string? Shortage);

/// <summary>Sent at every tick.</summary>
internal sealed record MaintainJournal;
