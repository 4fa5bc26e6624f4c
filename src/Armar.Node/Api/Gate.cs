using System.Security.Cryptography;
using System.Text;
using Armar.Node.Hosting;
using Microsoft.AspNetCore.Http;

namespace Armar.Node.Api;

/// <summary>Decides who may use the API.</summary>
internal sealed class Gate(NodeOptions options)
{
    private const string Scheme = "Bearer ";

    public Task AdmitAsync(HttpContext context, RequestDelegate next)
    {
        HttpRequest request = context.Request;
        if (options.Token is { } token)
        {
            string shown = request.Headers.Authorization.ToString();
            if (
                shown.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
                && CryptographicOperations.FixedTimeEquals(Hash(shown[Scheme.Length..]), Hash(token))
            )
            {
                return next(context);
            }
            throw new ApiException(
                StatusCodes.Status401Unauthorized,
                $"{(shown.Length == 0 ? "The cluster asks for a token" : "The token is wrong")}. Give the coordinator's, with --token-file, ARMAR_TOKEN or the header 'Authorization: Bearer TOKEN'."
            );
        }

        // With no token to ask for, a page on any site could reach this port through the user's browser.
        bool foreignPage = request.Headers.Origin is [{ } origin] && origin != $"{request.Scheme}://{request.Host}";
        return !foreignPage && (options.IsInsecure || Addresses.IsLoopback(request.Host.Host))
            ? next(context)
            : throw new ApiException(
                StatusCodes.Status403Forbidden,
                "Without a token, the API answers only to localhost, and to no other site's pages. Start the coordinator with --token-file."
            );
    }

    /// <summary>Hashes have one length, so comparing them tells nothing of the token's.</summary>
    private static byte[] Hash(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));
}
