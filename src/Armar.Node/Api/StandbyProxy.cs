using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Armar.Actors.Clustering;
using Armar.Node.Settings;
using Microsoft.AspNetCore.Http;
using Yarp.ReverseProxy.Forwarder;

namespace Armar.Node.Api;

/// <summary>Lets a standby answer for the active coordinator, so that a client may pick any of them.</summary>
internal sealed class StandbyProxy(NodeOptions options, ClusterNode node, IHttpForwarder forwarder) : IDisposable
{
    /// <summary>Two coordinators may each take the other for the active one, for a moment.</summary>
    private const string Relayed = "Armar-Relayed";

    private static readonly ForwarderRequestConfig LongRequests = new()
    {
        ActivityTimeout = TimeSpan.FromMinutes(10),
        Version = System.Net.HttpVersion.Version11,
    };

    private readonly HttpMessageInvoker _client = new(
        new SocketsHttpHandler
        {
            UseProxy = false,
            UseCookies = false,
            AllowAutoRedirect = false,
            ConnectTimeout = TimeSpan.FromSeconds(5),

            // As between nodes, the authority's signature is what counts.
            SslOptions = new SslClientAuthenticationOptions
            {
                RemoteCertificateValidationCallback = (_, certificate, chain, _) =>
                    options.Tls is { } tls
                    && tls.Current.ValidationError(certificate as X509Certificate2, chain) is null,
            },
        }
    );

    public async Task ServeAsync(HttpContext context, RequestDelegate next)
    {
        if (node.IsServing)
        {
            await next(context);
            return;
        }

        if (node.Leader is not { } leader || !context.Request.Headers.TryAdd(Relayed, "1"))
            throw node.Absence();

        // Authentication has judged it against this node's name, which is not the active coordinator's.
        context.Request.Headers.Remove("Origin");
        string destination = $"{options.Scheme}://{leader.Address.Host}:{leader.HttpPort}";
        ForwarderError error = await forwarder.SendAsync(context, destination, _client, LongRequests);
        if (error != ForwarderError.None && !context.Response.HasStarted)
        {
            throw context.GetForwarderErrorFeature()?.Exception?.GetBaseException() as BadHttpRequestException
                ?? (Exception)new CoordinatorAbsentException();
        }
    }

    public void Dispose() => _client.Dispose();
}
