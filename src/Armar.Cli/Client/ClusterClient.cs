using System.Net.Http.Json;
using System.Text.Json;
using Armar.Cli.Terminal;
using Armar.Studies;
using Armar.Studies.Core;
using Armar.Studies.Runs;

namespace Armar.Cli.Client;

/// <summary>The coordinator's API, as methods.</summary>
internal sealed class ClusterClient(
    SettingTable settings,
    TimeSpan outageLimit,
    Screen screen,
    CancellationToken cancellation
) : IDisposable
{
    /// <summary>Blocks that are deleted with another run during an upload need a further one.</summary>
    private const int MostUploads = 4;

    private const int BlocksAtOnce = 8;

    private static readonly TimeSpan ShortTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LongTimeout = TimeSpan.FromMinutes(10);

    /// <summary>
    /// Blocks and results travel in many requests, so a frozen coordinator must not hold such a request long.
    /// </summary>
    private static readonly TimeSpan TransferTimeout = TimeSpan.FromMinutes(1);

    private readonly ClusterConnection _connection = new(
        Variables.Read(ClusterAccess.Credentials).Overlaid(settings),
        outageLimit,
        screen.Status
    );

    public Task<NodeView[]> NodesAsync() => JsonAsync<NodeView[]>(HttpMethod.Get, "nodes", ShortTimeout);

    public Task<RunView[]> RunsAsync() => JsonAsync<RunView[]>(HttpMethod.Get, "runs", ShortTimeout);

    public Task<RunView> RunAsync(string run) => JsonAsync<RunView>(HttpMethod.Get, PathOf(run), ShortTimeout);

    public Task<RunView> CancelAsync(string run) =>
        JsonAsync<RunView>(HttpMethod.Post, $"{PathOf(run)}/cancel", ShortTimeout);

    public Task DeleteAsync(string run) => BytesAsync(HttpMethod.Delete, PathOf(run));

    public Task<byte[]> StudyAsync(string run) => BytesAsync(HttpMethod.Get, $"{PathOf(run)}/study");

    public Task<ResultView[]> ResultsAsync(string run, string[] units, CancellationToken stop) =>
        _connection.SendAsync(
            HttpMethod.Post,
            $"{PathOf(run)}/results",
            JsonContent.Create(units, ApiFormat.Of<string[]>()),
            TransferTimeout,
            ReadAsync<ResultView[]>,
            stop
        );

    /// <summary>The study goes first, so that a refusal comes before any of its blocks of data is sent.</summary>
    public async Task<RunView> SubmitAsync(IStudy study, Redo redo)
    {
        for (int uploads = 0; ; uploads++)
        {
            try
            {
                return await PostAsync(study, redo);
            }
            catch (ClusterException refusal) when (refusal.MissingBlocks.Length > 0 && uploads < MostUploads)
            {
                await UploadAsync(study.Blocks!, refusal.MissingBlocks);
            }
        }
    }

    public void Dispose() => _connection.Dispose();

    private Task UploadAsync(DataBlocks blocks, int[] places)
    {
        screen.Status(
            $"Sending the data that the cluster lacks: {places.Length:N0} of "
                + $"{Figures.Count(blocks.Hashes.Count, "block")}."
        );
        var options = new ParallelOptions { MaxDegreeOfParallelism = BlocksAtOnce, CancellationToken = cancellation };
        return Parallel.ForEachAsync(places, options, async (place, stop) =>
        {
            using var body = new ByteArrayContent(blocks.Read(place));
            body.Headers.ContentType = new(ApiFormat.BlockType);
            await _connection.SendAsync(
                HttpMethod.Put,
                $"blocks/{blocks.Hashes[place]}",
                body,
                TransferTimeout,
                Task.FromResult,
                stop
            );
        });
    }

    private Task<RunView> PostAsync(IStudy study, Redo redo)
    {
        var body = new ByteArrayContent(study.Definition.ToBytes())
        {
            Headers = { ContentType = new(ApiFormat.StudyType) },
        };
        return JsonAsync<RunView>(
            HttpMethod.Post,
            $"runs?numerics={StudyDefinition.NumericsVersion}&redo={SettingTable.Spell(redo)}",
            LongTimeout,
            body
        );
    }

    private static string PathOf(string run) =>
        run.Length > 0 && run.All(char.IsAsciiLetterOrDigit)
            ? $"runs/{run}"
            : throw new InputException($"'{run}' is not the id of a run. 'armar status' lists them.");

    private static async Task<T> ReadAsync<T>(HttpContent content) =>
        await content.ReadFromJsonAsync(ApiFormat.Of<T>()) ?? throw new JsonException();

    private Task<byte[]> BytesAsync(HttpMethod method, string path) =>
        _connection.SendAsync(method, path, null, LongTimeout, content => content.ReadAsByteArrayAsync(), cancellation);

    private Task<T> JsonAsync<T>(HttpMethod method, string path, TimeSpan timeout, HttpContent? body = null) =>
        _connection.SendAsync(method, path, body, timeout, ReadAsync<T>, cancellation);
}
