using System.ComponentModel;
using System.Net.Mime;
using System.Text;
using Armar.Actors.Clustering;
using Armar.Actors.Messages;
using Armar.Cli.Client;
using Armar.Studies;
using Armar.Studies.Core;
using Armar.Studies.Documents.Reports;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;

namespace Armar.Node.Api;

/// <summary>
/// The routes under /api. Each runs on the active coordinator, for a client that has shown a token.
/// </summary>
internal static class Endpoints
{
    private static readonly FileExtensionContentTypeProvider ContentTypes = new()
    {
        Mappings = { [".parquet"] = "application/vnd.apache.parquet" },
    };

    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/nodes", NodesAsync)
            .WithName("listNodes")
            .WithSummary("Lists the nodes, with what each has computed for this coordinator.");
        api.MapGet("/runs", RunsAsync)
            .WithName("listRuns")
            .WithSummary("Lists your runs, or for an administrator everyone's, oldest first.");
        api.MapPost("/runs", SubmitAsync)
            .WithName(ApiDescription.Submit)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status403Forbidden)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .ProducesProblem(StatusCodes.Status413PayloadTooLarge)
            .ProducesProblem(StatusCodes.Status424FailedDependency)
            .ProducesProblem(StatusCodes.Status507InsufficientStorage)
            .WithSummary("Starts a study, or attaches to its run if the cluster has that already.");
        api.MapPut("/blocks/{hash}", StoreBlockAsync)
            .WithName("storeBlock")
            .Accepts<Stream>(ApiFormat.BlockType)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status507InsufficientStorage)
            .WithSummary("Stores a block of data under its SHA-256, for a study whose submission was answered by 424.");

        RouteGroupBuilder run = api.MapGroup("/runs/{id}").ProducesProblem(StatusCodes.Status404NotFound);
        run.MapGet("", RunAsync).WithName("getRun").WithSummary("A run's progress.");
        run.MapPost("/cancel", CancelAsync)
            .WithName("cancelRun")
            .WithSummary("Stops a run and keeps what it has finished. Submitting it again resumes it.");
        run.MapDelete("", DeleteAsync)
            .WithName("deleteRun")
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Deletes a run that is not running, with its data and results.");
        run.MapGet("/files", FileNamesAsync)
            .WithName("listFiles")
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("The names of a finished run's files.");
        run.MapGet("/files/{**name}", FileAsync)
            .WithName("getFile")
            .Produces<string>(contentType: "text/csv")
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("One of a finished run's files, such as accuracy.csv, as a local run writes it.");
        run.MapGet("/archive", ArchiveAsync)
            .WithName("getArchive")
            .Produces<Stream>(contentType: MediaTypeNames.Application.Zip)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("All of a finished run's files, as a zip archive of one folder.");
        run.MapGet("/report", ReportAsync)
            .WithName("getReport")
            .Produces<string>(contentType: "text/html")
            .WithSummary("The report on what a run has done so far, in any state.");
        run.MapGet("/study", StudyAsync)
            .WithName("getStudy")
            .Produces<Stream>(contentType: ApiFormat.StudyType)
            .WithSummary("The run's settings and data, in the form in which they can be submitted again.");
        run.MapGet("/units", UnitsAsync).WithName("listUnits").WithSummary("The names of the units in the journal.");
        run.MapPost("/results", ResultsAsync)
            .WithName("getResults")
            .WithMetadata(new RequestSizeLimitAttribute(1 << 20))
            .WithSummary($"The stored results of up to {ApiFormat.MostUnitsInRequest} named units.");
    }

    private static async Task<IEnumerable<RunView>> RunsAsync(Runs runs, CancellationToken cancellation) =>
        (await runs.ListAsync(cancellation)).Select(RunView.Of);

    private static async Task<RunView> RunAsync(string id, Runs runs, CancellationToken cancellation) =>
        RunView.Of(await runs.StatusAsync(id, cancellation));

    private static async Task<RunView> CancelAsync(string id, Runs runs, CancellationToken cancellation) =>
        RunView.Of(await runs.CancelAsync(id, cancellation));

    private static async Task<RunView> SubmitAsync(
        HttpRequest request,
        [Description("Refuse the study unless the cluster's numerics have this version.")] int? numerics,
        [Description("Which stored results to compute again: doubtful (the default), failed or all.")] string? redo,
        Runs runs,
        MemoryBudget budget,
        CancellationToken cancellation
    )
    {
        if (numerics is not (null or StudyDefinition.NumericsVersion))
        {
            throw new ApiException(
                StatusCodes.Status409Conflict,
                $"The client's numerics are version {numerics} and the cluster's are version "
                    + $"{StudyDefinition.NumericsVersion}. Use the cluster's release of Armar."
            );
        }

        using MemoryBudget.Claim memory = budget.Open();
        IStudy study = await Submission.ReadAsync(request, memory, cancellation);
        return RunView.Of(await runs.SubmitAsync(study, ParseRedo(redo), cancellation));
    }

    private static async Task<NoContent> StoreBlockAsync(
        string hash,
        HttpRequest request,
        Runs runs,
        MemoryBudget budget,
        CancellationToken cancellation
    )
    {
        using MemoryBudget.Claim memory = budget.Open();
        await runs.StoreBlockAsync(hash, await Submission.BytesAsync(request, memory, cancellation), cancellation);
        return TypedResults.NoContent();
    }

    private static Redo ParseRedo(string? redo) =>
        redo is null ? Redo.Doubtful : new SettingTable([]).ParseChoice<Redo>(nameof(redo), redo);

    private static async Task<NoContent> DeleteAsync(string id, Runs runs, CancellationToken cancellation)
    {
        await runs.DeleteAsync(id, cancellation);
        return TypedResults.NoContent();
    }

    private static async Task<FileContentHttpResult> StudyAsync(string id, Runs runs, CancellationToken cancellation)
    {
        StoredRun run = await runs.OpenAsync(id, cancellation);
        return TypedResults.Bytes(await run.DefinitionAsync(cancellation), ApiFormat.StudyType);
    }

    private static async Task<UnitNames> UnitsAsync(string id, Runs runs, CancellationToken cancellation)
    {
        StoredRun run = await runs.OpenAsync(id, cancellation);
        return await run.UnitsAsync(cancellation);
    }

    private static async Task<IAsyncEnumerable<ResultView>> ResultsAsync(
        string id,
        string[] units,
        Runs runs,
        CancellationToken cancellation
    )
    {
        if (units.Length > ApiFormat.MostUnitsInRequest || units.Any(unit => unit is null || unit.Any(char.IsControl)))
        {
            throw new InputException(
                $"Name at most {ApiFormat.MostUnitsInRequest} units at a time, as GET /api/runs/{id}/units spells them."
            );
        }

        StoredRun run = await runs.OpenAsync(id, cancellation);
        return run.ResultsAsync(units, cancellation)
            .Select(result => new ResultView(result.Unit.Name, result.Failure, result.Bytes));
    }

    private static async Task<IEnumerable<string>> FileNamesAsync(
        string id,
        Runs runs,
        FoldedFiles folded,
        CancellationToken cancellation
    ) => (await folded.OfAsync(await runs.OpenAsync(id, cancellation), cancellation)).Keys;

    private static async Task<FileStreamHttpResult> FileAsync(
        string id,
        string name,
        Runs runs,
        FoldedFiles folded,
        CancellationToken cancellation
    )
    {
        StoredRun run = await runs.OpenAsync(id, cancellation);
        IReadOnlyDictionary<string, Func<Stream>> files = await folded.OfAsync(run, cancellation);
        Func<Stream> open = files.GetValueOrDefault(name)
            ?? throw new ApiException(
                StatusCodes.Status404NotFound,
                $"The run has no file '{name}'. It has {string.Join(", ", files.Keys)}."
            );
        string type = ContentTypes.TryGetContentType(name, out string? known) ? known : "text/plain";
        bool isText = Path.GetExtension(name) is not (".parquet" or ".xlsx");
        return TypedResults.Stream(open(), isText ? $"{type}; charset=utf-8" : type);
    }

    private static async Task<RunArchive> ArchiveAsync(
        string id,
        Runs runs,
        FoldedFiles folded,
        CancellationToken cancellation
    ) => new($"armar-{id}", await folded.OfAsync(await runs.OpenAsync(id, cancellation), cancellation));

    private static async Task<IResult> ReportAsync(
        string id,
        Runs runs,
        FoldedFiles folded,
        CancellationToken cancellation
    )
    {
        StoredRun run = await runs.OpenAsync(id, cancellation);
        if (run.Status.State == RunState.Finished)
            return await FileAsync(id, Report.File, runs, folded, cancellation);
        using var html = new StringWriter();
        bool isCancelled = run.Status.State == RunState.Cancelled;
        new HtmlPage(html, RunReport.Of(await run.FoldAsync(cancellation), isCancelled)).Write();
        return TypedResults.Text(html.ToString(), "text/html", Encoding.UTF8);
    }

    private static async Task<IEnumerable<NodeView>> NodesAsync(
        ClusterNode node,
        Runs runs,
        CancellationToken cancellation
    )
    {
        WorkerStatus[] workers = await runs.WorkersAsync(cancellation);
        return node
            .Members.OrderBy(member => member.Role, StringComparer.Ordinal)
            .Select(member => View(member, workers, isActive: member.Address == node.Address));
    }

    private static NodeView View(MemberView member, WorkerStatus[] workers, bool isActive)
    {
        // A node that has restarted is known for a while by both its lives.
        WorkerStatus work = workers.LastOrDefault(worker => ClusterNode.IsWorkerAt(member.Address, worker.Name))
            ?? new WorkerStatus("", 0, 0, 0, 0, 0, 0);
        string status = member switch
        {
            { Reachable: false } => "unreachable",
            { Role: ClusterConfig.CoordinatorRole, Status: "up" } => isActive ? "active" : "standby",
            _ => work.SetAside is null ? member.Status : "set-aside",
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
        )
        {
            AllowsCode = work.AllowsCode,
            Warning = work.SetAside,
        };
    }
}
