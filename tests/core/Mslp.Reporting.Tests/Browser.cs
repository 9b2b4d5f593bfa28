using Microsoft.Playwright;

namespace Mslp.Reporting.Tests;

/// <summary>The system's Chromium, started once: <c>MSLP_CHROMIUM</c>, or else the first on the PATH.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser chromium) : IAsyncDisposable
{
    public static async Task<Browser> StartAsync()
    {
        string[] names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var path = Environment.GetEnvironmentVariable("MSLP_CHROMIUM")
            ?? names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        if (path is null)
        {
            Assert.Ignore("Chromium is not on the PATH; install it, or set MSLP_CHROMIUM to its program.");
        }

        var playwright = await Playwright.CreateAsync();
        return new Browser(
            playwright, await playwright.Chromium.LaunchAsync(new() { ExecutablePath = path, Args = ["--disable-gpu", "--disable-quic"] }));
    }

    /// <summary>Opens a file in a browser whose language and time zone are not the feeder's, and waits until it is drawn.</summary>
    public async Task<OpenPage> OpenAsync(string file)
    {
        var page = await chromium.NewPageAsync(
            new() { ViewportSize = new() { Width = 1280, Height = 900 }, Locale = "de-DE", TimezoneId = "Asia/Tokyo" });
        var (opened, address) = (new OpenPage(page), new Uri(file).AbsoluteUri);
        page.Console += (_, message) => opened.Complaints.Enqueue($"console {message.Type}: {message.Text}");
        page.PageError += (_, error) => opened.Complaints.Enqueue(error);
        page.Request += (_, request) =>
        {
            if (request.Url != address)
            {
                opened.Complaints.Enqueue($"request for {request.Url}");
            }
        };
        await page.GotoAsync(address);
        await page.Locator("main[data-ready]").WaitForAsync();
        return opened;
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
    }
}
