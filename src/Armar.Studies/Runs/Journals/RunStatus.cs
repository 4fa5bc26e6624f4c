using Armar.Studies.Core;

namespace Armar.Studies.Runs.Journals;

/// <summary>Done counts the units that are in the journal, failed ones too.</summary>
internal sealed record RunStatus(string Id, string Title, RunState State, int Units, int Done, int Failed, int Retried)
{
    /// <summary>Over about the last half minute; zero unless it is running.</summary>
    public double UnitsPerSecond { get; init; }

    public int Numerics { get; init; } = StudyDefinition.NumericsVersion;

    /// <summary>The fits of users' code that have failed since the run was last started.</summary>
    public long FailedFits { get; init; }

    /// <summary>What its user should know now, such as why it waits.</summary>
    public string? Warning { get; init; }

    public RunDetails? Details { get; init; }

    public IReadOnlyList<Owner> Owners { get; init; } = Owner.Unrecorded;
}

/// <summary>What tells a run from others in a coordinator's list. Release 0.1 kept none of it.</summary>
internal sealed record RunDetails(string Methods, DateTimeOffset? Submitted, DateTimeOffset? Ended);
