using Mslp.Results;
using static Mslp.Server.Tests.Rig.Village;

namespace Mslp.Server.Tests;

/// <summary>One bad row does not cost its neighbours, and is not lost itself.</summary>
[TestFixture("sqlite")]
[TestFixture("postgres")]
internal sealed class RefusedRowTests(string store)
{
    private const string Time = "2025-03-17T22:00:00Z";

    private Mosquitto? broker;
    private TestServer server = null!;

    private static Village Village => SharedRig.Village;

    [OneTimeSetUp]
    public async Task Start()
    {
        broker = new Mosquitto();
        await broker.Start();
        server = await TestServer.Start(settings => TestServer.On(store, settings) with { Mqtt = new Uri(broker.Url), MaxRefused = 4 });
        await Programs.Until(async () => await server.Metric("mslp_mqtt_connected") == 1, "the server subscribes");
    }

    [OneTimeTearDown]
    public async Task Stop()
    {
        await (server?.DisposeAsync() ?? default);
        broker?.Dispose();
    }

    [Test]
    public async Task An_unknown_meters_rows_wait_until_it_is_listed_and_undo_no_later_correction()
    {
        var (files, rows) = (Files(), Village.Readings.At(From));
        files["meters.csv"] = Village.Meters.Where(row => row.Split(',')[0] != Village.FarMeter).ToString();
        await server.Add("new-meter", files);

        await broker!.Publish("mslp/new-meter/readings", rows.ToString());
        await server.Settled("new-meter", 1);
        var refused = (await server.Status("new-meter"))["refused"]!;
        var kept = (await server.Get("/api/feeders/new-meter/refused")).Json["items"]!.AsArray().Single()!;
        Assert.That((string?)refused["cause"], Does.Contain(Village.FarMeter));
        Assert.That((await server.Get($"/api/feeders/new-meter/refused/{kept["id"]}")).Body, Is.EqualTo(rows.ToString()));

        var corrected = rows.Where(row => row.Split(',')[1] != Village.FarMeter).Raised(0.5);
        await server.Report("new-meter", corrected);
        await server.Add("new-meter", Files());

        var whole = Files();
        whole["readings.csv"] = rows.Where(row => row.Split(',')[1] == Village.FarMeter) + string.Join('\n', corrected.Rows);
        Client.AssertSameVoltages(await server.Settled("new-meter", 1), Batch(whole));
        Assert.That((await server.Status("new-meter"))["refused"], Is.Null);
    }

    [Test]
    public async Task Messages_for_a_feeder_that_is_not_added_yet_wait_for_it_and_the_later_one_wins()
    {
        var rows = Village.Readings.At(From);
        await broker!.Publish("mslp/early/readings", rows.Raised(3).ToString());
        await broker.Publish("mslp/early/readings", rows.ToString());
        await Programs.Until(
            async () => (await server.Get("/api/absent-feeders")).Body.Contains("""early","messages":2""", StringComparison.Ordinal),
            "both messages are kept");

        await server.Add("early", Files());

        var whole = Files();
        whole["readings.csv"] = rows.ToString();
        Client.AssertSameVoltages(await server.Settled("early", 1), Batch(whole));
        Assert.That((await server.Get("/api/absent-feeders")).Body, Does.Not.Contain("early"));
    }

