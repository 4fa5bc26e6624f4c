using System.Diagnostics;
using System.Security.Cryptography;
using Armar.Actors.Clustering;
using Armar.Actors.Messages;
using Armar.Node.Settings;
using Armar.Studies;
using Armar.Studies.Core;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Armar.Node.Api;

/// <summary>
/// The coordinator on this node, as one person may use it. The endpoints have no other way to a run, and here someone
/// else's run is as absent as one that never was. The coordinator's refusals become errors with a status.
/// </summary>
internal sealed class Runs(ClusterNode node, NodeOptions options, Person person)
{
    /// <summary>Null for an administrator, who cancels and deletes a run for all its owners.</summary>
    private string? ActingOwner => person.IsAdministrator ? null : person.Name;

    /// <summary>Gives an endpoint the runs of whoever has made its request.</summary>
    public static ValueTask<Runs?> BindAsync(HttpContext context)
    {
        IServiceProvider services = context.RequestServices;
        var runs = new Runs(
            services.GetRequiredService<ClusterNode>(),
            services.GetRequiredService<NodeOptions>(),
            Authentication.PersonOf(context)
        );
        return ValueTask.FromResult<Runs?>(runs);
    }

    public async Task<IEnumerable<RunStatus>> ListAsync(CancellationToken cancellation) =>
        (await OverviewAsync(cancellation)).Runs.Where(person.MaySee).Select(AsSeen);

    /// <summary>The error for which a worker was set aside may come from anyone's run.</summary>
    public async Task<WorkerStatus[]> WorkersAsync(CancellationToken cancellation) =>
        Array.ConvertAll((await OverviewAsync(cancellation)).Workers, worker =>
            person.IsAdministrator || worker.SetAside is null
                ? worker
                : worker with
                {
                    SetAside = "It failed units that others could do. An administrator can see why.",
                }
        );

    public Task<RunStatus> StatusAsync(string run, CancellationToken cancellation) =>
        AskAsync(new GetRun(run), cancellation);

    public async Task<RunStatus> CancelAsync(string run, CancellationToken cancellation)
    {
        await StatusAsync(run, cancellation);
        return await AskAsync(new CancelRun(run, ActingOwner), cancellation);
    }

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

        if (study.RunsCode && !person.MayRunCode)
        {
            throw new ApiException(
                StatusCodes.Status403Forbidden,
                $"The study runs code, and this token of {person.Name}'s does not have that right. "
                    + "Whoever keeps the coordinator's --token-file can add the word 'code' to its line."
            );
        }

        // A study that was posted as a form was read here, with its blocks.
        if (study.Blocks is { Source: not null } blocks)
        {
            foreach ((int place, string hash) in blocks.Hashes.Index())
                await StoreBlockAsync(hash, blocks.Read(place), cancellation);
        }

        var submit = new SubmitRun(RunIds.Of(study.Definition), study.Definition.ToBytes(), redo)
        {
            Submitter = person.Name,
        };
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
        if (await node.AskCoordinatorAsync(new DeleteRun(run, ActingOwner), cancellation) is RunRefused refused)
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

    /// <summary>To an owner who has cancelled it, a run is cancelled even while it goes on for others.</summary>
    private RunStatus AsSeen(RunStatus run)
    {
        if (person.IsAdministrator)
            return run;
        Owner own = run.Owners.First(owner => owner.Name == person.Name);
        RunStatus seen = run with { Owners = [own] };
        if (run.State != RunState.Running || !own.HasCancelled)
            return seen;
        return seen with
        {
            State = RunState.Cancelled,
            UnitsPerSecond = 0,
            Warning = "It goes on for someone else who submitted the same study. Submitting it again rejoins it.",
        };
    }

    private async Task<Overview> OverviewAsync(CancellationToken cancellation) =>
        (Overview)await node.AskCoordinatorAsync(new GetOverview(), cancellation);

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
            RunStatus run => person.MaySee(run) ? AsSeen(run) : throw StoredRun.Absent(run.Id),
            _ => throw new UnreachableException(),
        };
}
