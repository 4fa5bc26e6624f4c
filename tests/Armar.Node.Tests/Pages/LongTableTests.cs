using System.Globalization;
using Armar.Node.Tests.Cluster;
using Microsoft.Playwright;

namespace Armar.Node.Tests.Pages;

[Collection(nameof(NodeProcess))]
[Trait("Category", "Slow")]
public sealed class LongTableTests : IDisposable
{
    private const string LinesOfText = """
        element => {
          const range = document.createRange();
          range.selectNodeContents(element);
          return range.getClientRects().length;
        }
        """;

    private readonly ScratchFolder _folder = new();

    [BrowserFact]
    public async Task Many_targets_stay_folded_until_asked_for_and_can_be_searched_sorted_and_printed()
    {
        await using Browser browser = await OpenAsync(
            "backtest",
            "--methods=rw,ar-full",
            "--horizons=1-3",
            "--first-origin=2017-01"
        );
        IPage page = browser.Page;
        ILocator section = page.Locator("details").First;
        ILocator targets = section.Locator("td:first-child:visible");

        Assert.Equal(0, await targets.CountAsync());
        await browser.AssertSoundAsync("many");
        await page.EmulateMediaAsync(new() { Media = Media.Print });
        await page.SetViewportSizeAsync(700, 900);
        Assert.True(await section.Locator("tr").Last.EvaluateAsync<bool>("row => row.checkVisibility()"));
        Assert.True(await section.Locator("table").EvaluateAsync<bool>("table => table.offsetWidth <= innerWidth"));
        await page.EmulateMediaAsync(new() { Media = Media.Screen });

        await section.Locator("summary").ClickAsync();
        Assert.Equal(120, await targets.CountAsync());
        ILocator naive = section.Locator("th", new() { HasText = "no-change (naive)" });
        int column = await naive.EvaluateAsync<int>("heading => heading.cellIndex + 1");
        await naive.ClickAsync();
        double[] rising = await FiguresAsync(section, column);
        await naive.ClickAsync();
        Assert.Equal(rising.Order(), rising);
        Assert.Equal(rising.Reverse(), await FiguresAsync(section, column));

        await section.GetByRole(AriaRole.Searchbox).FillAsync("unrate");
        Assert.Equal(["UNRATE"], await targets.AllInnerTextsAsync());
        await browser.AssertSoundAsync("many-searched");
    }

    [BrowserFact]
    public async Task On_a_phone_the_headings_and_first_column_stay_in_view_and_a_targets_rows_stay_together()
    {
        await using Browser browser = await OpenAsync("forecast", "--methods=ar", "--error-window=2");
        await browser.Page.SetViewportSizeAsync(Browser.Narrow, 700);
        await browser.Page.Locator("summary", new() { HasText = "Outlook" }).ClickAsync();
        ILocator figure = browser.Page.Locator("details figure").First;

        double[] offsets = await figure
            .Locator(".scroll")
            .EvaluateAsync<double[]>(
                """
                box => {
                  box.scrollTo(1e4, 1e4);
                  const frame = box.getBoundingClientRect();
                  const place = selector => box.querySelector(selector).getBoundingClientRect();
                  return [box.scrollLeft, box.scrollTop, place("tbody tr:last-child td").left - frame.left,
                    place("thead").top - frame.top];
                }
                """
            );
        await figure.GetByRole(AriaRole.Searchbox).FillAsync("CPIAUCSL");

        Assert.All(offsets[..2], scrolled => Assert.True(scrolled > 20));
        Assert.All(offsets[2..], offset => Assert.InRange(offset, -1, 1));
        Assert.Equal(["% y/y", "% q/q"], await figure.Locator("tbody td:nth-child(2):visible").AllInnerTextsAsync());
        Assert.Equal(1, await figure.Locator("th").GetByText("2020-Q1").EvaluateAsync<int>(LinesOfText));
        await browser.AssertSoundAsync("outlook");
    }

    [BrowserFact]
    public async Task A_report_can_be_searched_in_the_dashboard_too()
    {
        using var coordinator = NodeProcess.Coordinator(
            NodeProcess.FreePort(),
            "--data",
            _folder["data"],
            "--workers",
            "1"
        );
        await coordinator.UntilReadyAsync();
        string[] study =
        [
            "forecast",
            Tool.ExampleData,
            "--target=all",
            "--methods=ar",
            "--horizons=1",
            "--error-window=2",
        ];
        await Tool.SucceedAsync([.. study, "--cluster", coordinator.Url, "--out", _folder["run"]]);
        await using Browser browser = await Browser.OpenAsync(coordinator.Url);

        await browser.Page.GetByRole(AriaRole.Link, new() { Name = "Report", Exact = true }).ClickAsync();
        ILocator figure = browser.Page.Locator("figure", new() { HasText = "Forecasts at h = 1" });
        await figure.GetByRole(AriaRole.Searchbox).FillAsync("unrate");

        Assert.Equal(["UNRATE"], await figure.Locator("td:first-child:visible").AllInnerTextsAsync());
        Assert.Empty(browser.Faults);
    }

    public void Dispose() => _folder.Dispose();

    private static async Task<double[]> FiguresAsync(ILocator table, int column) =>
        [
            .. (await table.Locator($"td:nth-child({column})").AllInnerTextsAsync())
                .Where(text => text != "-")
                .Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
        ];

    private async Task<Browser> OpenAsync(string command, params string[] options)
    {
        string[] study = [command, Tool.ExampleData, "--target=all", .. options];
        await Tool.SucceedAsync([.. study, "--out", _folder.Root]);
        return await Browser.OpenAsync(new Uri(_folder["report.html"]).AbsoluteUri);
    }
}
