using System.Text;
using Armar.Node.Api;
using Armar.Node.Hosting;
using Armar.Studies.Core;
using Armar.Studies.Documents.Reports;
using Armar.Studies.Runs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace Armar.Node.Dashboard;

/// <summary>
/// The coordinator's page. A browser cannot show a token when it opens an address, so the page itself is open to all and holds
/// no data: its script asks the API for everything, with the token. There is no cookie for another site to ride on.
/// </summary>
internal static class DashboardRoutes
{
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; connect-src 'self'; img-src data:; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public static void MapPage(RouteGroupBuilder site, NodeOptions options)
    {
        Serve(
            "/",
            "text/html",
            Text("dashboard.html")
                .Replace("{access}", options.Token is null ? "open" : "token", StringComparison.Ordinal)
        );
        Serve("/dashboard.css", "text/css", Embedded.Text("page.css") + Text("dashboard.css"));
        Serve("/dashboard.js", "text/javascript", Text("dashboard.js"));

        void Serve(string path, string type, string content) => site.MapGet(path, (HttpResponse response) =>
            {
                (response.Headers.ContentSecurityPolicy, response.Headers.CacheControl) = (Policy, "no-cache");
                return TypedResults.Text(content, type, Encoding.UTF8);
            });
    }

    public static async Task<ContentHttpResult> ReportAsync(string id, Runs runs, CancellationToken cancellation)
    {
        RunOutcome outcome = await (await runs.OpenAsync(id, cancellation)).FoldAsync(cancellation);
        using var html = new StringWriter();
        new HtmlPage(html, RunReport.Of(outcome)).Write();
        return TypedResults.Text(html.ToString(), "text/html", Encoding.UTF8);
    }

    private static string Text(string name) => Embedded.Text(name, typeof(DashboardRoutes).Assembly);
}
