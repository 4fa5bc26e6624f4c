using System.IO.Compression;
using System.Net;
using Armar.Node.Tests.Cluster;
using Microsoft.Playwright;

namespace Armar.Node.Tests.Pages;

[Collection(nameof(NodeProcess))]
[Trait("Category", "Slow")]
public sealed class DashboardTests : IDisposable
{
    private const string Token = "a-token-for-this-test-alone-0123456789";

    private readonly ScratchFolder _folder = new();
    private readonly int _port = NodeProcess.FreePort();

    [BrowserFact]
    public async Task It_asks_for_the_token_follows_a_run_to_its_report_and_cancels_another()
    {
        string[] token = ["--token-file", _folder.Write("token", Token)];
        using var coordinator = NodeProcess.Coordinator(_port, ["--data", _folder["data"], "--workers", "0", .. token]);
        await coordinator.UntilReadyAsync();
        async Task<string> SubmitAsync(string[] study) =>
            (await Tool.SucceedAsync([.. study, "--cluster", coordinator.Url, "--detach", .. token])).Output.Trim();
        string endless = await SubmitAsync(Reference.Simulation(1_000_000));
        Assert.DoesNotContain(endless, await coordinator.Http.GetStringAsync("/"), StringComparison.Ordinal);
        Assert.Equal(
            HttpStatusCode.Unauthorized,
            (await coordinator.Http.GetAsync($"/api/runs/{endless}/report")).StatusCode
        );

        await using Browser browser = await Browser.OpenAsync($"{coordinator.Url}/");
        IPage page = browser.Page;
        await SignInAsync(page, "wrong");
        await page.GetByText("did not accept that token").WaitForAsync();
        Assert.Contains("401", Assert.Single(browser.Faults), StringComparison.Ordinal);
        browser.ForgetFaults();
        await SignInAsync(page, Token);

        // With no worker yet, the run is sure to be seen before its end.
        string brief = await SubmitAsync(Reference.Brief);
        ILocator Card(string run) => page.Locator("article", new() { HasText = run });
        await Card(brief).GetByText("(0%) · waiting for a node").WaitForAsync();
        Assert.Matches(
            @"Backtest of CPIAUCSL[\s\S]*Submitted \d+ \w+ 20\d\d.*\s+Methods: .*armar-lasso",
            await Card(brief).InnerTextAsync()
        );
        using var worker = NodeProcess.Worker(_port);
        await Card(brief).GetByText("finished", new() { Exact = true }).WaitForAsync();
        await Card(endless).GetByText(" left").WaitForAsync();
        Assert.Matches(
            @"worker\s+up\s+1\s+[\d.]+\s+\d+\s+[1-9]\d*\s+0\s+0",
            await page.Locator("#nodes").InnerTextAsync()
        );
        await page.GetByText("2 nodes with 1 thread. Of its 2 runs, 1 is running.").WaitForAsync();
        Assert.Equal([endless, brief], await page.Locator("article .file").AllInnerTextsAsync());
        await browser.AssertSoundAsync("dashboard");

        page.Dialog += (_, dialog) => dialog.AcceptAsync();
        await Card(endless).GetByRole(AriaRole.Button, new() { Name = "Cancel" }).ClickAsync();
        await Card(endless).GetByText("cancelled", new() { Exact = true }).WaitForAsync();
        await Card(endless).GetByRole(AriaRole.Link, new() { Name = "Report so far" }).ClickAsync();
        await page.GetByText("This run is unfinished").WaitForAsync();
        await page.GetByRole(AriaRole.Link, new() { Name = "All runs" }).ClickAsync();

        await Card(brief).GetByRole(AriaRole.Link, new() { Name = "Report" }).ClickAsync();
        await page.GetByText("CPIAUCSL, 1 month ahead: ").First.WaitForAsync();
        await browser.AssertSoundAsync("served-report");
        IDownload saved = await page.RunAndWaitForDownloadAsync(() => page.GetByText("Save this report").ClickAsync());
        await Tool.SucceedAsync([.. Reference.Brief, "--out", _folder["local"]]);
        Assert.Equal(Tool.Tables(_folder["local"])["report.html"], File.ReadAllText(await saved.PathAsync()));

        coordinator.Http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
        Assert.Equal(
            Tool.Tables(_folder["local"])["tables/arma-orders.tex"],
            await coordinator.Http.GetStringAsync($"/api/runs/{brief}/files/tables/arma-orders.tex")
        );
        await page.GoBackAsync();
        await Card(brief).WaitForAsync();
        coordinator.Kill();
        await page.GetByText("The coordinator does not answer").WaitForAsync();
    }

