using System.Collections.Concurrent;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;
using static Mslp.Server.Tests.Rig.Village;

namespace Mslp.Server.Tests;

internal sealed class DashboardTests
{
    private readonly ConcurrentQueue<string> errors = [];
    private readonly ConcurrentQueue<string> requests = [];
    private IPlaywright? playwright;
    private IBrowser? browser;

    private static Village Village => SharedRig.Village;

    [OneTimeSetUp]
    public async Task StartChromium()
    {
        var chromium = Programs.Require("chromium", ["chromium", "chromium-browser", "google-chrome"]);
        playwright = await Playwright.CreateAsync();
        browser = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = chromium, Args = ["--disable-gpu", "--disable-quic", "--no-proxy-server"] });
        SetDefaultExpectTimeout(60_000);
    }

    [OneTimeTearDown]
    public async Task StopChromium()
    {
        await (browser?.DisposeAsync() ?? default);
        playwright?.Dispose();
    }

    [Test]
    public async Task The_demos_link_signs_in_to_a_page_that_moves_shows_an_outage_and_leaks_no_token()
    {
        await using var server = await TestServer.Start(settings => settings with { IsDemo = true });
        var link = server.Output.Split().Single(word => word.StartsWith("http", StringComparison.Ordinal));
        var page = await Open(link);

        await Expect(page.Locator("#report h1")).ToContainTextAsync("demo");
        await Expect(page.Locator("#report svg, #report canvas").First).ToBeVisibleAsync();
        await Expect(page.Locator("#report header")).Not.ToHaveTextAsync((await page.Locator("#report header").TextContentAsync())!);

        await Programs.Until(
            async () => (await server.Get("/api/feeders/demo/events")).Body.Contains("outage", StringComparison.Ordinal), "a fuse blows");

        var token = link.Split("#token=")[1];
        Assert.That(requests.Select(url => url.Split('#')[0]).Append(page.Url), Has.All.StartWith(server.Url).And.None.Contain(token));
        Assert.That((await page.Context.CookiesAsync()).Single().Value, Does.Not.Contain(token));
        Assert.That(errors, Is.Empty);
    }

    [Test]
    public async Task The_fleet_updates_itself_worst_first_and_shows_names_as_text()
    {
        const string Markup = "<img src=x onerror=alert(1)>";
        var server = await TestServer.Start();
        IPage page;
        await using (server)
        {
            var (calm, tight) = (Village.Files(1), Village.Files(0));
            calm["meters.csv"] += $"{Markup},9,estimation{new string(',', Village.Meters.Header.Split(',').Length - 3)}\n";
            calm["pipeline.yaml"] = "extends: fast\ntopology: { use: none }";
            tight["pipeline.yaml"] = "extends: fast\nlimits: { over-percent: 0.1, under-percent: 0.1 }";
            await server.Add("calm", calm);
            await server.Add("tight", tight);
            page = await Open(server.Url);
            await SignIn(page, "wrong");
            await Expect(page.Locator("#refusal")).ToContainTextAsync("does not know");
            await SignIn(page, Client.Administrator);
            await Expect(page.Locator("#fleet tbody tr").First).ToContainTextAsync($"{Markup} has sent nothing");

            await server.Report("tight", Village.Readings.At(From));
            await Expect(page.Locator("#fleet tbody th")).ToHaveTextAsync(["tight", "calm"]);
            await Expect(page.Locator("#fleet .badge").First).ToHaveTextAsync("Violation");
            Assert.That(
                await page.EvaluateAsync<int>("fetch('/api/feeders/calm', { method: 'DELETE' }).then(answer => answer.status)"),
                Is.EqualTo(401));
            Assert.That(await page.EvaluateAsync<int>("fetch('/api/tokens').then(answer => answer.status)"), Is.EqualTo(403));

            await server.Post("/api/feeders/calm/switching", "time,element,state\n2025-03-17T22:00:00Z,line.l49_50,open");
            await Expect(page.Locator("#fleet tbody th")).ToHaveTextAsync(["calm", "tight"]);
            await Expect(page.Locator("#fleet tbody tr").First).ToContainTextAsync("Supply lost");
            await Expect(page.Locator("#fleet .badge").First).ToHaveTextAsync("Outage");

            await page.GetByRole(AriaRole.Link, new() { Name = "calm" }).ClickAsync();
            await Expect(page.Locator("#report h1")).ToContainTextAsync("calm");
            await Expect(page.Locator("#troubles")).ToContainTextAsync(Markup);
            await Expect(page.Locator("img[src=x]")).ToHaveCountAsync(0);
            Assert.That(errors, Is.Empty);
        }

        await Expect(page.Locator("#pulse")).ToContainTextAsync("Not live");
    }

    [Test]
    public async Task A_meters_troubles_share_one_line()
    {
        await using var server = await TestServer.Start();
        var files = Village.Files(4);
        var rows = Village.Readings.Before(StepAt(4));
        var own = rows.Between(From, StepAt(4)).Where(row => row.Split(',')[1] == Village.FarMeter).Rows;
        files["readings.csv"] = (rows with { Rows = [.. rows.Rows.Except(own), .. own.Select(Dead)] }).ToString();
        files["pipeline.yaml"] = "extends: fast\ntopology: { use: none }";
        await server.Add("f", files);
        await server.Settled("f", 4);
        var rejected = (await server.Status("f"))["latest"]!["rejected"]!.AsArray();

        var page = await Open($"{server.Url}/feeders/f#token={Client.Administrator}");

        Assert.That(rejected.Count(channel => (string?)channel!["meter"] == Village.FarMeter), Is.GreaterThanOrEqualTo(3));
        await Expect(page.Locator("#troubles li", new() { HasTextString = $"{Village.FarMeter} v1" })).ToContainTextAsync("v3");
        await Expect(page.Locator("#troubles li", new() { HasTextRegex = new($"^{Village.FarMeter} ") })).ToHaveCountAsync(1);

        static string Dead(string row) => string.Join(',', [.. row.Split(',')[..2], "0", "0", "0", .. row.Split(',')[5..]]);
    }

    [Test]
    public async Task Revoking_a_token_signs_its_browser_out()
    {
        await using var server = await TestServer.Start();
        var token = await server.NewToken("read");
        var page = await Open($"{server.Url}/#token={token["token"]}");
        await Expect(page.Locator("#empty")).ToContainTextAsync("no feeders yet");

        await server.Send(HttpMethod.Delete, $"/api/tokens/{token["id"]}");

        await Expect(page.Locator("h1")).ToHaveTextAsync("Sign in");
    }

    [TearDown]
    public Task ClosePages() => Task.WhenAll(browser!.Contexts.ToList().Select(context => context.CloseAsync()));

    private static async Task SignIn(IPage page, string token)
    {
        await page.Locator("#token").FillAsync(token);
        await page.Keyboard.PressAsync("Enter");
    }

    private async Task<IPage> Open(string url)
    {
        errors.Clear();
        requests.Clear();
        var page = await browser!.NewPageAsync();
        page.PageError += (_, error) => errors.Enqueue(error);
        page.Request += (_, request) => requests.Enqueue(request.Url);
        page.Console += (_, message) =>
        {
            if (message.Text.Contains("Content Security Policy", StringComparison.Ordinal))
            {
                errors.Enqueue(message.Text);
            }
        };
        await page.GotoAsync(url);
        return page;
    }
}
