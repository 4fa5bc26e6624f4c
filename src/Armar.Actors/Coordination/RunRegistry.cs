using Armar.Actors.Journals;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Coordination;

/// <summary>
/// Every run's status, as clients see it. Of the running runs that share results, the ledger has one at a time, and the
/// others advance with it.
/// </summary>
internal sealed class RunRegistry(Ledger ledger)
{
    private readonly OrderedDictionary<string, RunStatus> _runs = [];

    /// <summary>The owners that have changed since the start. A status may have been made before the change.</summary>
    private readonly Dictionary<string, IReadOnlyList<Owner>> _owners = [];

    /// <summary>Why no result can be stored, while that is so.</summary>
    public string? Pause { get; set; }

    public IEnumerable<RunStatus> All => _runs.Values.Select(Current);

    public RunStatus? Find(string run) => _runs.TryGetValue(run, out RunStatus? stored) ? Current(stored) : null;

    /// <summary>The ledger's entry, if it is this very run's.</summary>
    public RunLedger? Active(string run) =>
        ledger.Runs.GetValueOrDefault(RunIds.Results(run)) is { } entry && entry.Loaded.Status.Id == run ? entry : null;

    public void Set(RunStatus status)
    {
        _runs[status.Id] = status with { Owners = _owners.GetValueOrDefault(status.Id, status.Owners) };
        NamePeople(status.Id);
    }

    public void SetOwners(string run, IReadOnlyList<Owner> owners)
    {
        _owners[run] = owners;
        if (_runs.TryGetValue(run, out RunStatus? status))
            Set(status);
    }

    public void Remove(string run)
    {
        _runs.Remove(run);
        _owners.Remove(run);
    }

    public RunLedger Open(LoadedRun run)
    {
        RunLedger entry = ledger.Open(run);
        Set(run.Status);
        return entry;
    }

    /// <summary>Stops handing out a run's units, and returns the leases that were out.</summary>
    public Lease[] Close(string run)
    {
        if (Active(run) is not { } entry)
            return [];
        Set(entry.Status with { UnitsPerSecond = 0 });
        return ledger.Close(entry.Id);
    }

    /// <summary>Tells the ledger who waits for the run's results.</summary>
    private void NamePeople(string run)
    {
        if (ledger.Runs.GetValueOrDefault(RunIds.Results(run)) is not { } entry)
            return;
        IEnumerable<Owner> owners = _runs
            .Values.Where(other => other.State == RunState.Running && RunIds.Results(other.Id) == entry.Id)
            .SelectMany(other => other.Owners);
        entry.People =
        [
            .. owners
                .Where(owner => !owner.HasCancelled)
                .Select(owner => owner.Name)
                .Distinct()
                .DefaultIfEmpty(Owner.Unnamed),
        ];
    }

    private RunStatus Current(RunStatus stored)
    {
        RunLedger? entry = ledger.Runs.GetValueOrDefault(RunIds.Results(stored.Id));
        if (stored.State != RunState.Running || entry is null)
            return stored;
        RunStatus active = entry.Status;
        return stored with
        {
            Done = Math.Min(stored.Units, Math.Max(stored.Done, active.Done)),
            Failed = active.Failed,
            FailedFits = active.FailedFits,
            Retried = active.Retried,
            UnitsPerSecond = active.UnitsPerSecond,
            Warning = Warning(entry),
        };
    }

    private string? Warning(RunLedger run)
    {
        if (Pause is not null)
            return $"The run is paused. {Pause}";
        if (ledger.Obstacle(run) is { } obstacle)
            return obstacle;
        return run.FirstFailure is { } failed
            ? $"Unit {failed.Unit.Name} has failed, and the run goes on without it: {failed.Failure}"
            : run.FitWarning;
    }
}
