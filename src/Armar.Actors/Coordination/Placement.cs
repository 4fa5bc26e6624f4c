using Armar.Studies.Core;

namespace Armar.Actors.Coordination;

/// <summary>Which workers may compute which runs and units.</summary>
/// <param name="workers">A live view of them.</param>
/// <param name="allowsCode">Whether the coordinator hands out users' code at all.</param>
internal sealed class Placement(IReadOnlyCollection<WorkerLedger> workers, bool allowsCode)
{
    /// <summary>A worker that is set aside, or short of memory, still gets a run that has no better one.</summary>
    public bool MayServe(WorkerLedger worker, RunLedger run) =>
        IsFit(worker, run) || (IsAble(worker, run) && !workers.Any(other => IsFit(other, run)));

    /// <summary>A unit goes back to a worker where it raised an error only once the others have tried it.</summary>
    public bool Suits(WorkerLedger worker, PendingUnit unit) =>
        unit.LeaseOf(worker) is null && !(unit.HasFailedOn(worker) && HasUntriedWorker(unit));

    public bool HasUntriedWorker(PendingUnit unit) =>
        workers.Any(worker => worker.Report.Slots > 0 && !unit.HasFailedOn(worker) && MayServe(worker, unit.Run));

    /// <summary>Why the run cannot go well on these workers; null if it can, or if there merely are none.</summary>
    public string? Obstacle(RunLedger run)
    {
        if (run.Loaded.RunsCode && !allowsCode)
            return "The study runs code, and the coordinator was started without --allow-code, so the run waits.";
        if (run.Loaded.RunsCode && !workers.Any(worker => worker.Report.AllowsCode))
        {
            return "The study runs code, and no worker allows that, so the run waits. "
                + "'armar node --role worker --allow-code' starts one that does.";
        }

        WorkerLedger[] able = [.. workers.Where(worker => IsAble(worker, run))];
        if (able.Length == 0)
        {
            return workers.FirstOrDefault(worker => worker.Report.Declined.ContainsKey(run.Id)) is { } declining
                ? $"No worker can run the study, so the run waits. {declining.Name} says: "
                    + declining.Report.Declined[run.Id]
                : null;
        }

        if (able.Any(worker => HasMemory(worker, run)))
            return null;
        return $"The study's largest unit needs at least {Megabytes(run.Loaded.LeastUnitBytes)} of memory, and no "
            + $"worker has more than {Megabytes(able.Max(worker => worker.Report.Memory))}. "
            + "Such units will fail, unless a larger worker joins.";
    }

    private static string Megabytes(long bytes) => $"{Figures.Fixed(bytes >> 20, 0)} MiB";

    private static bool HasMemory(WorkerLedger worker, RunLedger run) =>
        worker.Report.Memory == 0 || worker.Report.Memory >= run.Loaded.LeastUnitBytes;

    private bool IsAble(WorkerLedger worker, RunLedger run) =>
        (!run.Loaded.RunsCode || (allowsCode && worker.Report.AllowsCode))
        && !worker.Report.Declined.ContainsKey(run.Id);

    private bool IsFit(WorkerLedger worker, RunLedger run) =>
        IsAble(worker, run) && !worker.IsSetAside && worker.Report.Slots > 0 && HasMemory(worker, run);
}
