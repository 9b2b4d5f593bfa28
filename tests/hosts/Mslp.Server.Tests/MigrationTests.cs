using System.Text.Json.Nodes;
using Mslp.Server.Storage;

namespace Mslp.Server.Tests;

/// <summary>
/// The fixtures are stores that release 0.1.0 wrote, with its answers beside them. They are never made again. The feeder "lane" was
/// replaced once, so that its estimates have two lists of buses, and its eleventh step was waiting for the meter "head".
/// </summary>
internal sealed class MigrationTests
{
    [TestCase("sqlite")]
    [TestCase("postgres")]
    public async Task A_released_store_opens_whole_and_goes_on(string store)
    {
        var released = JsonNode.Parse(await File.ReadAllTextAsync(Fixture($"released-{store}.json")))!;
        await using var server = await TestServer.Start(settings => Restored(store, TestServer.On(store, settings)) with { Token = null });
        Client As(string role) => server.With((string)released["tokens"]![role]!);

        // The waiting step is made as soon as its grace is over. What was there before it stays.
        foreach (var (path, table) in released["tables"]!.AsObject())
        {
            var query = path.Split('/')[^1] is "voltages" or "steps" ? "?to=2025-03-18T00:30:00Z" : "";
            Assert.That((await As("read").Get(path + query, "text/csv")).Body, Is.EqualTo((string?)table), path);
        }

        var tokens = (await As("administer").Get("/api/tokens")).Json["items"]!.AsArray();
        tokens.ToList().ForEach(token => Assert.That(token!.AsObject().Remove("expires_at", out var end) && end is null));
        Assert.That(tokens.ToJsonString(), Is.EqualTo(released["listed"]!.ToJsonString()));
        Assert.That(server.Output, Does.Not.Contain("token"));

        var fleet = (await As("read").Get("/api/feeders")).Json["items"]!.AsArray();
        Assert.That(fleet.Select(feeder => $"{feeder!["id"]} {feeder["state"]}"), Is.EqualTo(["Søndergade 4 violation", "lane silent"]));
        Assert.That(
            fleet[0]!["latest"]!["lowest"]!.ToJsonString(), Is.EqualTo(released["feeders"]![0]!["latest"]!["lowest"]!.ToJsonString()));
        Assert.That((await As("read").Get("/api/feeders/Søndergade 4/pipeline")).Body, Does.Contain("over-percent: 0.01"));

        var row = new Table("time,meter,v1,v2,v3", ["2025-03-18T00:30:00Z,head,231.6,231.7,231.8"]);
        await As("ingest").Report("lane", row);
        Assert.That(await As("read").Settled("lane", 11), Does.Contain("2025-03-18T00:30:00Z,spur,23"));
        Assert.That(
            (await As("ingest").Post("/api/feeders/Søndergade 4/readings", row.ToString())).Status, Is.EqualTo(HttpStatusCode.Forbidden));
        Assert.That((await As("read").Get("/api/feeders/lane/report")).Status, Is.EqualTo(HttpStatusCode.OK));
        if (store == "sqlite" && !OperatingSystem.IsWindows())
        {
            Assert.That(File.GetUnixFileMode(Path.Combine(server.Data, SqliteDatabase.FileName)).HasFlag(UnixFileMode.OtherRead), Is.False);
        }
    }

    private static string Fixture(string name) => Checkout.PathOf($"tests/hosts/Mslp.Server.Tests/Fixtures/{name}");

    private static ServerSettings Restored(string store, ServerSettings settings)
    {
        if (store == "sqlite")
        {
            File.Copy(Fixture("released.db"), Path.Combine(settings.Data, SqliteDatabase.FileName));
        }
        else
        {
            Postgres.Execute(settings.Postgres!, File.ReadAllText(Fixture("released.sql")));
        }

        return settings;
    }
}
