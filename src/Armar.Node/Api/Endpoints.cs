using System.ComponentModel;
using System.Text;
using Armar.Actors.Clustering;
using Armar.Actors.Messages;
using Armar.Node.Dashboard;
using Armar.Studies;
using Armar.Studies.Core;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;

namespace Armar.Node.Api;

/// <summary>The routes under /api. Each runs on the active coordinator, for a client that has shown the token.</summary>
internal static class Endpoints
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/nodes", NodesAsync)
            .WithSummary("Lists the nodes, with what each has computed for this coordinator.");
        api.MapGet("/runs", async (Runs runs, CancellationToken cancellation) =>
                (await runs.OverviewAsync(cancellation)).Runs.Select(RunView.Of)
            )
            .WithSummary("Lists the runs, oldest first.");
        api.MapPost("/runs", SubmitAsync)
            .WithName(ApiDescription.Submit)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .ProducesProblem(StatusCodes.Status413PayloadTooLarge)
            .WithSummary("Starts a study, or attaches to its run if the cluster has that already.");

        RouteGroupBuilder run = api.MapGroup("/runs/{id}").ProducesProblem(StatusCodes.Status404NotFound);
        run.MapGet("", async (string id, Runs runs, CancellationToken cancellation) =>
                RunView.Of(await runs.StatusAsync(id, cancellation))
            )
            .WithSummary("A run's progress.");
        run.MapPost("/cancel", async (string id, Runs runs, CancellationToken cancellation) =>
                RunView.Of(await runs.CancelAsync(id, cancellation))
            )
            .WithSummary("Stops a run and keeps what it has finished. Submitting it again resumes it.");
        run.MapDelete("", DeleteAsync)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Deletes a run that is not running, with its data and results.");
        run.MapGet("/files", async (string id, Runs runs, CancellationToken cancellation) =>
                (await FilesAsync(id, runs, cancellation)).Keys.AsEnumerable()
            )
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("The names of a finished run's files.");
        run.MapGet("/files/{**name}", FileAsync)
            .Produces<string>(contentType: "text/csv")
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("One of a finished run's files, such as accuracy.csv, as a local run writes it.");
        run.MapGet("/report", DashboardRoutes.ReportAsync)
            .Produces<string>(contentType: "text/html")
            .WithSummary("The report on what a run has done so far, in any state.");
        run.MapGet("/study", async (string id, Runs runs, CancellationToken cancellation) =>
                TypedResults.Bytes(
                    await (await runs.OpenAsync(id, cancellation)).DefinitionAsync(cancellation),
                    ApiFormat.StudyType
                )
            )
            .Produces<Stream>(contentType: ApiFormat.StudyType)
            .WithSummary("The run's settings and data, in the form in which they can be submitted again.");
        run.MapGet("/units", async (string id, Runs runs, CancellationToken cancellation) =>
                await (await runs.OpenAsync(id, cancellation)).UnitsAsync(cancellation)
            )
            .WithSummary("The names of the units in the journal.");
        run.MapPost("/results", ResultsAsync)
            .WithMetadata(new RequestSizeLimitAttribute(1 << 20))
            .WithSummary(
                $"The stored results of up to {ApiFormat.MostUnitsInRequest} named units, for a client that folds them itself."
            );
    }

    private static async Task<RunView> SubmitAsync(
        HttpRequest request,
        [Description("Refuse the study unless the cluster's numerics have this version.")] int? numerics,
        Runs runs,
        CancellationToken cancellation
    )
    {
        IStudy study = await Submission.ReadAsync(request, cancellation);
        return numerics is null or StudyDefinition.NumericsVersion
            ? RunView.Of(await runs.SubmitAsync(study, cancellation))
            : throw new ApiException(
                StatusCodes.Status409Conflict,
                $"The client's numerics are version {numerics} and the cluster's are version {StudyDefinition.NumericsVersion}. Use the cluster's release of Armar."
            );
    }

    private static async Task<NoContent> DeleteAsync(string id, Runs runs, CancellationToken cancellation)
    {
        await runs.DeleteAsync(id, cancellation);
        return TypedResults.NoContent();
    }

    private static async Task<IAsyncEnumerable<ResultView>> ResultsAsync(
        string id,
        string[] units,
        Runs runs,
        CancellationToken cancellation
    ) =>
        units.Length > ApiFormat.MostUnitsInRequest || units.Any(unit => unit is null || unit.Any(char.IsControl))
            ? throw new InputException(
                $"Name at most {ApiFormat.MostUnitsInRequest} units at a time, as GET /api/runs/{id}/units spells them."
            )
            : (await runs.OpenAsync(id, cancellation))
                .ResultsAsync(units, cancellation)
                .Select(result => new ResultView(result.Unit.Name, result.Failure, result.Bytes));

    private static async Task<Dictionary<string, Action<TextWriter>>> FilesAsync(
        string id,
        Runs runs,
        CancellationToken cancellation
    )
    {
        StoredRun run = await runs.OpenAsync(id, cancellation);
        return run.Status.State == RunState.Finished
            ? (await run.FoldAsync(cancellation)).Files().ToDictionary()
            : throw new ApiException(
                StatusCodes.Status409Conflict,
                $"The run has done {run.Status.Done} of {run.Status.Units} units, and has files only once it has finished."
            );
    }

    private static async Task<FileStreamHttpResult> FileAsync(
        string id,
        string name,
        Runs runs,
        CancellationToken cancellation
    )
    {
        Dictionary<string, Action<TextWriter>> files = await FilesAsync(id, runs, cancellation);
        Action<TextWriter> write = files.GetValueOrDefault(name)
            ?? throw new ApiException(
                StatusCodes.Status404NotFound,
                $"The run has no file '{name}'. It has {string.Join(", ", files.Keys)}."
            );
        var content = new MemoryStream();
        using (var writer = new StreamWriter(content, new UTF8Encoding(false), leaveOpen: true))
            write(writer);
        content.Position = 0;
        return TypedResults.Stream(
            content,
            $"{(new FileExtensionContentTypeProvider().TryGetContentType(name, out string? type) ? type : "text/plain")}; charset=utf-8"
        );
    }

    private static async Task<IEnumerable<NodeView>> NodesAsync(
        ClusterNode node,
        Runs runs,
        CancellationToken cancellation
    )
    {
        WorkerStatus[] workers = (await runs.OverviewAsync(cancellation)).Workers;
        return node
            .Members.OrderBy(member => member.Role, StringComparer.Ordinal)
            .Select(member =>
            {
                // A node that has restarted is known for a while by both its lives.
                WorkerStatus work = workers.LastOrDefault(worker => ClusterNode.IsWorkerAt(member.Address, worker.Name))
                    ?? new WorkerStatus("", 0, 0, 0, 0, 0, 0);
                string status = member switch
                {
                    { Reachable: false } => "unreachable",
                    { Role: ClusterConfig.CoordinatorRole, Status: "up" } => member.Address == node.Address
                        ? "active"
                        : "standby",
                    _ => member.Status,
                };
                return new NodeView(
                    member.Address.ToString(),
                    member.Role,
                    status,
                    work.Threads,
                    work.Holding,
                    work.Done,
                    work.Lost,
                    work.Errors,
                    Math.Round(work.UnitsPerSecond, 3)
                );
            });
    }
}
