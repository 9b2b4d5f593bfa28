using Mslp.Results;
using static Mslp.Server.Tests.Rig.Village;

namespace Mslp.Server.Tests;

[TestFixture("sqlite")]
[TestFixture("postgres")]
internal sealed class LiveEstimateTests(string store)
{
    private TestServer server = null!;

    private static Village Village => SharedRig.Village;

    [OneTimeSetUp]
    public async Task Start() => server = await TestServer.Start(settings => TestServer.On(store, settings));

    [OneTimeTearDown]
    public async Task Stop() => await (server?.DisposeAsync() ?? default);

    [Test]
    public async Task Rows_in_any_order_and_repeated_give_the_batch_runs_voltages()
    {
        const string Zone = "Asia/Kolkata";
        const int Steps = 90;
        var (start, whole) = (Village.Files(2, Zone), Village.Files(Steps, Zone));
        start["pipeline.yaml"] = whole["pipeline.yaml"] = "extends: default";
        await server.Add("shuffled", start);
        var (readings, history) = (Village.Readings.Between(StepAt(2), StepAt(Steps)), Village.History.Between(From, StepAt(Steps)));
        var posts = Chunks(readings, "readings").Concat(Chunks(history, "history")).ToArray();
        posts = [.. posts, .. posts[..3]];
        new Random(1).Shuffle(posts);
        foreach (var (rows, kind) in posts)
        {
            await server.Report("shuffled", rows, kind);
        }

        whole["history.csv"] = Village.History.Before(StepAt(Steps)).ToString();
        Client.AssertSameVoltages(await server.Settled("shuffled", Steps), Batch(whole));

        static IEnumerable<(Table, string)> Chunks(Table table, string kind)
        {
            var rows = table.Rows.ToArray();
            new Random(2).Shuffle(rows);
            return rows.Chunk(300).Select(chunk => (table with { Rows = [.. chunk] }, kind));
        }
    }

    [TestCase("readings")]
    [TestCase("history")]
    public async Task A_correction_before_midnight_revises_the_day_that_was_fitted_on_it(string kind)
    {
        var files = Village.Files(12);
        await server.Add(kind, files);
        var before = await server.Settled(kind, 12);

        var table = kind == "readings" ? Village.Readings.Before(StepAt(12)) : Village.History.Before(From);
        var wrong = table.Between(From - Duration.FromHours(21), From);
        await server.Report(kind, wrong.Raised(1.5), kind);

        files[$"{kind}.csv"] = (table with { Rows = [.. table.Rows.Except(wrong.Rows), .. wrong.Raised(1.5).Rows] }).ToString();
        var after = await server.Settled(kind, 12);
        Assert.That(after.Split('\n')[^20..], Is.Not.EqualTo(before.Split('\n')[^20..]));
        Client.AssertSameVoltages(after, Batch(files));
    }

    [Test]
    public async Task A_meter_that_first_reports_late_is_used_from_then_on()
    {
        var (files, whole) = (Village.Files(3), Village.Files(4));
        var others = Village.Readings.Before(StepAt(3)).Where(row => row.Split(',')[1] != Village.FarMeter);
        files["readings.csv"] = others.ToString();
        await server.Add("new-meter", files);
        await server.Settled("new-meter", 3);

        await server.Report("new-meter", Village.Readings.At(StepAt(3)));

        whole["readings.csv"] = (others with { Rows = [.. others.Rows, .. Village.Readings.At(StepAt(3)).Rows] }).ToString();
        Client.AssertSameVoltages(await server.Settled("new-meter", 4), Batch(whole));
    }

    [Test]
    public async Task Readings_every_five_minutes_and_a_little_off_the_grid_are_averaged_as_in_a_batch()
    {
        var files = Village.Files(1);
        await server.Add("often", files);
        foreach (var (seconds, rise) in new[] { (-2, 0.0), (301, 0.9), (598, -0.3), (898, 0.1) })
        {
            var rows = Village.Readings.At(StepAt(1)).Raised(rise);
            var time = CsvWriter.Format(StepAt(1) + Duration.FromSeconds(seconds));
            rows = rows with { Rows = [.. rows.Rows.Select(row => time + row[time.Length..])] };
            await server.Report("often", rows);
            files["readings.csv"] += string.Join('\n', [.. rows.Rows, ""]);
        }

        files["case.yaml"] = Village.Files(3)["case.yaml"];
        Client.AssertSameVoltages(await server.Settled("often", 3), Batch(files));
    }

