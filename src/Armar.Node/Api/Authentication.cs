using System.Diagnostics;
using Armar.Node.Settings;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Serilog;

namespace Armar.Node.Api;

/// <summary>Decides who may use the API.</summary>
internal sealed class Authentication(NodeOptions options)
{
    private const string Scheme = "Bearer ";

    /// <summary>Anyone can send a wrong token, so the log takes one line in this time, with the count.</summary>
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(1);

    private long _rejected;
    private long _lastLogged;

    /// <summary>Requests whose token was wrong or missing.</summary>
    public long Rejected => Interlocked.Read(ref _rejected);

    /// <summary>Who has made a request that was admitted.</summary>
    public static Person PersonOf(HttpContext context) => context.Features.GetRequiredFeature<Person>();

    public Task AdmitAsync(HttpContext context, RequestDelegate next)
    {
        if (options.Tokens is null)
            CheckOrigin(context.Request);
        context.Features.Set(Identify(context.Request) ?? throw Reject(context));
        return next(context);
    }

    /// <summary>Null if the request's token is wrong or missing.</summary>
    public Person? Identify(HttpRequest request)
    {
        if (options.Tokens is not { } tokens)
            return Person.Unnamed;
        string shown = request.Headers.Authorization.ToString();
        bool isBearer = shown.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase);
        return isBearer ? tokens.Current.HolderOf(shown[Scheme.Length..]) : null;
    }

    private ApiException Reject(HttpContext context)
    {
        string shown = context.Request.Headers.Authorization.ToString();
        long rejected = Interlocked.Increment(ref _rejected);
        if (Stopwatch.GetElapsedTime(Interlocked.Read(ref _lastLogged)) > LogInterval)
        {
            Interlocked.Exchange(ref _lastLogged, Stopwatch.GetTimestamp());
            Log.Warning(
                "A request from {Client:l} is rejected, as its token is {Fault:l} ({Rejected} so far)",
                context.Connection.RemoteIpAddress?.ToString(),
                shown.Length == 0 ? "missing" : "wrong",
                rejected
            );
        }

        return new ApiException(
            StatusCodes.Status401Unauthorized,
            $"{(shown.Length == 0 ? "The cluster asks for a token" : "The token is wrong")}. "
                + "Give yours, with --token-file, ARMAR_TOKEN or the header 'Authorization: Bearer TOKEN'."
        );
    }

    /// <summary>
    /// With no token to ask for, a page on any site could reach this port through the user's browser.
    /// </summary>
    private void CheckOrigin(HttpRequest request)
    {
        bool foreignPage = request.Headers.Origin is [{ } origin] && origin != $"{request.Scheme}://{request.Host}";
        if (foreignPage || !(options.IsInsecure || Addresses.IsLoopback(request.Host.Host)))
        {
            throw new ApiException(
                StatusCodes.Status403Forbidden,
                "Without a token, the API answers only to localhost, and to no other site's pages. "
                    + "Start the coordinator with --token-file."
            );
        }
    }
}
