using Armar.Actors.Local;
using Armar.Node.Api;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Node.Client;

/// <summary>A study that a cluster computes, and whose results end in a local folder's journal.</summary>
internal sealed class RemoteRun(ClusterClient cluster, IStudy study, Action<string> notify)
{
    private const int Batch = 256,
        IdlePollsBeforeHint = 20;
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);

    public async Task FollowAsync(RunView run, Action<RunStatus> progress, CancellationToken cancellation)
    {
        int idlePolls = 0;
        for (progress(run.ToStatus()); run.State == RunState.Running; progress(run.ToStatus()))
        {
            await Task.Delay(PollInterval, cancellation);
            int done = run.Done;
            run = await cluster.RunAsync(run.Id);
            idlePolls = run.Done > done ? 0 : idlePolls + 1;
            if (idlePolls == IdlePollsBeforeHint && (await cluster.NodesAsync()).All(node => node.Threads == 0))
            {
                notify(
                    "No node of the cluster computes, so the run is waiting. 'armar node --role worker' starts one."
                );
            }
        }

        if (run.State == RunState.Cancelled)
        {
            throw new ClusterException(
                $"Run {run.Id} was cancelled with {run.Done} of {run.Units} units done. Submitting its study again resumes it."
            );
        }
    }

    public async Task DownloadAsync(string run, RunFolder folder)
    {
        StoredUnits stored = await cluster.UnitsAsync(run);
        UnitPlan plan = study.Plan();
        await RunImport.CopyAsync(folder, study, stored.Numerics, plan, units =>
            units
                .Chunk(Batch)
                .ToAsyncEnumerable()
                .Select(
                    async (string[] some, CancellationToken _) =>
                        await cluster.ResultsAsync(run, some) is var results && results.Length == some.Length
                            ? Array.ConvertAll(results, result => new UnitResult(
                                new UnitId(run, result.Unit),
                                result.Result,
                                result.Failure
                            ))
                            : throw Changed(run)
                )
        );
    }

    private static ClusterException Changed(string run) =>
        new(
            $"Run {run} was submitted again while it was being fetched, and lacks some units. Run the same command once more."
        );
}
