using System.Diagnostics;
using System.Net;
using System.Security.Authentication;
using System.Text.Json;
using Armar.Studies;
using Armar.Studies.Core;
using Microsoft.Extensions.Http.Resilience;
using Polly;
using Polly.Retry;
using Polly.Timeout;

namespace Armar.Cli.Client;

/// <summary>The cluster cannot be reached, or has failed. The message is for the user.</summary>
internal sealed class ClusterException(string message) : IOException(message)
{
    /// <summary>The places of the blocks of data for want of which a study was not admitted.</summary>
    public int[] MissingBlocks { get; init; } = [];
}

/// <summary>Sends requests to a cluster, and repeats them through an outage: every one is idempotent.</summary>
internal sealed class ClusterConnection : IDisposable
{
    /// <summary>An address that has never answered is more likely mistyped than restarting.</summary>
    private static readonly TimeSpan FirstContactLimit = TimeSpan.FromSeconds(10);

    private static readonly HttpRequestOptionsKey<Timing> TimingKey = new("timing");

    private readonly FailoverHandler _coordinators;
    private readonly HttpClient _http;
    private readonly TimeSpan _outageLimit;
    private readonly Action<string> _notify;
    private bool _isWaiting;

    /// <param name="settings">Where the cluster is.</param>
    /// <param name="outageLimit">How long an outage may last, once the cluster has been heard from.</param>
    /// <param name="notify">Told when a wait begins and ends.</param>
    public ClusterConnection(SettingTable settings, TimeSpan outageLimit, Action<string> notify)
    {
        _outageLimit = outageLimit;
        _notify = notify;
        _coordinators = new FailoverHandler(ClusterAccess.Urls(settings), ClusterAccess.Transport(settings));
        _http = new HttpClient(new ResilienceHandler(Pipeline()) { InnerHandler = _coordinators })
        {
            Timeout = Timeout.InfiniteTimeSpan,
            DefaultRequestHeaders = { Authorization = ClusterAccess.Authorization(settings) },
        };
    }

    private string Url => _coordinators.Current.AbsoluteUri.TrimEnd('/');

    /// <param name="method">The request's.</param>
    /// <param name="path">Under /api.</param>
    /// <param name="body">It may be sent more than once.</param>
    /// <param name="attemptTimeout">A frozen coordinator keeps its connections open, so only this moves on.</param>
    /// <param name="read">Makes the answer from a successful response.</param>
    /// <param name="cancellation">Ends any wait.</param>
    public async Task<T> SendAsync<T>(
        HttpMethod method,
        string path,
        HttpContent? body,
        TimeSpan attemptTimeout,
        Func<HttpContent, Task<T>> read,
        CancellationToken cancellation
    )
    {
        using var request = new HttpRequestMessage(method, _coordinators.Current) { Content = body };
        request.Options.Set(FailoverHandler.PathKey, $"api/{path}");
        request.Options.Set(TimingKey, new Timing(Stopwatch.StartNew(), attemptTimeout));

        // A refusal then arrives before the body is sent, and not as a broken connection.
        request.Headers.ExpectContinue = body is not null;
        try
        {
            using HttpResponseMessage response = await _http.SendAsync(request, cancellation);
            if (!response.IsSuccessStatusCode)
                throw await RefusalAsync(response);
            if (Interlocked.Exchange(ref _isWaiting, false))
                _notify("The cluster is answering.");
            return await read(response.Content);
        }
        catch (HttpRequestException error) when (error.InnerException is AuthenticationException cause)
        {
            throw new InputException(
                $"No trusted connection to {request.RequestUri!.GetLeftPart(UriPartial.Authority)}: "
                    + $"{cause.Message.TrimEnd('.')}. Give the cluster's authority as --tls-ca, "
                    + "use a name that its certificate lists, and check that it serves https."
            );
        }
        catch (JsonException)
        {
            throw NotArmar();
        }
        catch (Exception error) when (IsTransient(error) && !cancellation.IsCancellationRequested)
        {
            string advice = _coordinators.HasHeard
                ? ""
                : " Check that a coordinator is running, and that this is its --http-port and scheme.";
            throw new ClusterException($"The cluster at {Url} cannot be used. {Describe(error)}{advice}");
        }
    }

    public void Dispose() => _http.Dispose();

    /// <summary>A connection that times out is reported as cancelled.</summary>
    private static bool IsTransient(Exception? error) =>
        error
            is HttpRequestException { InnerException: not AuthenticationException }
                or TimeoutRejectedException
                or OperationCanceledException;

    private static string Describe(Exception error) =>
        error is HttpRequestException
            ? $"{error.GetBaseException().Message.TrimEnd('.')}."
            : "It did not answer in time.";

    private static Timing TimingOf(ResilienceContext context)
    {
        context.GetRequestMessage()!.Options.TryGetValue(TimingKey, out Timing? timing);
        return timing!;
    }

    private ResiliencePipeline<HttpResponseMessage> Pipeline()
    {
        var retry = new HttpRetryStrategyOptions
        {
            MaxRetryAttempts = int.MaxValue,
            BackoffType = DelayBackoffType.Constant,
            Delay = TimeSpan.FromMilliseconds(500),
            ShouldHandle = attempt => ValueTask.FromResult(ShouldRetry(attempt)),
            OnRetry = AnnounceWait,
        };
        var timeout = new HttpTimeoutStrategyOptions
        {
            TimeoutGenerator = attempt => ValueTask.FromResult(TimingOf(attempt.Context).AttemptTimeout),
        };
        return new ResiliencePipelineBuilder<HttpResponseMessage>().AddRetry(retry).AddTimeout(timeout).Build();
    }

    private bool ShouldRetry(RetryPredicateArguments<HttpResponseMessage> attempt)
    {
        if (!IsTransient(attempt.Outcome.Exception) || attempt.Context.CancellationToken.IsCancellationRequested)
            return false;
        TimeSpan limit = _coordinators.HasHeard ? _outageLimit : FirstContactLimit;
        return !HasTriedAll(attempt.AttemptNumber) || TimingOf(attempt.Context).Clock.Elapsed <= limit;
    }

    private ValueTask AnnounceWait(OnRetryArguments<HttpResponseMessage> retry)
    {
        if (HasTriedAll(retry.AttemptNumber) && !Interlocked.Exchange(ref _isWaiting, true))
            _notify($"Waiting for the cluster at {Url}. {Describe(retry.Outcome.Exception!)}");
        return ValueTask.CompletedTask;
    }

    private bool HasTriedAll(int attempt) => attempt >= _coordinators.Count - 1;

    private async Task<Exception> RefusalAsync(HttpResponseMessage response)
    {
        Problem? problem = await FailoverHandler.ProblemAsync(response);
        string? detail = problem?.Detail;
        string status = $"{Url} answers {(int)response.StatusCode} {response.ReasonPhrase}.";
        return response.StatusCode switch
        {
            >= HttpStatusCode.InternalServerError => new ClusterException($"{status} {detail}".TrimEnd()),
            _ when problem?.MissingBlocks is { } missing => new ClusterException(
                $"{Url} keeps losing the study's data, as it does when its disk is full. Its log says more."
            )
            {
                MissingBlocks = missing,
            },
            HttpStatusCode.NotFound when detail is null => NotArmar(),
            _ => new InputException(detail ?? status),
        };
    }

    private InputException NotArmar() => new($"{Url} answers, but not as an Armar coordinator does. Check the URL.");

    private sealed record Timing(Stopwatch Clock, TimeSpan AttemptTimeout);
}
