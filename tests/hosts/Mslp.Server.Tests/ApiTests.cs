using System.Text.Json.Nodes;
using Mslp.Results;
using static Mslp.Server.Tests.Rig.Village;

namespace Mslp.Server.Tests;

internal sealed class ApiTests
{
    private TestServer server = null!;
    private string voltages = null!;

    private static Village Village => SharedRig.Village;

    [OneTimeSetUp]
    public async Task Start()
    {
        server = await TestServer.Start();
        await server.Add("f", Village.Files(5));
        voltages = await server.Settled("f", 5);
    }

    [OneTimeTearDown]
    public async Task Stop() => await server.DisposeAsync();

    [Test]
    public async Task The_pages_of_json_add_up_to_the_csv()
    {
        var (lines, pages) = (new List<string> { VoltagesWriter.Header }, 0);
        for (var next = "/api/feeders/f/voltages?limit=2"; next is not null; pages++)
        {
            var page = (await server.Get(next)).Json;
            lines.AddRange(
                page["items"]!.AsArray()
                    .Select(row => string.Join(',', VoltagesWriter.Header.Split(',').Select(column => row![column]?.ToString()))));
            next = (string?)page["next"];
        }

        Assert.That(pages, Is.EqualTo(3));
        Client.AssertSameVoltages(string.Join('\n', lines), voltages);
    }

