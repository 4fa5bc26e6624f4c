using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using Armar.Node.Settings;
using Microsoft.AspNetCore.Http;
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

    public Task AdmitAsync(HttpContext context, RequestDelegate next)
    {
        if (options.Token is { } token)
            CheckToken(context, token.Current);
        else
            CheckOrigin(context.Request);
        return next(context);
    }

    /// <summary>Hashes have one length, so comparing them tells nothing of the token's.</summary>
    private static byte[] Hash(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));

    private void CheckToken(HttpContext context, string token)
    {
        string shown = context.Request.Headers.Authorization.ToString();
        bool isBearer = shown.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase);
        if (isBearer && CryptographicOperations.FixedTimeEquals(Hash(shown[Scheme.Length..]), Hash(token)))
            return;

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

        throw new ApiException(
            StatusCodes.Status401Unauthorized,
            $"{(shown.Length == 0 ? "The cluster asks for a token" : "The token is wrong")}. "
                + "Give the coordinator's, with --token-file, ARMAR_TOKEN or the header 'Authorization: Bearer TOKEN'."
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
