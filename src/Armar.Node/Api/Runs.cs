using System.Security.Cryptography;
using Armar.Actors.Clustering;
using Armar.Actors.Messages;
using Armar.Node.Settings;
using Armar.Studies;
using Armar.Studies.Core;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;
using Microsoft.AspNetCore.Http;

namespace Armar.Node.Api;

/// <summary>The coordinator on this node, as the endpoints use it: its refusals become errors with a status.</summary>
internal sealed class Runs(ClusterNode node, NodeOptions options)
{
    public async Task<Overview> OverviewAsync(CancellationToken cancellation) =>
        (Overview)await node.AskCoordinatorAsync(new GetOverview(), cancellation);

    public Task<RunStatus> StatusAsync(string run, CancellationToken cancellation) =>
        AskAsync(new GetRun(run), cancellation);

    public Task<RunStatus> CancelAsync(string run, CancellationToken cancellation) =>
        AskAsync(new CancelRun(run), cancellation);

    public async Task<RunStatus> SubmitAsync(IStudy study, Redo redo, CancellationToken cancellation)
    {
        if (study.RunsCode && !options.AllowsCode)
        {
            throw new ApiException(
                StatusCodes.Status403Forbidden,
                "The study runs code, which this cluster does not allow. "
                    + "Its coordinator needs --allow-code and a token, and some workers need --allow-code."
            );
        }

        // A study that was posted as a form was read here, with its blocks.
        if (study.Blocks is { Source: not null } blocks)
        {
            foreach ((int place, string hash) in blocks.Hashes.Index())
                await StoreBlockAsync(hash, blocks.Read(place), cancellation);
        }

        var submit = new SubmitRun(study.Definition.Fingerprint, study.Definition.ToBytes(), redo);
        return await AskAsync(submit, cancellation);
    }

    public async Task StoreBlockAsync(string hash, byte[] content, CancellationToken cancellation)
    {
        string actual = Convert.ToHexStringLower(SHA256.HashData(content));
        if (actual != hash)
            throw new InputException($"The block that arrived has the SHA-256 {actual}, and the path names another.");
        if (await node.AskCoordinatorAsync(new StoreBlock(hash, content), cancellation) is RunRefused refused)
            throw Error(refused);
    }

    public async Task DeleteAsync(string run, CancellationToken cancellation)
    {
        await StatusAsync(run, cancellation);
        if (await node.AskCoordinatorAsync(new DeleteRun(run), cancellation) is RunRefused refused)
            throw Error(refused);
    }

    /// <summary>A run in any state, with whatever results it has so far.</summary>
    public async Task<StoredRun> OpenAsync(string run, CancellationToken cancellation) =>
        new(node, await StatusAsync(run, cancellation));

    private static ApiException Error(RunRefused refused) =>
        new(
            refused.IsForLackOfSpace ? StatusCodes.Status507InsufficientStorage : StatusCodes.Status409Conflict,
            refused.Reason
        );

    private async Task<RunStatus> AskAsync(object message, CancellationToken cancellation) =>
        await node.AskCoordinatorAsync(message, cancellation) switch
        {
            NoSuchRun absent => throw StoredRun.Absent(absent.Run),
            RunRefused refused => throw Error(refused),
            BlocksMissing missing => throw new ApiException(
                StatusCodes.Status424FailedDependency,
                $"The cluster lacks {Figures.Count(missing.Places.Length, "block")} of the study's data. "
                    + "Submit it with the armar command and --cluster, which sends them."
            )
            {
                MissingBlocks = missing.Places,
            },
            var status => (RunStatus)status,
        };
}
