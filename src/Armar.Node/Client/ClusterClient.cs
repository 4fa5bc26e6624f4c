using System.Net.Http.Json;
using System.Text.Json;
using Armar.Node.Api;
using Armar.Node.Hosting;
using Armar.Node.Terminal;
using Armar.Studies;
using Armar.Studies.Core;
using Armar.Studies.Runs;

namespace Armar.Node.Client;

/// <summary>The coordinator's API, as methods.</summary>
internal sealed class ClusterClient(
    SettingTable settings,
    TimeSpan patience,
    Screen screen,
    CancellationToken cancellation
) : IDisposable
{
    /// <summary>A frozen coordinator keeps its connections open, so only a deadline moves the client on.</summary>
    private static readonly TimeSpan Brief = TimeSpan.FromSeconds(10),
        Bulky = TimeSpan.FromMinutes(10);

    private readonly Courier _courier = new(
        NodeKeys.FromEnvironment(ClusterAccess.Credentials).Overlaid(settings),
        patience,
        screen.Status
    );

    public Task<NodeView[]> NodesAsync() => JsonAsync<NodeView[]>(HttpMethod.Get, "nodes", Brief);

    public Task<RunView[]> RunsAsync() => JsonAsync<RunView[]>(HttpMethod.Get, "runs", Brief);

    public Task<RunView> RunAsync(string run) => JsonAsync<RunView>(HttpMethod.Get, PathOf(run), Brief);

    public Task<RunView> CancelAsync(string run) => JsonAsync<RunView>(HttpMethod.Post, $"{PathOf(run)}/cancel", Brief);

    public Task DeleteAsync(string run) => BytesAsync(HttpMethod.Delete, PathOf(run));

    public Task<byte[]> StudyAsync(string run) => BytesAsync(HttpMethod.Get, $"{PathOf(run)}/study");

    public Task<StoredUnits> UnitsAsync(string run) =>
        JsonAsync<StoredUnits>(HttpMethod.Get, $"{PathOf(run)}/units", Bulky);

    public Task<ResultView[]> ResultsAsync(string run, string[] units) =>
        JsonAsync<ResultView[]>(HttpMethod.Post, $"{PathOf(run)}/results", Bulky, () => JsonContent.Create(units));

    public Task<RunView> SubmitAsync(IStudy study) =>
        JsonAsync<RunView>(HttpMethod.Post, $"runs?numerics={StudyDefinition.NumericsVersion}", Bulky, () =>
            new ByteArrayContent(study.Definition.ToBytes()) { Headers = { ContentType = new(ApiFormat.StudyType) } }
        );

    public void Dispose() => _courier.Dispose();

    private static string PathOf(string run) =>
        run.Length > 0 && run.All(char.IsAsciiLetterOrDigit)
            ? $"runs/{run}"
            : throw new InputException($"'{run}' is not the id of a run. 'armar status' lists them.");

    private Task<byte[]> BytesAsync(HttpMethod method, string path) =>
        _courier.SendAsync(
            method,
            path,
            null,
            Bulky,
            content => content.ReadAsByteArrayAsync(cancellation),
            cancellation
        );

    private Task<T> JsonAsync<T>(HttpMethod method, string path, TimeSpan timeout, Func<HttpContent>? body = null) =>
        _courier.SendAsync(
            method,
            path,
            body,
            timeout,
            async content =>
                await content.ReadFromJsonAsync<T>(ApiFormat.Json, cancellation) ?? throw new JsonException(),
            cancellation
        );
}
