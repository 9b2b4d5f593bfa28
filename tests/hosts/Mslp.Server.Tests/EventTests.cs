using System.Text.Json.Nodes;
using Mslp.Engine.Simulation.Events;
using Mslp.Results;
using static Mslp.Server.Tests.Rig.Village;

namespace Mslp.Server.Tests;

/// <summary>Outages and switching, as told and as found, live.</summary>
internal sealed class EventTests
{
    private static Village Village => SharedRig.Village;

    [Test]
    public async Task A_found_outage_tops_the_fleet_is_published_and_outlasts_a_restart_at_midnight()
    {
        var fuse = new WantedEvent(EventKind.PhaseLost) { Start = StepAt(6), Lasts = Step * 5 };
        var village = new Village(options => options with { Events = [fuse], Days = 2 });
        using var data = new ScratchFolder();
        using var broker = new Mosquitto();
        await broker.Start();
        ServerSettings Settings(ServerSettings usual) => usual with { Data = data.Root, Mqtt = new Uri(broker.Url) };
        await using (var first = await TestServer.Start(Settings))
        {
            var tight = Village.Files(1);
            tight["pipeline.yaml"] = "extends: fast\nlimits: { over-percent: 0.1, under-percent: 0.1 }";
            await first.Add("a", tight);
            await first.Add("f", village.Files(5));
            await Play(first, 5, 9);

            var top = (await first.Get("/api/feeders")).Json["items"]![0]!;
            Assert.That($"{top["id"]} {top["state"]} {top["latest"]!["events"]![0]!["kind"]}", Is.EqualTo("f outage outage"));
            Assert.That((await first.Get("/metrics")).Body, Does.Contain("""mslp_feeders{state="outage"} 1"""));
            var events = await first.Get("/api/feeders/f/events");
            Assert.That(events.Json["items"]![0]!["end"], Is.Null, events.Body);
            await Programs.Until(broker.Events, "began");
        }

        await using var second = await TestServer.Start(Settings);
        Assert.That((string?)(await second.Status("f"))["state"], Is.EqualTo("outage"));
        await Play(second, 9, 13);

        var batch = BatchFiles(village.Files(13));
        Client.AssertSameVoltages(await second.Voltages("f"), batch.Voltages);
        Assert.That(batch.Events, Does.Contain($"{CsvWriter.Format(StepAt(6))},{CsvWriter.Format(StepAt(11))},outage"));
        Assert.That((await second.Get("/api/feeders/f/events", "text/csv")).Body, Is.EqualTo(batch.Events));
        Assert.That((string?)(await second.Status("f"))["state"], Is.Not.EqualTo("outage"));
        Assert.That((await second.Get($"/api/feeders/f/events?from={CsvWriter.Format(StepAt(11))}")).Json["items"]!.AsArray(), Is.Empty);
        Assert.That((await second.Get("/api/feeders/f/report", "text/csv")).Body, Does.Contain("outage"));
        await Programs.Until(broker.Events, "ended");
        Assert.That(Changes(broker).Distinct(), Is.EqualTo(["began outage", "ended outage"]));

        async Task Play(Client server, int first, int end)
        {
            for (var step = first; step < end; step++)
            {
                await server.Report("f", village.Readings.At(StepAt(step)));
                await server.Settled("f", step + 1);
            }
        }
    }

    [TestCase("sqlite")]
    [TestCase("postgres")]
    public async Task A_late_row_of_switching_revises_the_steps_after_it_past_the_horizon_and_its_correction_withdraws_it(string store)
    {
        using var broker = new Mosquitto();
        await broker.Start();
        await using var server = await TestServer.Start(
            settings => TestServer.On(store, settings) with { Mqtt = new Uri(broker.Url), Horizon = Duration.Zero });
        var files = Village.Files(10);

        // Without a search of its own, the estimate goes by what it is told.
        files["pipeline.yaml"] = "extends: fast\ntopology: { use: none }\naudit: { use: none }";
        await server.Add("f", files);
        var before = await server.Settled("f", 10);
        await Programs.Until(async () => await server.Metric("mslp_mqtt_connected") == 1, "the server subscribes");

        var told = "time,element,state\n2025-03-17T22:20:00Z,line.l49_50,open\n";
        await broker.Publish("mslp/f/switching", told + "2025-03-17T22:20:00Z,line.absent,open\n");
        await Programs.Until(broker.Refusals, "line.absent");

        (files["case.yaml"], files["switching.csv"]) = (files["case.yaml"] + "\nswitching: switching.csv", told);
        var batch = BatchFiles(files);
        Client.AssertSameVoltages(await server.Settled("f", 10), batch.Voltages);
        Assert.That(batch.Voltages, Does.Contain("2025-03-17T22:15:00Z,50,2").And.Contain("2025-03-17T22:30:00Z,50,0"));
        Assert.That((await server.Get("/api/feeders/f/events", "text/csv")).Body, Is.EqualTo(batch.Events));
        Assert.That((await server.Get("/api/feeders/f/switching")).Body, Is.EqualTo(told));
        Assert.That((string?)(await server.Status("f"))["state"], Is.EqualTo("outage"));

        await server.Add("own table", files);
        Client.AssertSameVoltages(await server.Settled("own table", 10), batch.Voltages);

        var mended = """{"time": "2025-03-17T22:20:00Z", "element": "l49_50", "state": "closed"}""";
        (await server.Post("/api/feeders/f/switching", mended, "application/json")).Succeeded();
        Client.AssertSameVoltages(await server.Settled("f", 10), before);
        Assert.That((await server.Get("/api/feeders/f/events")).Json["items"]!.AsArray(), Is.Empty);
        await Programs.Until(broker.Events, "withdrawn");
    }

    private static IEnumerable<string> Changes(Mosquitto broker) =>
        broker.Events.Select(line => JsonNode.Parse(line["mslp/f/events ".Length..])!)
            .Select(news => $"{news["change"]} {news["event"]!["kind"]}");
}
