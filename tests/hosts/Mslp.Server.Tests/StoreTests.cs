using CsCheck;
using Mslp.Server.Rows;
using Mslp.Server.Storage;
using static Mslp.Server.Tests.Rig.Village;

namespace Mslp.Server.Tests;

internal sealed class StoreTests
{
    private static Village Village => SharedRig.Village;

    [Test]
    public void A_block_gives_back_exactly_the_last_value_sent_for_each_time()
    {
        var value = Gen.OneOf(Gen.Int[-99_999, 99_999].Select(whole => whole / 100.0), Gen.Double[-1e18, 1e18], Gen.Const(0.1 + 0.2));
        Gen.Dictionary(Gen.Long[-20, 20].Select(step => step * 900_001), value)[1, 12].List[1, 5].Sample(
            batches =>
            {
                var (key, stored, expected) = (new SeriesKey("målær", "v1"), (byte[]?)null, new SortedDictionary<long, double>());
                foreach (var batch in batches.Select(batch => new SortedDictionary<long, double>(batch)))
                {
                    var firstChange = batch.Where(pair => !expected.Contains(pair)).Min(pair => (long?)pair.Key);
                    var block = new RowBlock(stored);
                    Assert.That(block.Merge(key, new Series(Cells(batch)))?.ToUnixTimeMilliseconds(), Is.EqualTo(firstChange));
                    batch.ToList().ForEach(pair => expected[pair.Key] = pair.Value);
                    stored = block.ToBytes();
                }

                Assert.That(new RowBlock(stored).Unpack()[key].Cells, Is.EqualTo(Cells(expected)));
            },
            seed: "0000000000001",
            iter: 500,
            threads: 1);

        static Cell[] Cells(SortedDictionary<long, double> values) =>
            [.. values.Select(pair => new Cell(pair.Key, pair.Key % 3 == 0 ? 900 : 0, pair.Value))];
    }

    [Test]
    public async Task A_store_of_version_1_opens_and_goes_on()
    {
        // The fixture is never made again. Its second step was waiting for the meter "head".
        await using var server = await TestServer.Start(settings =>
        {
            File.Copy(
                Checkout.PathOf("tests/hosts/Mslp.Server.Tests/Fixtures/version-1.db"),
                Path.Combine(settings.Data, SqliteDatabase.FileName));
            return settings with { Token = null };
        });
        var client = server.With("the-fixtures-token");

        await client.Report("lane", new Table("time,meter,v1,v2,v3", ["2025-03-17T22:15:00Z,head,230.6,230.7,230.8"]));
        var voltages = await client.Settled("lane", 2);

        Assert.That(server.Output, Does.Not.Contain("token"));
        Assert.That(voltages, Does.Contain("2025-03-17T22:00:00Z,end,229.9176,230.1156,229.7197,0.2113,0.2245,0.2289"));
        Assert.That((await client.Get("/api/feeders/lane/readings")).Body, Does.Contain("2025-03-17T22:15:00Z,end,228.5,"));
        Assert.That((await client.Get("/api/feeders/lane/history")).Body, Does.Contain("2025-03-16T22:00:00Z,house,4.25,1"));
        Assert.That((await client.Get("/api/feeders/lane/report")).Status, Is.EqualTo(HttpStatusCode.OK));
    }

    [Test]
    public async Task A_feeder_whose_pipeline_is_lost_keeps_its_rows_and_says_why_while_the_others_go_on()
    {
        using var folder = new ScratchFolder();
        var files = Village.Files(1);
        files["pipeline.yaml"] = $"extends: {folder.Write("company.yaml", "extends: fast")}";
        files.ToList().ForEach(file => folder.Write($"cases/f/{file.Key}", file.Value));
        ServerSettings Settings(ServerSettings usual) => usual with { Cases = folder.PathOf("cases"), Data = folder.PathOf("data") };
        await (await TestServer.Start(Settings)).DisposeAsync();
        File.Delete(folder.PathOf("company.yaml"));
        await using var server = await TestServer.Start(Settings);

        await server.Report("f", Village.Readings.At(StepAt(1)));
        await Programs.Until(async () => (await server.Status("f"))["error"] is not null, "the feeder fails");
        Assert.That((string?)(await server.Status("f"))["error"], Does.Contain("company.yaml"));
        await server.Add("other", Village.Files(1));
        await server.Settled("other", 1);

        (await server.Send(HttpMethod.Put, "/api/feeders/f/pipeline", new StringContent("extends: fast"))).Succeeded();
        Client.AssertSameVoltages(await server.Settled("f", 2), Batch(Village.Files(2)));
        Assert.That((await server.Status("f"))["error"], Is.Null);
    }

    [Test]
    public async Task A_store_of_a_later_version_is_refused()
    {
        using var folder = new ScratchFolder();
        using var database = new SqliteDatabase(folder.Root);
        await Schema.Migrate(database);
        await database.Write(Durability.Flushed, sql => sql.Run($"UPDATE mslp_store SET version = version + 1"));

        Assert.That(() => Schema.Migrate(database), Throws.TypeOf<BadInputException>().With.Message.Contain("newer"));
    }

    [Test]
    public async Task A_backup_of_a_running_server_serves_the_same_and_carries_on()
    {
        using var copy = new ScratchFolder();
        await using var original = await TestServer.Start();
        await original.Add("f", Village.Files(2));

        SqliteDatabase.Backup(original.Data, copy.PathOf(SqliteDatabase.FileName));
        await using var restored = await TestServer.Start(settings => settings with { Data = copy.Root });
        await restored.Report("f", Village.Readings.At(StepAt(2)));

        Client.AssertSameVoltages(await restored.Settled("f", 3), Batch(Village.Files(3)));
        Assert.That(
            () => TestServer.Start(settings => settings with { Data = copy.Root }),
            Throws.TypeOf<BadInputException>().With.Message.Contain("another server"));
    }

    [Test]
    public async Task Case_folders_are_imported_once_with_the_files_beside_them_and_a_faulty_one_stops_no_other()
    {
        using var folder = new ScratchFolder();
        var files = Village.Files(3);
        files["case.yaml"] = Village.Files(1)["case.yaml"].Replace("network.dss", "../network.dss", StringComparison.Ordinal);
        files.ToList()
            .ForEach(file => folder.Write(file.Key == "network.dss" ? "cases/network.dss" : $"cases/Søndergade 4/{file.Key}", file.Value));
        folder.Write("cases/faulty/case.yaml", "network: absent.dss");
        ServerSettings Settings(ServerSettings usual) => usual with { Cases = folder.PathOf("cases"), Data = folder.PathOf("data") };
        await using (var first = await TestServer.Start(Settings))
        {
            await first.Settled("Søndergade 4", 3);
            Assert.That((await first.Get("/api/feeders/faulty")).Status, Is.EqualTo(HttpStatusCode.NotFound));
        }

        File.Delete(folder.PathOf("cases/network.dss"));
        await using var second = await TestServer.Start(Settings);
        await second.Report("Søndergade 4", Village.Readings.At(StepAt(3)));

        Client.AssertSameVoltages(await second.Settled("Søndergade 4", 4), Batch(Village.Files(4)));
    }
}
