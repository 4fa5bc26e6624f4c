using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Security.Authentication;
using System.Text.Json;
using Armar.Node.Api;
using Armar.Studies;
using Armar.Studies.Core;

namespace Armar.Node.Client;

/// <summary>The cluster cannot be reached, or has failed. The message is for the user.</summary>
internal sealed class ClusterException(string message) : IOException(message);

/// <summary>Delivers requests to whichever coordinator answers, and repeats them through an outage: every one is idempotent.</summary>
/// <param name="settings">Where the cluster is.</param>
/// <param name="patience">How long an outage may last, once the cluster has been heard from.</param>
/// <param name="notify">Told when a wait begins and ends.</param>
internal sealed class Courier(SettingTable settings, TimeSpan patience, Action<string> notify) : IDisposable
{
    /// <summary>An address that has never answered is more likely mistyped than restarting.</summary>
    private static readonly TimeSpan FirstContact = TimeSpan.FromSeconds(10),
        Pause = TimeSpan.FromMilliseconds(500);

    private readonly Uri[] _urls = ClusterAccess.Urls(settings);
    private readonly HttpClient _http = ClusterAccess.Connect(settings);
    private int _current;
    private bool _heard;

    private string Url => _urls[_current].AbsoluteUri.TrimEnd('/');

    public async Task<T> SendAsync<T>(
        HttpMethod method,
        string path,
        Func<HttpContent>? body,
        TimeSpan timeout,
        Func<HttpContent, Task<T>> read,
        CancellationToken cancellation
    )
    {
        var outage = Stopwatch.StartNew();
        for (int attempt = 1; ; attempt++)
        {
            string trouble;
            try
            {
                using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
                deadline.CancelAfter(timeout);
                using var request = new HttpRequestMessage(method, new Uri(_urls[_current], $"api/{path}"))
                {
                    Content = body?.Invoke(),
                };

                // A refusal then arrives before the body is sent, and not as a broken connection.
                request.Headers.ExpectContinue = body is not null;
                using HttpResponseMessage response = await _http.SendAsync(request, deadline.Token);
                _heard = true;
                if (response.IsSuccessStatusCode && attempt > _urls.Length)
                    notify("The cluster is answering.");
                if (response.IsSuccessStatusCode)
                    return await read(response.Content);
                trouble = await TroubleAsync(response);
            }
            catch (HttpRequestException error) when (error.InnerException is AuthenticationException cause)
            {
                throw new InputException(
                    $"No trusted connection to {Url}: {cause.Message.TrimEnd('.')}. Give the cluster's authority as --tls-ca, use a name that its certificate lists, and check that it serves https."
                );
            }
            catch (JsonException)
            {
                throw NotArmar();
            }
            catch (Exception error)
                when (error is HttpRequestException or OperationCanceledException
                    && !cancellation.IsCancellationRequested
                )
            {
                trouble =
                    error is HttpRequestException
                        ? $"{error.GetBaseException().Message.TrimEnd('.')}."
                        : "It did not answer in time.";
            }

            if (attempt >= _urls.Length && outage.Elapsed > (_heard ? patience : FirstContact))
            {
                throw new ClusterException(
                    $"The cluster at {Url} cannot be used. {trouble}{(_heard ? "" : " Check that a coordinator is running, and that this is its --http-port and scheme.")}"
                );
            }
            if (attempt == _urls.Length)
                notify($"Waiting for the cluster at {Url}. {trouble}");
            _current = (_current + 1) % _urls.Length;
            await Task.Delay(Pause, cancellation);
        }
    }

    public void Dispose() => _http.Dispose();

    /// <summary>Returns what may pass by itself, and throws what will not.</summary>
    private async Task<string> TroubleAsync(HttpResponseMessage response)
    {
        string? detail =
            response.Content.Headers.ContentType?.MediaType == "application/problem+json"
                ? (await response.Content.ReadFromJsonAsync<Problem>(ApiFormat.Json))?.Detail
                : null;
        string status = $"{Url} answers {(int)response.StatusCode} {response.ReasonPhrase}.";
        return response.StatusCode switch
        {
            HttpStatusCode.ServiceUnavailable or HttpStatusCode.BadGateway or HttpStatusCode.GatewayTimeout => detail
                is null
                ? status
                : "No coordinator is ready yet.",
            >= HttpStatusCode.InternalServerError => throw new ClusterException($"{status} {detail}".TrimEnd()),
            HttpStatusCode.NotFound when detail is null => throw NotArmar(),
            _ => throw new InputException(detail ?? status),
        };
    }

    private InputException NotArmar() => new($"{Url} answers, but not as an Armar coordinator does. Check the URL.");
}
