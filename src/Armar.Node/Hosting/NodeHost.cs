using Armar.Actors.Clustering;
using Armar.Node.Api;
using Armar.Node.Terminal;
using Armar.Studies.Core;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;
using Microsoft.AspNetCore.Builder;
using Serilog;

namespace Armar.Node.Hosting;

/// <summary>A node's process from start to stop: its log, its HTTP server and its place in the cluster.</summary>
internal static class NodeHost
{
    public static async Task<int> RunAsync(NodeOptions options, Screen screen, CancellationToken cancellation)
    {
        using IDisposable? folder = options.Data is { } data ? FolderLock.Take(data) : null;

        // A folder that is unusable now will stay so, where a database may only be starting.
        if (folder is not null)
            options.Node.OpenJournal!().Dispose();
        NodeLog.Start(options.LogsJson);
        await using var node = new ClusterNode(options.Node);
        await using WebApplication server = HttpServer.Build(options, node);
        await server.StartAsync(CancellationToken.None);
        Log.Information(
            "Armar {Version:l} (numerics {Numerics}) is a {Role:l} at {Node:l} with {Threads} threads, and serves {Url:l}",
            RunOutcome.Version,
            StudyDefinition.NumericsVersion,
            options.Node.IsCoordinator ? ClusterConfig.CoordinatorRole : ClusterConfig.WorkerRole,
            options.Node.Address.ToString(),
            options.Node.Threads,
            $"{options.Scheme}://{options.Http}"
        );
        if (options.IsInsecure)
        {
            Log.Warning(
                "With --insecure, whatever is not protected by TLS or a token is open to anyone who can reach it"
            );
        }

        string? refusal = await node.RunAsync(cancellation);
        await server.StopAsync(CancellationToken.None);
        Log.Information("This node has stopped");
        return refusal is null
            ? ExitCode.Done
            : screen.Fail(
                $"The coordinator refuses this worker: {refusal}. Run the same release of Armar on every node.",
                ExitCode.Failed
            );
    }
}
