using System.Globalization;
using Microsoft.Playwright;

namespace Armar.Node.Tests.Pages;

[Trait("Category", "Slow")]
public sealed class ReportPageTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [BrowserFact]
    public async Task A_backtests_report_shows_its_answer_tables_and_charts_and_a_name_as_text()
    {
        const string Name = "<img src=//x.invalid/S&P_{500}>";
        string Renamed(string file) =>
            _folder.Write(
                file,
                File.ReadAllText(Repository.File($"examples/{file}"))
                    .Replace("CPIAUCSL", Name, StringComparison.Ordinal)
            );
        await Tool.SucceedAsync(
            "backtest",
            Renamed("us-macro.csv"),
            "--groups",
            Renamed("us-macro-groups.csv"),
            "--target",
            Name,
            "--first-origin",
            "2013-01",
            "--out",
            _folder["backtest"]
        );

        await using Browser browser = await OpenAsync("backtest");

        Assert.Equal($"Backtest of {Name}", await browser.Page.TitleAsync());
        Assert.StartsWith(
            $"{Name}, 1 month ahead: ",
            await browser.Page.Locator(".answer").InnerTextAsync(),
            StringComparison.Ordinal
        );
        Assert.Equal(0, await browser.Page.Locator("img, script").CountAsync());
        string captions = string.Join('\n', await browser.Page.Locator("figcaption").AllInnerTextsAsync());
        Assert.All(
            [
                "RMSFE relative to ar",
                "p-values",
                "forecasts and outcomes",
                "cumulative loss",
                "fluctuation",
                "what armar-lasso selected",
                "model size",
                "selected most often",
                "orders chosen",
            ],
            caption => Assert.Contains(caption, captions, StringComparison.Ordinal)
        );
        await browser.AssertSoundAsync("backtest");
    }

    [BrowserFact]
    public async Task Unemployments_report_leads_with_the_winners_predictors_and_gives_errors_in_points()
    {
        string[] study = ["--target=UNRATE", "--methods=auto,armar-lasso", "--horizons=12", "--first-origin=2016-01"];
        await Tool.SucceedAsync(["backtest", Tool.ExampleData, .. study, "--out", _folder["points"]]);
        Dictionary<string, string> best = Tool.Rows(_folder["points/accuracy.csv"]).MinBy(row => Number(row["rmsfe"]));

        await using Browser browser = await OpenAsync("points");

        Assert.Equal("auto", best["method"]);
        ILocator first = browser.Page.Locator("section:has(> h2:text-is('Predictors')) figure").First;
        Assert.EndsWith("most to auto", await first.Locator("figcaption").InnerTextAsync(), StringComparison.Ordinal);
        Assert.Equal(
            Tool.Rows(_folder["points/importances.csv"]).Take(10).Select(row => row["predictor"]),
            await first.Locator("td:first-child").AllInnerTextsAsync()
        );
        string points = await browser
            .Page.Locator("figure:has-text('RMSFE in its own units') tr:has(td:text-is('auto')) td")
            .Last.InnerTextAsync();
        Assert.Equal(12 * Number(best["rmsfe"]), Number(points), 0.0005);
        Assert.Contains(points, await browser.Page.Locator(".answer").InnerTextAsync(), StringComparison.Ordinal);
        await browser.AssertSoundAsync("points");
    }

    [BrowserFact]
    public async Task A_forecasts_report_draws_both_rounds_and_says_what_each_column_is()
    {
        string[] study = ["forecast", Tool.ExampleData, "--target=CPIAUCSL", "--error-window=20"];
        await Tool.SucceedAsync([.. study, "--origin=2019-11", "--out", _folder["earlier"]]);
        await Tool.SucceedAsync([.. study, "--since", _folder["earlier"], "--out", _folder["since"]]);

        await using Browser browser = await OpenAsync("since");

        string legend = await browser.Page.Locator(".answer figure > svg").TextContentAsync();
        Assert.All(["from 2019-11", "from 2019-12"], round => Assert.Contains(round, legend, StringComparison.Ordinal));
        ILocator table = browser.Page.Locator("figure:has(figcaption:has-text('CPIAUCSL, from'))");
        IReadOnlyList<string> headings = await table.Locator("th:not(.word)").AllInnerTextsAsync();
        Assert.Equal(6, headings.Count);
        Assert.Equal(headings, await table.Locator("dt").AllInnerTextsAsync());
        await browser.AssertSoundAsync("since");
    }

    [BrowserFact]
    public async Task A_nowcasts_movers_have_their_descriptions_beside_them()
    {
        string groups = Repository.File("examples/us-macro-groups.csv");
        string[] study = [Tool.ExampleData, Tool.ExampleGdp, "--target=GDPC1", "--error-window=3"];
        await Tool.SucceedAsync(["nowcast", .. study, "--groups", groups, "--out", _folder["movers"]]);

        await using Browser browser = await OpenAsync("movers");

        ILocator table = browser.Page.Locator("section:has(> h2:text-is('What moved it')) figure").First;
        Assert.Equal(
            ["IPDMAN", Tool.Rows(groups).Single(row => row["series"] == "IPDMAN")["description"]],
            await table.Locator("tr:has(td:text-is('IPDMAN')) td.word").AllInnerTextsAsync()
        );
        await browser.AssertSoundAsync("movers");
    }

    [BrowserFact]
    public async Task Simulations_reports_show_densities_box_plots_and_eigenvalues_against_persistence()
    {
        await Tool.SucceedAsync(
            "simulate",
            "paper-correlation",
            "--replications",
            "500",
            "--set",
            "t=100",
            "--out",
            _folder["density"]
        );
        await Tool.SucceedAsync(
            "simulate",
            "paper-eigenvalues",
            "--replications",
            "10",
            "--set",
            "n=20",
            "--set",
            "factor=0",
            "--out",
            _folder["eigenvalues"]
        );

        await using (Browser browser = await OpenAsync("density"))
        {
            Assert.Contains(
                "phi = 0.95",
                await browser
                    .Page.GetByRole(AriaRole.Img, new() { Name = "Density of the correlation" })
                    .TextContentAsync(),
                StringComparison.Ordinal
            );
            await browser.AssertSoundAsync("density");
        }

        await using (Browser browser = await OpenAsync("eigenvalues"))
        {
            // The means by method, the means against persistence, and the boxes.
            Assert.Equal(
                3,
                await browser.Page.GetByRole(AriaRole.Img, new() { Name = "Smallest eigenvalue" }).CountAsync()
            );
            await browser.AssertSoundAsync("eigenvalues");
        }
    }

    public void Dispose() => _folder.Dispose();

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private Task<Browser> OpenAsync(string run) =>
        Browser.OpenAsync(new Uri(Path.Combine(_folder[run], "report.html")).AbsoluteUri);
}
