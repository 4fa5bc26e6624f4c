using Armar.Actors.Clustering;
using Armar.Actors.Messages;
using Armar.Studies.Runs.Journals;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Prometheus;

namespace Armar.Node.Api;

/// <summary>Health and metrics. They need no token, so they tell only counts.</summary>
internal static class Monitoring
{
    public static void Map(RouteGroupBuilder routes)
    {
        routes.MapGet("/health/live", async (ClusterNode node) =>
            ForecastEvaluation(await node.IsAliveAsync(), "live")
        );
        routes.MapGet("/health/ready", (ClusterNode node) => ForecastEvaluation(node.IsReady, "ready"));
        routes.MapGet("/metrics", MetricsAsync);
    }

    private static IResult ForecastEvaluation(bool holds, string state) =>
        Results.Text(
            holds ? $"{state}\n" : $"not {state}\n",
            statusCode: holds ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable
        );

    private static async Task MetricsAsync(
        HttpResponse response,
        ClusterNode node,
        Runs runs,
        CancellationToken cancellation
    )
    {
        // The counts are the coordinator's own, and start again when it does; so each scrape has a fresh registry.
        CollectorRegistry registry = Metrics.NewCustomRegistry();
        MetricFactory metrics = Metrics.WithCustomRegistry(registry);
        bool serving = node.IsServing;
        metrics
            .CreateGauge("armar_coordinator_active", "1 on the coordinator that has the journal.")
            .Set(serving ? 1 : 0);
        metrics.CreateGauge("armar_nodes", "Members of the cluster, as this node sees it.").Set(node.Members.Count);
        metrics
            .CreateGauge("armar_nodes_unreachable", "Members that are marked unreachable.")
            .Set(node.Members.Count(member => !member.Reachable));
        metrics
            .CreateCounter("armar_rejoins_total", "Times that this node lost its place and joined again.")
            .IncTo(node.Rejoins);
        if (serving)
            Count(metrics, await runs.OverviewAsync(cancellation));
        response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
        await registry.CollectAndExportAsTextAsync(response.Body, cancellation);
    }

    private static void Count(MetricFactory metrics, Overview overview)
    {
        RunStatus[] running = Array.FindAll(overview.Runs, run => run.State == RunState.Running);
        metrics.CreateGauge("armar_runs_running", "Runs with units left to do.").Set(running.Length);
        metrics
            .CreateGauge("armar_units_pending", "Units of running runs that are not in the journal yet.")
            .Set(running.Sum(run => (long)run.Units - run.Done));
        metrics
            .CreateGauge("armar_units_failed", "Units that were given up, in all the runs that are kept.")
            .Set(overview.Runs.Sum(run => (long)run.Failed));
        metrics.CreateCounter("armar_units_done_total", "Units journalled by this coordinator.").IncTo(overview.Done);
        metrics
            .CreateCounter("armar_units_retried_total", "Units that this coordinator handed out again.")
            .IncTo(overview.Retried);
        metrics.CreateGauge("armar_workers", "Workers that report to this coordinator.").Set(overview.Workers.Length);
        metrics
            .CreateGauge("armar_worker_threads", "Their threads.")
            .Set(overview.Workers.Sum(worker => worker.Threads));
    }
}
