using System.Net;
using System.Net.Http.Json;

namespace Armar.Cli.Client;

/// <summary>
/// Sends each attempt to the coordinator that last answered, and moves on to the next when one does not.
/// </summary>
internal sealed class FailoverHandler(Uri[] urls, HttpMessageHandler inner) : DelegatingHandler(inner)
{
    /// <summary>The request's path under a coordinator's URL.</summary>
    public static readonly HttpRequestOptionsKey<string> PathKey = new("path");

    private int _current;

    public int Count => urls.Length;

    public Uri Current => urls[_current];

    public bool HasHeard { get; private set; }

    /// <summary>What an error response says, if an Armar node sent it.</summary>
    public static async Task<Problem?> ProblemAsync(HttpResponseMessage response) =>
        response.Content.Headers.ContentType?.MediaType == "application/problem+json"
            ? await response.Content.ReadFromJsonAsync(ApiFormat.Of<Problem>())
            : null;

    /// <exception cref="HttpRequestException">
    /// The coordinator is away or not ready, which may pass by itself.
    /// </exception>
    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        int tried = _current;
        request.Options.TryGetValue(PathKey, out string? path);
        request.RequestUri = new Uri(urls[tried], path);
        HttpResponseMessage? response = null;
        try
        {
            response = await base.SendAsync(request, cancellationToken);
            HasHeard = true;

            // A body that breaks off is then tried again too.
            await response.Content.LoadIntoBufferAsync(cancellationToken);
            return
                response.StatusCode
                    is HttpStatusCode.ServiceUnavailable
                        or HttpStatusCode.BadGateway
                        or HttpStatusCode.GatewayTimeout
                ? throw new HttpRequestException(
                    (await ProblemAsync(response))?.Detail ?? $"It answers {(int)response.StatusCode}."
                )
                : response;
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException)
        {
            response?.Dispose();
            Interlocked.CompareExchange(ref _current, (tried + 1) % urls.Length, tried);
            throw;
        }
    }
}
