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
    public async Task Many_targets_tables_stay_folded_until_asked_for()
    {
        await Tool.SucceedAsync(
            "backtest",
            Tool.ExampleData,
            "--target",
            "all",
            "--horizons",
            "1-3",
            "--methods",
            "rw,ar-full",
            "--first-origin",
            "2016-01",
            "--out",
            _folder["many"]
        );

        await using Browser browser = await OpenAsync("many");
        ILocator row = browser.Page.Locator("details tr", new() { HasText = "UNRATE" }).First;

        Assert.False(await row.IsVisibleAsync());
        await browser.AssertSoundAsync("many");
        await browser.Page.Locator("summary").First.ClickAsync();
        Assert.True(await row.IsVisibleAsync());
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

    private Task<Browser> OpenAsync(string run) =>
        Browser.OpenAsync(new Uri(Path.Combine(_folder[run], "report.html")).AbsoluteUri);
}
