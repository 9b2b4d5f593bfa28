using Mslp.Server.Cluster;
using Mslp.Server.Storage;
using Npgsql;
using Orleans;
using Orleans.Configuration;
using Orleans.Runtime;
using static Mslp.Server.Tests.Rig.Village;

namespace Mslp.Server.Tests;

/// <summary>A database that answers but will not write, and a cluster that cannot form.</summary>
internal sealed class PostgresTests
{
    private static Village Village => SharedRig.Village;

    [Test]
    public async Task A_full_disk_and_a_read_only_database_fail_the_health_check_and_are_logged()
    {
        var database = SharedRig.NewPostgresDatabase();
        await using var server = await TestServer.Start(
            settings => settings with { Postgres = database, ClusterPort = Programs.FreePort() });
        await server.Add("f", Village.Files(0));
        var log = server.WatchLog();
        Postgres.Execute(database, """
            CREATE FUNCTION fill() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full USING MESSAGE = ''No space left''; END';
            CREATE TRIGGER fill BEFORE INSERT ON row_blocks EXECUTE FUNCTION fill()
            """);

        var post = await server.Post("/api/feeders/f/readings", Village.Readings.At(From).ToString());

        Assert.That(new[] { post.Status, (await server.Get("/healthz")).Status }, Is.All.EqualTo(HttpStatusCode.ServiceUnavailable));
        Assert.That(log, Has.One.Contain("No space left"));
        await Programs.Until(async () => (await server.Get("/healthz")).Status == HttpStatusCode.OK, "no write has failed for a while");

        var name = new NpgsqlConnectionStringBuilder(database).Database;
        SetReadOnly("on");
        await Programs.Until(
            async () => (await server.Get("/healthz")).Body.Contains("refuses to write", StringComparison.Ordinal), "health fails");
        Assert.That((await server.Get("/api/feeders/f")).Status, Is.EqualTo(HttpStatusCode.OK));

        // Else the server would take long to stop, since it could not write that it leaves.
        SetReadOnly("off");

        void SetReadOnly(string value)
        {
            var other = $"{database};Database=postgres";
            Postgres.Execute(other, $"ALTER DATABASE {name} SET default_transaction_read_only = {value}");
            Postgres.Execute(other, $"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{name}'");
        }
    }

    [Test]
    public async Task Of_several_hosts_a_standby_is_passed_over()
    {
        var primary = new NpgsqlConnectionStringBuilder(SharedRig.NewPostgresDatabase());
        using var second = new Postgres();
        var standby = new NpgsqlConnectionStringBuilder(second.NewDatabase(primary.Database));
        second.RestartAsStandby();

        using var database = new PostgresDatabase(
            $"Host=127.0.0.1:{standby.Port},127.0.0.1:{primary.Port};Username=mslp;Database={primary.Database}");

        await Schema.Migrate(database);
        Assert.That(await database.Read(sql => sql.First($"SELECT inet_server_port()", row => row.GetInt32(0))), Is.EqualTo(primary.Port));
    }

    [Test]
    public async Task A_server_that_cannot_meet_the_others_says_so_and_leaves_them_alive()
    {
        var database = SharedRig.NewPostgresDatabase();
        ServerSettings Settings(ServerSettings usual) =>
            usual with { Postgres = database, ClusterPort = Programs.FreePort(), JoinPatience = Duration.FromSeconds(1) };
        using var own = new PostgresDatabase(database);
        var options = Microsoft.Extensions.Options.Options.Create(new ClusterOptions { ClusterId = await Schema.Migrate(own) });
        var table = new MembershipTable(own, options);
        await table.InitializeMembershipTable(tryInitTableVersion: true);

        // A member that keeps noting its life in the store, at an address of this machine where nothing listens.
        var other = new MembershipEntry
        {
            SiloAddress = SiloAddress.New(IPAddress.Loopback, Programs.FreePort(), 1),
            Status = SiloStatus.Active,
            HostName = "elsewhere",
            StartTime = DateTime.UtcNow,
            IAmAliveTime = DateTime.UtcNow.AddMinutes(1),
        };
        await table.InsertRow(other, (await table.ReadAll()).Version.Next());
        var starting = TestServer.Start(Settings);
        while (!starting.IsCompleted)
        {
            other.IAmAliveTime += TimeSpan.FromSeconds(1);
            await table.UpdateIAmAlive(other);
            await Task.Delay(200);
        }

        Assert.That(
            () => starting, Throws.TypeOf<BadInputException>().With.Message.Contain("--cluster-address").And.Message.Contain("elsewhere"));
        Assert.That((await table.ReadAll()).Members.Single().Item1.Status, Is.EqualTo(SiloStatus.Active));

        (other.HostName, other.IAmAliveTime) = (Dns.GetHostName(), DateTime.UtcNow.AddHours(1));
        await table.UpdateRow(other, "", (await table.ReadAll()).Version.Next());
        Assert.That(() => TestServer.Start(Settings), Throws.TypeOf<IOException>().With.Message.Contain("cannot join"));
        Assert.That(
            (await table.ReadAll()).Members.Select(member => member.Item1).Where(member => member.Status == SiloStatus.Active)
                .Select(member => member.SiloAddress),
            Is.EqualTo([other.SiloAddress]));
    }
}
