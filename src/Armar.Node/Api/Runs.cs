using Armar.Actors.Clustering;
using Armar.Actors.Messages;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;
using Microsoft.AspNetCore.Http;

namespace Armar.Node.Api;

/// <summary>The coordinator on this node, as the endpoints use it: its refusals become errors with a status.</summary>
internal sealed class Runs(ClusterNode node)
{
    public async Task<Overview> OverviewAsync(CancellationToken cancellation) =>
        (Overview)await node.AskCoordinatorAsync(new GetOverview(), cancellation);

    public Task<RunStatus> StatusAsync(string run, CancellationToken cancellation) =>
        AskAsync(new GetRun(run), cancellation);

    public Task<RunStatus> CancelAsync(string run, CancellationToken cancellation) =>
        AskAsync(new CancelRun(run), cancellation);

    public Task<RunStatus> SubmitAsync(IStudy study, CancellationToken cancellation) =>
        AskAsync(
            new SubmitRun(study.Definition.Fingerprint, study.Definition.ToBytes())
            {
                YieldsTo = earlier => Replications(earlier) > Replications(study),
            },
            cancellation
        );

    public async Task DeleteAsync(string run, CancellationToken cancellation)
    {
        await StatusAsync(run, cancellation);
        if (await node.AskCoordinatorAsync(new DeleteRun(run), cancellation) is RunRefused refused)
            throw new ApiException(StatusCodes.Status409Conflict, refused.Reason);
    }

    /// <summary>A run in any state, with whatever results it has so far.</summary>
    public async Task<StoredRun> OpenAsync(string run, CancellationToken cancellation) =>
        new(node, await StatusAsync(run, cancellation));

    /// <summary>All that the units of two studies with one fingerprint can differ by.</summary>
    private static int Replications(IStudy study) => study.Definition.Settings()["replications"]?.GetValue<int>() ?? 0;

    private async Task<RunStatus> AskAsync(object message, CancellationToken cancellation) =>
        await node.AskCoordinatorAsync(message, cancellation) switch
        {
            NoSuchRun absent => throw StoredRun.Absent(absent.Run),
            RunRefused refused => throw new ApiException(StatusCodes.Status409Conflict, refused.Reason),
            var status => (RunStatus)status,
        };
}