    [BrowserFact]
    public async Task A_signed_in_tab_lands_on_a_section_downloads_files_and_signs_out()
    {
        string tokens = _folder.Write("tokens", $"ann {Token}\nbob {Token}-2\n");
        using var coordinator = NodeProcess.Coordinator(
            _port,
            "--data",
            _folder["data"],
            "--workers",
            "1",
            "--token-file",
            tokens
        );
        await coordinator.UntilReadyAsync();
        string[] access = ["--cluster", coordinator.Url, "--token-file", _folder.Write("token", Token)];
        string run = (await Tool.SucceedAsync([.. Reference.Simulation(5), .. access, "--detach"])).Output.Trim();
        await Tool.SucceedAsync(["fetch", run, .. access, "--out", _folder["local"]]);
        SortedDictionary<string, string> local = Tool.Tables(_folder["local"]);
        await using Browser browser = await Browser.OpenAsync($"{coordinator.Url}/");
        IPage page = browser.Page;
        async Task<string> SavedAsync(Func<Task> act) => await (await page.RunAndWaitForDownloadAsync(act)).PathAsync();
        async Task<string> TextAsync(ILocator link) => File.ReadAllText(await SavedAsync(() => link.ClickAsync()));

        await page.GotoAsync($"{coordinator.Url}/?report={run}#part-2");
        await SignInAsync(page, Token);
        Assert.InRange((await page.Locator("#part-2").BoundingBoxAsync()).Y, -1, 100);
        string folded = await page.Locator("main > details").First.GetAttributeAsync("id");
        await page.Locator($"nav a[href='#{folded}']").ClickAsync();
        await page.Locator($"#{folded}[open]").WaitForAsync();

        ILocator listed = page.Locator("#files li a");
        Assert.Equal(local.Keys.Order(), (await listed.AllInnerTextsAsync()).Order());
        ILocator summary = listed.GetByText("summary.csv", new() { Exact = true });
        Assert.Equal(local["summary.csv"], await TextAsync(summary));
        ILocator underTable = page.Locator(".file", new() { HasText = ".tex" }).First.Locator("a");
        string latex = await underTable.First.InnerTextAsync();
        Assert.Equal(local[latex], await TextAsync(underTable.First));
        Assert.Equal(local[Path.ChangeExtension(latex, "md")], await TextAsync(underTable.Last));
        ZipFile.ExtractToDirectory(
            await SavedAsync(() => page.GetByText("Download all files").ClickAsync()),
            _folder["zip"]
        );
        Assert.Equal(local, Tool.Tables(_folder[$"zip/armar-{run}"]));
        await browser.AssertSoundAsync("served-files");
        string address = $"{coordinator.Url}/{await summary.GetAttributeAsync("href")}";
        Assert.Equal(local["summary.csv"], File.ReadAllText(await SavedAsync(() => page.GotoAsync(address))));

        await page.GetByRole(AriaRole.Button, new() { Name = "Sign out" }).ClickAsync();
        await page.GetByLabel("token").WaitForAsync();
        Assert.Equal(0, await page.EvaluateAsync<int>("sessionStorage.length"));
        await SignInAsync(page, $"{Token}-2");
        await page.GetByText("You have none yet").WaitForAsync();
        await page.GotoAsync(address);
        await page.GetByText($"The cluster has no run '{run}'").WaitForAsync();
    }

    public void Dispose() => _folder.Dispose();

    private static async Task SignInAsync(IPage page, string token)
    {
        await page.GetByLabel("token").FillAsync(token);
        await page.GetByRole(AriaRole.Button, new() { Name = "Sign in" }).ClickAsync();
    }
}
