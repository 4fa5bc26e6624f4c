using System.Text;
using Armar.Node.Settings;
using Armar.Studies.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Armar.Node.Dashboard;

/// <summary>
/// The coordinator's page. A browser cannot show a token when it opens an address, so the page itself is open to all
/// and holds no data: its script asks the API for everything, with the token. There is no cookie for another site to
/// ride on.
/// </summary>
internal static class DashboardRoutes
{
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; connect-src 'self'; img-src data:; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public static void MapPage(RouteGroupBuilder site, NodeOptions options)
    {
        string access = options.Tokens is null ? "open" : "token";
        Serve(site, "/", "text/html", Text("dashboard.html").Replace("{access}", access, StringComparison.Ordinal));
        Serve(site, "/dashboard.css", "text/css", Embedded.Text("page.css") + Text("dashboard.css"));
        Serve(site, "/page.js", "text/javascript", Embedded.Text("page.js"));
        foreach (string script in (string[])["dashboard.js", "api.js", "files.js"])
            Serve(site, $"/{script}", "text/javascript", Text(script));
    }

    private static void Serve(RouteGroupBuilder site, string path, string type, string content) =>
        site.MapGet(path, (HttpResponse response) =>
        {
            response.Headers.ContentSecurityPolicy = Policy;
            response.Headers.CacheControl = "no-cache";
            return TypedResults.Text(content, type, Encoding.UTF8);
        });

    private static string Text(string name) => Embedded.Text(name, typeof(DashboardRoutes).Assembly);
}
