using Armar.Actors.Clustering;
using Armar.Cli.Terminal;
using Armar.Node.Settings;
using Armar.Studies.Core;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;
using Microsoft.AspNetCore.Builder;
using Serilog;

namespace Armar.Node.Hosting;

/// <summary>A node's process from start to stop: its log, its HTTP server and its place in the cluster.</summary>
internal static class NodeHost
{
    private static readonly TimeSpan RenewalInterval = TimeSpan.FromSeconds(2);

    public static async Task<int> RunAsync(NodeOptions options, Screen screen, CancellationToken cancellation)
    {
        using IDisposable? folder = options.Data is { } data ? FolderLock.Take(data) : null;

        // A folder that is unusable now will stay so, where a database may only be starting.
        if (folder is not null)
            options.Node.Coordinator!.OpenJournal().Dispose();
        NodeLog.Start(options.LogsJson);
        await using var node = new ClusterNode(options.Node);
        await using WebApplication server = HttpServer.Build(options, node);
        await server.StartAsync(CancellationToken.None);
        Log.Information(
            "Armar {Version:l} (numerics {Numerics}) is a {Role:l} at {Node:l} with {Threads} threads, "
                + "and serves {Url:l}",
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

        Task<string?> running = Task.Run(() => node.RunAsync(cancellation), CancellationToken.None);
        await RenewSecretsAsync(options, until: running);
        string? refusal = await running;
        await server.StopAsync(CancellationToken.None);
        Log.Information("This node has stopped");
        return refusal is null
            ? ExitCode.Done
            : screen.Fail(
                $"The coordinator refuses this worker: {refusal}. Run the same release of Armar on every node.",
                ExitCode.Failed
            );
    }

    /// <summary>Polling sees every way of replacing a file, Kubernetes' swap of a link among them.</summary>
    private static async Task RenewSecretsAsync(NodeOptions options, Task until)
    {
        bool wasExpired = false;
        do
        {
            options.Tokens?.Renew();
            options.Tls?.Renew();
            bool isExpired = options.Tls?.Current.IsExpired == true;
            if (isExpired && !wasExpired)
                Log.Error("This node's certificate has expired. Put a new one in place of --tls-cert and --tls-key");
            wasExpired = isExpired;
        } while (await Task.WhenAny(until, Task.Delay(RenewalInterval)) != until);
    }
}
