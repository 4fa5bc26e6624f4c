using System.Net.Security;
using Armar.Actors.Clustering;
using Armar.Cli.Client;
using Armar.Node.Api;
using Armar.Node.Dashboard;
using Armar.Node.Settings;
using Armar.Studies;
using Armar.Studies.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Serilog;
using KestrelServerOptions = Microsoft.AspNetCore.Server.Kestrel.Core.KestrelServerOptions;

namespace Armar.Node.Hosting;

/// <summary>A node's HTTP server: health and metrics, and on a coordinator the API and the dashboard.</summary>
internal static class HttpServer
{
    private const string Prefix = "/api";

    public static WebApplication Build(NodeOptions options, ClusterNode node)
    {
        // The empty builder reads no appsettings.json or ASPNETCORE_URLS, which could open a port unasked.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.Logging.AddSerilog();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Listen(kestrel, options));
        builder
            .Services.AddRoutingCore()
            .AddHttpForwarder()
            .AddOpenApi(description => ApiDescription.Configure(description, options.MostRequestBytes))
            .ConfigureHttpJsonOptions(json => ApiFormat.Configure(json.SerializerOptions))
            .Configure<FormOptions>(form => form.MultipartBodyLengthLimit = options.MostRequestBytes)
            .Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true)
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2))
            .AddSingleton<IHostLifetime, CommandLifetime>()
            .AddSingleton(options)
            .AddSingleton(node)
            .AddSingleton<FoldedFiles>()
            .AddSingleton<MemoryBudget>()
            .AddSingleton<Authentication>()
            .AddSingleton<StandbyProxy>();

        WebApplication server = builder.Build();
        server.Use(ExplainErrorsAsync);
        if (options.Metrics is { } metrics)
            server.Use((context, next) => ConfineMetricsPort(context, next, metrics.Port));
        Monitoring.Map(server.MapGroup("").ExcludeFromDescription());
        if (options.Node.IsCoordinator)
            MapApi(server, options);
        return server;
    }

    private static void Listen(KestrelServerOptions kestrel, NodeOptions options)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = options.MostRequestBytes;
        if (options.Metrics is { } metrics)
            kestrel.Listen(metrics);
        if (!options.IsHttps)
        {
            kestrel.Listen(options.Http);
            return;
        }

        // Each connection gets the certificate of the moment, which may have been renewed.
        var tls = new TlsHandshakeCallbackOptions
        {
            OnConnection = _ =>
                ValueTask.FromResult(
                    new SslServerAuthenticationOptions { ServerCertificateContext = options.Tls!.Current.Context }
                ),
        };
        kestrel.Listen(options.Http, listener => listener.UseHttps(tls));
    }

    private static Task ConfineMetricsPort(HttpContext context, RequestDelegate next, int port) =>
        context.Connection.LocalPort != port || Monitoring.Serves(context.Request.Path)
            ? next(context)
            : throw new ApiException(
                StatusCodes.Status404NotFound,
                "This port serves only /metrics and /health. The API is on the coordinator's --http-port."
            );

    private static void MapApi(WebApplication server, NodeOptions options)
    {
        Authentication authentication = server.Services.GetRequiredService<Authentication>();
        StandbyProxy proxy = server.Services.GetRequiredService<StandbyProxy>();
        server.UseWhen(
            context => context.Request.Path.StartsWithSegments(Prefix),
            api => api.Use(authentication.AdmitAsync).Use(proxy.ServeAsync)
        );
        Endpoints.Map(
            server
                .MapGroup(Prefix)
                .WithTags("Armar")
                .ProducesProblem(StatusCodes.Status401Unauthorized)
                .ProducesProblem(StatusCodes.Status503ServiceUnavailable)
        );
        server.MapOpenApi("/openapi.json");
        DashboardRoutes.MapPage(server.MapGroup("").ExcludeFromDescription(), options);
    }

    private static async Task ExplainErrorsAsync(HttpContext context, RequestDelegate next)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        try
        {
            await next(context);
            bool isUnrouted =
                context.Response.StatusCode is StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed;
            if (isUnrouted && !context.Response.HasStarted)
            {
                throw new ApiException(
                    context.Response.StatusCode,
                    $"There is no {context.Request.Method} {context.Request.Path}. "
                        + "A coordinator's /openapi.json describes its API."
                );
            }
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            (int status, string detail) = Explain(error, context);
            if (status == StatusCodes.Status401Unauthorized)
                context.Response.Headers.WWWAuthenticate = "Bearer";
            if (status == StatusCodes.Status503ServiceUnavailable)
                context.Response.Headers.RetryAfter = "1";
            var extensions = new Dictionary<string, object?>();
            if (error is ApiException { MissingBlocks: { } missing })
                extensions["missing_blocks"] = missing;
            await Results.Problem(detail, statusCode: status, extensions: extensions).ExecuteAsync(context);
        }
    }

    private static (int Status, string Detail) Explain(Exception error, HttpContext context)
    {
        switch (error)
        {
            case ApiException refusal:
                return (refusal.Status, refusal.Message);
            case InputException or InvalidDataException:
                return (StatusCodes.Status400BadRequest, error.Message);
            case BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } large:
                long? limit = context.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize;
                return (
                    large.StatusCode,
                    $"The request is larger than the limit of {limit >> 20} MiB. "
                        + "Send less, or for a study raise the coordinator's --max-request-mb."
                );
            case BadHttpRequestException bad:
                return (bad.StatusCode, bad.Message);
            case IOException when context.Request.HasFormContentType && error.GetType() == typeof(IOException):
                return (StatusCodes.Status400BadRequest, $"The form could not be read. {error.Message}");
            case CoordinatorAbsentException or Akka.Actor.AskTimeoutException:
                return (StatusCodes.Status503ServiceUnavailable, error.Message);
            case { } when error.GetBaseException() is OutOfMemoryException:
                return (
                    StatusCodes.Status507InsufficientStorage,
                    $"The request needs more than the coordinator's {ProcessMemory.Limit >> 20} MiB of memory. Give it "
                        + "more, or leave the work to the armar command, which reads data and makes files by itself."
                );
            default:
                Log.Error(error, "{Method} {Path} failed", context.Request.Method, context.Request.Path.Value);
                return (StatusCodes.Status500InternalServerError, "The node failed to answer. Its log says why.");
        }
    }

    /// <summary>Leaves signals to the command, which must hand work back before the server stops.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
