using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Armar.Node.Tests.Pages;

/// <summary>
/// A page in headless Chromium that notes every console error, and every request that leaves its own site.
/// </summary>
internal sealed class Browser : IAsyncDisposable
{
    public const int Wide = 1200,
        Narrow = 375;

    /// <summary>
    /// Lists what a reader could not see: a page wider than the window, a chart's text cut off at its edge, or two of
    /// its labels on top of each other.
    /// </summary>
    private const string LayoutFaults = """
        () => [
          ...(document.documentElement.scrollWidth > innerWidth ? ["the page scrolls sideways"] : []),
          ...[...document.querySelectorAll("figure > svg")].flatMap(chart => {
            const frame = chart.getBoundingClientRect();
            const labels = [...chart.querySelectorAll("text")].map(text => ({
              name: `${chart.firstElementChild.textContent}: ${text.textContent}`,
              box: text.getBoundingClientRect(),
            }));
            const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0
              && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
            const sticksOut = box => box.left < frame.left - 1 || box.right > frame.right + 1
              || box.top < frame.top - 2 || box.bottom > frame.bottom + 2;
            return labels
              .filter(({ box }, k) => sticksOut(box) || labels.slice(0, k).some(other => overlap(box, other.box)))
              .map(label => label.name);
          }),
        ]
        """;

    private readonly ConcurrentQueue<string> _faults = [];
    private IPlaywright _playwright;
    private IBrowser _browser;

    public static string Executable { get; } =
        Environment.GetEnvironmentVariable("ARMAR_TEST_CHROMIUM") is { Length: > 0 } named
            ? named
            : Environment
                .GetEnvironmentVariable("PATH")
                .Split(Path.PathSeparator)
                .SelectMany(folder =>
                    new[] { "chromium", "chromium-browser", "google-chrome" }.Select(name => Path.Combine(folder, name))
                )
                .FirstOrDefault(File.Exists);

    public IPage Page { get; private set; }

    public IReadOnlyCollection<string> Faults => _faults;

    /// <summary>
    /// Any request to an address that does not start with <paramref name="site"/> is stopped, and is a fault.
    /// </summary>
    public static async Task<Browser> OpenAsync(string site)
    {
        var browser = new Browser { _playwright = await Playwright.CreateAsync() };
        try
        {
            browser._browser = await browser._playwright.Chromium.LaunchAsync(
                new() { ExecutablePath = Executable, Args = ["--disable-gpu", "--disable-quic"] }
            );
            IPage page = browser.Page = await browser._browser.NewPageAsync(
                new()
                {
                    ViewportSize = new() { Width = Wide, Height = 900 },
                }
            );
            page.SetDefaultTimeout(120_000);
            page.Console += (_, message) => browser.Note(message.Type is "error" or "warning", message.Text);
            page.PageError += (_, error) => browser.Note(true, error);
            await page.RouteAsync(
                url => !url.StartsWith(site, StringComparison.Ordinal),
                route =>
                {
                    browser.Note(true, $"a request for {route.Request.Url}");
                    return route.AbortAsync();
                }
            );
            await page.GotoAsync(site);
            return browser;
        }
        catch
        {
            await browser.DisposeAsync();
            throw;
        }
    }

    /// <summary>With ARMAR_TEST_SCREENSHOTS set to a folder, it also leaves a picture at each width there.</summary>
    public async Task AssertSoundAsync(string name)
    {
        foreach (int width in new[] { Narrow, Wide })
        {
            await Page.SetViewportSizeAsync(width, 900);
            if (Environment.GetEnvironmentVariable("ARMAR_TEST_SCREENSHOTS") is { } folder)
            {
                await Page.ScreenshotAsync(
                    new() { Path = Path.Combine(folder, $"{name}-{width}.png"), FullPage = true }
                );
            }
            string[] faults = [.. _faults, .. await Page.EvaluateAsync<string[]>(LayoutFaults)];
            Assert.True(faults.Length == 0, string.Join('\n', faults));
        }
    }

    public void ForgetFaults() => _faults.Clear();

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright.Dispose();
    }

    private void Note(bool isFault, string fault)
    {
        if (isFault)
            _faults.Enqueue(fault);
    }
}

internal sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() =>
        Skip = Browser.Executable is null ? "Needs Chromium on PATH, or its path in ARMAR_TEST_CHROMIUM." : null;
}
