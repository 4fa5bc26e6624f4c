using Armar.Actors;
using Armar.Actors.Clustering;
using Armar.Actors.Messages;
using Armar.Node.Settings;
using Armar.Studies.Runs.Journals;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Prometheus;

namespace Armar.Node.Api;

/// <summary>
/// Health and metrics. They need no token, so they tell only counts and, with a single token, runs' ids.
/// </summary>
internal sealed class Monitoring
{
    // The coordinator keeps the counts, which start again when it does, so each scrape has a fresh registry.
    private readonly CollectorRegistry _registry = Metrics.NewCustomRegistry();

    private MetricFactory Factory => Metrics.WithCustomRegistry(_registry);

    public static void Map(RouteGroupBuilder routes)
    {
        routes.MapGet("/health/live", async (ClusterNode node) => Probe(await node.IsAliveAsync(), "live"));
        routes.MapGet("/health/ready", (ClusterNode node) => Probe(node.IsReady, "ready"));
        routes.MapGet("/metrics", context => new Monitoring().WriteAsync(context));
    }

    public static bool Serves(PathString path) => path.StartsWithSegments("/health") || path == "/metrics";

    private static IResult Probe(bool holds, string state) =>
        holds
            ? Results.Text($"{state}\n")
            : Results.Text($"not {state}\n", statusCode: StatusCodes.Status503ServiceUnavailable);

    /// <summary>Where runs have owners, their ids are given only for a token.</summary>
    private static Person? Reader(HttpContext context) =>
        context.RequestServices.GetRequiredService<NodeOptions>().Tokens?.Current.HasNames == true
            ? context.RequestServices.GetRequiredService<Authentication>().Identify(context.Request)
            : Person.Unnamed;

    private async Task WriteAsync(HttpContext context)
    {
        IServiceProvider services = context.RequestServices;
        ClusterNode node = services.GetRequiredService<ClusterNode>();
        bool serving = node.IsServing;
        Gauge("coordinator_active", "1 on the coordinator that has the journal.", serving ? 1 : 0);
        AddNode(node, services.GetRequiredService<NodeOptions>());
        long rejected = services.GetRequiredService<Authentication>().Rejected;
        Counter("tokens_rejected_total", "Requests whose token was wrong or missing.", rejected);
        long folds = services.GetRequiredService<FoldedFiles>().Folds;
        Counter("folds_total", "Times that this node folded a finished run into its files.", folds);
        if (serving)
        {
            Overview overview = (Overview)await node.AskCoordinatorAsync(new GetOverview(), context.RequestAborted);
            AddWork(overview);
            RunStatus[] running = Array.FindAll(overview.Runs, run => run.State == RunState.Running);
            Gauge("runs_running", "Runs with units left to do.", running.Length);
            AddRuns(Reader(context) is { } reader ? Array.FindAll(running, reader.MaySee) : []);
        }

        context.Response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
        await _registry.CollectAndExportAsTextAsync(context.Response.Body, context.RequestAborted);
    }

    private void AddNode(ClusterNode node, NodeOptions options)
    {
        IReadOnlyList<MemberView> members = node.Members;
        Gauge("nodes", "Members of the cluster, as this node sees it.", members.Count);
        Gauge("nodes_unreachable", "Members that are marked unreachable.", members.Count(member => !member.Reachable));
        Counter("rejoins_total", "Times that this node lost its place and joined again.", node.Rejoins);
        JournalHealth? journal = options.Node.Coordinator?.Health;
        Counter("journal_errors_total", "Times that the journal could not be opened or used.", journal?.Errors ?? 0);
        Gauge("journal_full", "1 while the journal's disk is full.", journal?.Current?.IsFull == true ? 1 : 0);
        if (options.Tls?.Current.Expiry.ToUnixTimeSeconds() is { } expiry)
            Gauge("certificate_expiry_timestamp_seconds", "When this node's certificate or its chain expires.", expiry);
    }

    private void AddWork(Overview overview)
    {
        long pending = overview.Waiting + overview.WaitingForCode;
        Gauge("units_pending", "Units of running runs that are not in the journal yet.", pending);
        Gauge("units_waiting", "Pending units that any worker may compute, those in hand too.", overview.Waiting);
        Gauge("units_waiting_for_code", "Pending units that need a worker with --allow-code.", overview.WaitingForCode);
        long failed = overview.Runs.Sum(run => (long)run.Failed);
        Gauge("units_failed", "Units that were given up, in all the runs that are kept.", failed);
        Counter("units_done_total", "Units journalled by this coordinator.", overview.Done);
        Counter("units_retried_total", "Units that this coordinator handed out again.", overview.Retried);
        Gauge("workers", "Workers that report to this coordinator.", overview.Workers.Length);
        Gauge("worker_threads", "Their threads.", overview.Workers.Sum(worker => worker.Threads));
        int setAside = overview.Workers.Count(worker => worker.SetAside is not null);
        Gauge("workers_set_aside", "Workers that are left out for failing units that others can do.", setAside);
    }

    private void AddRuns(RunStatus[] running)
    {
        PerRun("units", "A running run's units.", run => run.Units);
        PerRun("units_done", "Those that are in the journal, failed ones too.", run => run.Done);
        PerRun("units_failed", "Those that were given up.", run => run.Failed);
        PerRun("units_per_second", "Its rate over about the last half minute.", run => run.UnitsPerSecond);

        void PerRun(string name, string help, Func<RunStatus, double> value)
        {
            Gauge gauge = Factory.CreateGauge($"armar_run_{name}", help, "run");
            foreach (RunStatus run in running)
                gauge.WithLabels(run.Id).Set(value(run));
        }
    }

    private void Gauge(string name, string help, double value) => Factory.CreateGauge($"armar_{name}", help).Set(value);

    private void Counter(string name, string help, double value) =>
        Factory.CreateCounter($"armar_{name}", help).IncTo(value);
}
