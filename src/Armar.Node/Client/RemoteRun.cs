using Armar.Actors.Journals;
using Armar.Actors.Local;
using Armar.Actors.Messages;
using Armar.Node.Api;
using Armar.Studies;

namespace Armar.Node.Client;

/// <summary>A study that a cluster computes, and whose results end in a local folder's journal.</summary>
internal sealed class RemoteRun(ClusterClient cluster, IStudy study)
{
    private const int Batch = 256;
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);

    /// <summary>Submits the study and returns its run's id once that has finished.</summary>
    public async Task<string> ComputeAsync(Action<RunStatus> progress, CancellationToken cancellation)
    {
        RunView run = await cluster.SubmitAsync(study);
        while (true)
        {
            progress(run.ToStatus());
            if (run.State == RunState.Cancelled)
                throw new ClusterException($"Run {run.Id} was cancelled with {run.Done} of {run.Units} units done. The same command resumes it.");
            if (run.State == RunState.Running)
            {
                await Task.Delay(PollInterval, cancellation);
                run = await cluster.RunAsync(run.Id);
            }
            else if (CompletePlan(await cluster.UnitsAsync(run.Id)) is not null)
            {
                return run.Id;
            }
            else
            {
                // A coordinator that restarts remembers only the largest study of those that share a run.
                run = await cluster.SubmitAsync(study);
                if (run.Done == run.Units && CompletePlan(await cluster.UnitsAsync(run.Id)) is null)
                    throw new ClusterException("The cluster divides this study into other units than this Armar does. Use the cluster's release.");
            }
        }
    }

    public async Task DownloadAsync(string run, RunFolder folder)
    {
        StoredUnits stored = await cluster.UnitsAsync(run);
        IReadOnlyList<string> plan = CompletePlan(stored) ?? throw Changed(run);
        await RunImport.CopyAsync(folder, study, stored.Numerics, plan, units => units.Chunk(Batch).ToAsyncEnumerable().Select(async (string[] some, CancellationToken _) =>
            await cluster.ResultsAsync(run, some) is var results && results.Length == some.Length
                ? Array.ConvertAll(results, result => new UnitResult(new UnitId(run, result.Unit), result.Result, result.Failure))
                : throw Changed(run)));
    }

    private static ClusterException Changed(string run) => new($"Run {run} was started again while it was being fetched. Run the same command once more.");

    private IReadOnlyList<string>? CompletePlan(StoredUnits stored)
    {
        HashSet<string> units = [.. stored.Units];
        IReadOnlyList<string> plan = study.Plan(units);
        return units.IsSupersetOf(plan) ? plan : null;
    }
}