    [TestCase("time,meter,v1,v2\nGOOD,\n2090-01-01T00:00:00Z,METER,111,111", "future")]
    [TestCase("time,meter,v1,v2\nGOOD,\n1970-01-01T00:00:00Z,METER,111,111", "clock")]
    [TestCase("time,meter,v1,v2\nGOOD,\n2025-03-17T21:00:00Z,METER,high,111", "high")]
    [TestCase("time,meter,v1,v2\nGOOD,\n2025-03-17T21:00:00Z,METER,111,\n2025-03-17T21:00:00Z,METER,111.5,", "wrong row")]
    [TestCase("""[{"time":"TIME","meter":"METER","v1":231.5},{"time":"TIME","meter":"nobody","v1":111}]""", "nobody")]
    [TestCase("""[7,{"time":"TIME","meter":"METER","v1":231.5},{"time":"TIME","meter":"METER","v2":111,"v3":{}}]""", "object")]
    public async Task A_sender_may_ask_for_the_good_rows_to_be_stored(string body, string cause)
    {
        var id = $"partial {cause}";
        await server.Add(id, Files());

        var answer = await server.Post(
            $"/api/feeders/{id}/readings?partial=true",
            body.Replace("GOOD", "TIME,METER,231.5", StringComparison.Ordinal).Replace("TIME", Time, StringComparison.Ordinal)
                .Replace("METER", Village.FarMeter, StringComparison.Ordinal));

        Assert.That((string?)answer.Succeeded().Json["refused"]![0]!["message"], Does.Contain(cause));
        Assert.That(
            (await server.Get($"/api/feeders/{id}/readings")).Body, Is.EqualTo($"time,meter,v1\n{Time},{Village.FarMeter},231.5\n"));
    }

    [Test]
    public async Task The_oldest_messages_give_way_and_all_can_be_discarded()
    {
        await server.Add("bounded", Files());
        foreach (var number in new[] { 1, 2, 3, 4, 5, 6, 6 })
        {
            (await server.Post("/api/feeders/bounded/readings?partial=true", $"time,meter,v1\n{Time},x{number},230")).Succeeded();
        }

        var kept = (await server.Get("/api/feeders/bounded/refused")).Json["items"]!.AsArray();
        Assert.That(
            kept.Select(message => ((string)message!["faults"]![0]!["message"]!).Split('"')[1]), Is.EqualTo(["x6", "x5", "x4", "x3"]));

        (await server.Send(HttpMethod.Delete, "/api/feeders/bounded/refused")).Succeeded();
        Assert.That((await server.Status("bounded"))["refused"], Is.Null);
        Assert.That((await server.Get("/api/feeders/bounded/refused")).Json["items"]!.AsArray(), Is.Empty);
    }

    [Test]
    public async Task A_fast_clocks_row_is_taken_in_by_a_wider_tolerance_and_never_by_waiting()
    {
        using var data = new ScratchFolder();
        var usual = TestServer.On(store, new ServerSettings());
        ServerSettings With(ServerSettings settings, Duration tolerance) =>
            settings with { Data = data.Root, Postgres = usual.Postgres, ClusterPort = usual.ClusterPort, ClockTolerance = tolerance };
        await using (var strict = await TestServer.Start(settings => With(settings, Duration.Zero)))
        {
            await strict.Add("f", Files());
            var soon = SystemClock.Instance.GetCurrentInstant() + Duration.FromSeconds(6);
            await strict.Post("/api/feeders/f/readings?partial=true", $"time,meter,v1\n{CsvWriter.Format(soon)},{Village.FarMeter},111");
            await Programs.Until(() => Task.FromResult(SystemClock.Instance.GetCurrentInstant() > soon), "the row's time has come");
            await strict.Add("f", Files());
            Assert.That((await strict.Status("f"))["newest_reading"], Is.Null);
        }

        await using var lenient = await TestServer.Start(settings => With(settings, Duration.FromMinutes(1)));
        await Programs.Until(async () => (await lenient.Status("f"))["refused"] is null, "the row is taken in");
        Assert.That((await lenient.Get("/api/feeders/f/readings")).Body, Does.Contain(",111"));
    }

    /// <summary>A case without readings, and with two days of history.</summary>
    private static Dictionary<string, string> Files()
    {
        var files = Village.Files(1);
        files["readings.csv"] = Village.Readings.Header;
        files["history.csv"] = Village.History.Between(From - Duration.FromDays(2), From).ToString();
        return files;
    }
}