    [Test]
    public async Task A_span_holds_its_start_and_not_its_end()
    {
        var steps = (await server.Get("/api/feeders/f/steps?from=2025-03-17T23:15+01:00&to=2025-03-17T22:45:00Z", "text/csv")).Body;

        Assert.That(
            steps.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(',')[0]),
            Is.EqualTo(["time", "2025-03-17T22:15:00Z", "2025-03-17T22:30:00Z"]));
        Assert.That(
            (await server.Get("/api/feeders/f/voltages?from=2030-01-01", "text/csv")).Body, Is.EqualTo(VoltagesWriter.Header + "\n"));
    }

    [TestCase("/api/feeders/f/voltages?from=yesterday", 400)]
    [TestCase("/api/feeders/f/voltages?from=2025-03-18&to=2025-03-17", 400)]
    [TestCase("/api/feeders/f/voltages?limit=0", 400)]
    [TestCase("/api/feeders/f/voltages?limit=many", 400)]
    [TestCase("/api/feeders/f/report?from=2020-01-01&to=2025-01-01", 400)]
    [TestCase("/api/feeders/absent/voltages", 404)]
    [TestCase("/api/feeders/'%20OR%201=1%20--/voltages", 404)]
    [TestCase("/api/nothing", 404)]
    [TestCase("/api/feeders/f/revise", 405)]
    public async Task A_bad_request_gets_problem_details(string path, int status)
    {
        var answer = await server.Get(path);

        Assert.That(
            ((int)answer.Status, answer.MediaType, (int)answer.Json["status"]!), Is.EqualTo((status, "application/problem+json", status)));
    }

    [TestCase("time,meter,v1\nTIME,METER,230\nTIME,nobody,230", "nobody", 3)]
    [TestCase("time,meter,v1\nTIME,METER,230\nnoon,METER,230", "noon", 3)]
    [TestCase("time,meter,v1\nTIME,METER,230\n2025-03-18T00:15:00Z,METER,high", "high", 3)]
    [TestCase("time,meter,v1\nTIME,METER,230\n2090-01-01T00:00:00Z,METER,230", "future", 3)]
    [TestCase("time,meter,v1\nTIME,METER,230\n1970-01-01T00:00:07Z,METER,230", "clock", 3)]
    [TestCase("[{\"time\":\"TIME\",\"meter\":\"METER\",\"v1\":230},\n{\"time\":", "JSON", 2)]
    [TestCase("[{\"time\":\"TIME\",\"meter\":\"METER\",\"v1\":230},\n{\"time\":\"TIME\",\"meter\":\"nobody\",\"v1\":230}]", "nobody", 2)]
    public async Task One_bad_row_refuses_them_all_and_is_named(string body, string cause, int? line)
    {
        var answer = await server.Post(
            "/api/feeders/f/readings", body.Replace("TIME", "2025-03-18T00:00:00Z", StringComparison.Ordinal)
                .Replace("METER", Village.FarMeter, StringComparison.Ordinal));

        Assert.That(answer.Status, Is.EqualTo(HttpStatusCode.BadRequest));
        Assert.That((string?)answer.Json["faults"]![0]!["message"], Does.Contain(cause));
        Assert.That((int?)answer.Json["faults"]![0]!["line"], Is.EqualTo(line));
        Assert.That((await server.Get("/api/feeders/f/readings?from=2025-03-18")).Body, Does.Not.Contain("2025"));
    }

    [Test]
    public async Task History_from_the_future_is_refused_in_a_post_and_in_a_case()
    {
        var files = Village.Files(1);
        var row = "2089" + Village.History.Rows[0][4..];
        files["history.csv"] += row;

        Answer[] answers =
        [
            await server.Post("/api/feeders/f/history", (Village.History with { Rows = [row] }).ToString()),
            await server.Put("ahead", Zip(files)),
        ];

        Assert.That(answers.Select(answer => answer.Body), Has.All.Contain("in the future"));
        Assert.That((await server.Get("/api/feeders/f/history")).Body, Does.Not.Contain("2089-"));
    }

    [Test]
    public async Task A_feeder_whose_newest_reading_is_old_is_silent_though_it_has_only_just_come()
    {
        var status = await server.Status("f");

        Assert.That(((string?)status["state"], (bool)status["silent"]!), Is.EqualTo(("silent", true)));
        Assert.That((int)(await server.Get("/api/fleet")).Json["states"]!["silent"]!, Is.EqualTo(1));
    }

    [Test]
    public async Task Repeated_rows_change_nothing() =>
        Assert.That((bool)(await server.Report("f", Village.Readings.At(From))).Json["changed"]!, Is.False);

    [Test]
    public async Task The_description_has_the_routes_with_their_bodies_and_security()
    {
        var paths = (await server.With(null).Get("/openapi/v1.json")).Succeeded().Json["paths"]!;

        Assert.That(
            paths["/api/feeders/{id}/readings"]!["post"]!["requestBody"]!["content"]!.AsObject().Select(type => type.Key),
            Is.EquivalentTo(["text/csv", "application/json"]));
        Assert.That(paths["/api/feeders/{id}/voltages"]!["get"]!["security"], Is.InstanceOf<JsonArray>());
        Assert.That(paths["/healthz"]!["get"]!["security"], Is.Null);
    }

    [Test]
    public async Task Metrics_count_the_steps_and_name_no_feeder()
    {
        await server.Get("/api/feeders/a-private-name");

        Assert.That(await server.Metric("mslp_steps_total"), Is.EqualTo(5));
        Assert.That(await server.Metric("mslp_feeders"), Is.EqualTo(1));
        Assert.That((await server.Get("/metrics")).Body, Does.Not.Contain("a-private-name"));
    }

    [TestCase("--retention 8w", "at least 60d")]
    [TestCase("--retention 70d --horizon 20d", "at least 78d")]
    [TestCase("--grace soon", "--grace")]
    [TestCase("--casse x", "Did you mean \"--cases\"?")]
    [TestCase("--mqtt mqtt://user:secret@127.0.0.1", "no user or password")]
    public void A_bad_option_is_named(string arguments, string cause)
    {
        var options = new ServerOptions();

        Assert.That(
            () => options.Read(options.Command.Parse(arguments), _ => null, () => ""),
            Throws.TypeOf<BadInputException>().With.Message.Contain(cause));
    }

    [Test]
    public void By_default_only_loopback_is_opened_and_an_option_outranks_its_variable()
    {
        var options = new ServerOptions();

        var settings = options.Read(
            options.Command.Parse("--grace 2min"), name => name is "MSLP_GRACE" or "MSLP_HORIZON" ? "5h" : null, () => "");

        Assert.That(
            (new Uri(settings.Urls).IsLoopback, IPAddress.IsLoopback(settings.ClusterAddress), settings.Retention),
            Is.EqualTo((true, true, (Duration?)null)));
        Assert.That((settings.Grace, settings.Horizon), Is.EqualTo((Duration.FromMinutes(2), Duration.FromHours(5))));
    }
}
