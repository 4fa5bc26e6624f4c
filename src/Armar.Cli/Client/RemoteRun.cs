using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Cli.Client;

/// <summary>
/// A study that a cluster computes. Its results go into a local folder's journal, and are folded as they come.
/// </summary>
internal sealed class RemoteRun(ClusterClient cluster, IStudy study, RunFolder folder, Action<string> notify)
    : IAsyncDisposable
{
    private const int IdlePollsBeforeHint = 20;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);

    private readonly CancellationTokenSource _stop = new();
    private Task<RunOutcome>? _fold;

    public Task FollowAsync(RunView run, Action<RunStatus> progress, CancellationToken cancellation)
    {
        Task ended = AwaitEndAsync(run, progress, cancellation);
        var import = new RunImport(folder, study, run.Numerics, units => Download(run.Id, units));
        _fold = Task.Run(() => import.Fold(ended, _stop.Token), CancellationToken.None);
        return ended;
    }

    /// <summary>What the run found, once it has been followed to its end.</summary>
    public async Task<RunOutcome> SummariseAsync(CancellationToken cancellation)
    {
        RunOutcome outcome = await _fold!.WaitAsync(cancellation);
        return outcome.IsFinished
            ? outcome
            : throw new ClusterException(
                "The run was submitted again while it was being fetched, and lacks some units. "
                    + "Run the same command once more."
            );
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        if (_fold is Task fold)
            await fold.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
    }

    private async Task AwaitEndAsync(RunView run, Action<RunStatus> progress, CancellationToken cancellation)
    {
        int units = study.Plan().Count;
        int idlePolls = 0;
        for (progress(run.ToStatus()); run.State == RunState.Running; progress(run.ToStatus()))
        {
            await Task.Delay(PollInterval, cancellation);
            int done = run.Done;
            run = await cluster.RunAsync(run.Id);
            idlePolls = run.Done > done || run.Warning is not null ? 0 : idlePolls + 1;
            if (idlePolls == IdlePollsBeforeHint && (await cluster.NodesAsync()).All(node => node.Threads == 0))
            {
                notify(
                    "No node of the cluster computes, so the run is waiting. 'armar node --role worker' starts one."
                );
            }
        }

        // Cancelling an extension puts the run back to the length at which it had finished.
        if (run.State == RunState.Finished && run.Units < units)
        {
            throw new ClusterException(
                $"Run {run.Id} has ended short. {run.Warning ?? "Its extension was cancelled."}"
            );
        }
        if (run.State == RunState.Cancelled)
        {
            string advice = run.Warning ?? "Submitting its study again resumes it.";
            throw new ClusterException(
                $"Run {run.Id} was cancelled with {run.Done} of {run.Units} units done. {advice}"
            );
        }
    }

    private UnitResult[] Download(string run, string[] units)
    {
        ResultView[] results = cluster.ResultsAsync(run, units, _stop.Token).GetAwaiter().GetResult();
        return Array.ConvertAll(results, view => new UnitResult(new UnitId(run, view.Unit), view.Result, view.Failure));
    }
}
