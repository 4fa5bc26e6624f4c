namespace Armar.Studies.Runs.Journals;

/// <summary>Done counts the units that are in the journal, failed ones too.</summary>
internal sealed record RunStatus(string Id, string Title, RunState State, int Units, int Done, int Failed, int Retried)
{
    /// <summary>Over about the last half minute; zero unless it is running.</summary>
    public double UnitsPerSecond { get; init; }
}