    [Test]
    public async Task Json_rows_mean_the_same_as_csv()
    {
        await server.Add("json", Village.Files(1));
        var table = Village.Readings.At(StepAt(1));
        var objects = table.Rows.Select(row => string.Join(',', table.Header.Split(',').Zip(
            row.Split(',').Select((cell, column) => column < 2 ? $"\"{cell}\"" : cell.Length == 0 ? "null" : cell), (name, value) =>
                $"\"{name}\":{value}")));

        (await server.Post("/api/feeders/json/readings", $"[{{{string.Join("},{", objects)}}}]", "application/json")).Succeeded();

        Client.AssertSameVoltages(await server.Settled("json", 2), Batch(Village.Files(2)));
    }

    [Test]
    public async Task The_exported_rows_repeat_the_estimates_in_a_batch()
    {
        var files = Village.Files(3);
        await server.Add("export", files);
        files["readings.csv"] = (await server.Get("/api/feeders/export/readings")).Body;
        files["history.csv"] = (await server.Get("/api/feeders/export/history")).Body;

        Client.AssertSameVoltages(await server.Settled("export", 3), Batch(files));
    }

    [Test]
    public async Task A_new_network_and_pipeline_take_over_the_stored_rows_and_faulty_ones_are_refused()
    {
        await server.Add("swap", Village.Files(1));
        await server.Report("swap", Village.Readings.Between(StepAt(1), StepAt(3)));
        var first = await server.Settled("swap", 3);

        var (replacement, whole) = (Village.Files(0), Village.Files(4));
        replacement["network.dss"] += "\nNew Line.spur bus1=9 bus2=spur linecode=missing\n";
        var network = await server.Put("swap", Zip(replacement));
        var pipeline = await server.Send(
            HttpMethod.Put, "/api/feeders/swap/pipeline", new StringContent("correction: { use: least-sqares }"));
        Assert.That((network.Status, pipeline.Status), Is.EqualTo((HttpStatusCode.BadRequest, HttpStatusCode.BadRequest)));
        Assert.That((string?)network.Json["faults"]![0]!["file"], Is.EqualTo("network.dss"));
        Assert.That((string?)pipeline.Json["detail"], Does.StartWith("pipeline.yaml:1:").And.Contain("least-squares"));
        Assert.That(await server.Settled("swap", 3), Is.EqualTo(first));

        replacement["network.dss"] = whole["network.dss"] += "\nNew Line.spur bus1=9 bus2=spur r1=0.1 x1=0.01 r0=0.1 x0=0.01 length=1\n";
        Assert.That((await server.Add("swap", replacement)).Status, Is.EqualTo(HttpStatusCode.OK));
        whole["pipeline.yaml"] = "extends: single-stage";
        (await server.Send(HttpMethod.Put, "/api/feeders/swap/pipeline", new StringContent(whole["pipeline.yaml"]))).Succeeded();
        await server.Report("swap", Village.Readings.At(StepAt(3)));

        var last = await server.Settled("swap", 4);
        Assert.That(last, Does.Contain(",spur,"));
        Client.AssertSameVoltages(last, Batch(whole));
    }

    [Test]
    public async Task A_network_that_holds_from_a_time_leaves_earlier_steps_to_the_old_one_even_when_they_are_revised()
    {
        const string Query = "moved?from=2025-03-17T22:40:00Z";
        var (old, changed) = (Village.Files(6), Village.Files(0));
        await server.Add("moved", old);
        var before = await server.Settled("moved", 6);
        changed["network.dss"] += "\nNew Line.spur bus1=9 bus2=spur r1=0.1 x1=0.01 r0=0.1 x0=0.01 length=1\n";
        changed["meters.csv"] = Village.Meters.Where(row => row.Split(',')[0] != Village.FarMeter).ToString();

        var answer = await server.Add(Query, changed);

        Assert.That((string?)answer.Json["revised_from"], Is.EqualTo(CsvWriter.Format(StepAt(3))));
        Assert.That(Split(await server.Settled("moved", 6)).Early, Is.EqualTo(Split(before).Early));

        // The late row is of the meter that has since gone, and a correction of the new network comes on top.
        var late = Village.Readings.At(StepAt(1)).Where(row => row.Split(',')[1] == Village.FarMeter);
        await server.Report("moved", late.Raised(0.4));
        changed["network.dss"] += "New Line.twig bus1=spur bus2=twig r1=0.1 x1=0.01 r0=0.1 x0=0.01 length=1\n";
        await server.Add("moved", changed);

        old["readings.csv"] = old["readings.csv"].Replace(late.Rows[0], late.Raised(0.4).Rows[0], StringComparison.Ordinal);
        var (early, later) = Split(await server.Settled("moved", 6));
        Assert.That(early, Is.Not.EqualTo(Split(before).Early));
        Assert.That(later, Does.Contain(",twig,"));
        Client.AssertSameVoltages(early, Split(Batch(old)).Early);
        Client.AssertSameVoltages(early, Batch(await server.DownloadCase("moved", "?at=2025-03-17T22:00Z")));
        Client.AssertSameVoltages(later, Batch(await server.DownloadCase("moved")));
        Assert.That(
            (await server.Get("/api/feeders/moved/cases")).Json["items"]!.AsArray().Select(period => (string?)period!["from"]),
            Is.EqualTo([null, CsvWriter.Format(StepAt(3))]));
        Assert.That((await server.Get("/api/feeders/moved/report?to=2025-03-17T22:45Z")).Succeeded().Body, Does.Not.Contain("twig"));

        changed["case.yaml"] = changed["case.yaml"].Replace("15min", "5min", StringComparison.Ordinal);
        Assert.That((await server.Put(Query, Zip(changed))).Body, Does.Contain("must keep its steps"));

        static (string Early, string Later) Split(string csv)
        {
            var table = new Table(VoltagesWriter.Header, [.. csv.Split('\n')[1..^1]]);
            return (table.Before(StepAt(3)).ToString(), table.Between(StepAt(3), StepAt(6)).ToString());
        }
    }

    [Test]
    public async Task A_deleted_feeder_leaves_nothing_to_the_next_of_its_name()
    {
        await server.Add("again", Village.Files(3));
        await server.Settled("again", 3);
        (await server.Send(HttpMethod.Delete, "/api/feeders/again")).Succeeded();
        Assert.That((await server.Get("/api/feeders/again/voltages")).Status, Is.EqualTo(HttpStatusCode.NotFound));

        Assert.That((await server.Add("again", Village.Files(1))).Status, Is.EqualTo(HttpStatusCode.Created));
        Client.AssertSameVoltages(await server.Settled("again", 1), Batch(Village.Files(1)));
    }

    [Test]
    public async Task The_fleet_lists_the_worst_feeder_first_in_pages()
    {
        var (tight, silent) = (Village.Files(1), Village.Files(1));
        tight["pipeline.yaml"] = "extends: fast\nlimits: { over-percent: 0.1, under-percent: 0.1 }";
        silent["readings.csv"] = Village.Readings.Before(StepAt(1)).Where(row => row.Split(',')[1] != Village.FarMeter).ToString();
        foreach (var (id, files) in new[] { ("order_a", Village.Files(1)), ("order_b", tight), ("order_c", silent) })
        {
            await server.Add(id, files);
            await server.Settled(id, 1);
        }

        var first = (await server.Get("/api/feeders?search=ORDER_&limit=2")).Json;
        var second = (await server.Get((string)first["next"]!)).Json;

        Assert.That(
            first["items"]!.AsArray().Concat(second["items"]!.AsArray()).Select(feeder => (string?)feeder!["id"]),
            Is.EqualTo(["order_b", "order_c", "order_a"]));
        Assert.That(second["next"], Is.Null);
        Assert.That((string?)first["items"]![1]!["silent_meters"]![0]!["meter"], Is.EqualTo(Village.FarMeter));
        Assert.That((int)(await server.Get("/api/fleet")).Json["states"]!["violation"]!, Is.Positive);
    }
}
