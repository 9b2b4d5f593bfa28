using System.Globalization;
using static Mslp.Server.Tests.Rig.Village;

namespace Mslp.Server.Tests;

internal sealed class ClusterTests
{
    private static Village Village => SharedRig.Village;

    [Test]
    public async Task Two_servers_share_the_feeders_and_outlive_a_restart_of_the_database_and_the_death_of_one()
    {
        using var postgres = new Postgres();
        using var broker = new Mosquitto();
        await broker.Start();
        var database = postgres.NewDatabase();
        var started = await Task.WhenAll(Start(), Start());
        using ServerProcess one = started[0], two = started[1];

        // Which server is a feeder's home depends on their ports.
        var ids = new List<string>();
        while (await one.Metric("mslp_steps_total") == 0 || await two.Metric("mslp_steps_total") == 0)
        {
            ids.Add($"f{ids.Count}");
            await one.Add(ids[^1], Village.Files(1));
            await two.Settled(ids[^1], 1);
        }

        postgres.Crash();
        Assert.That((await one.Get("/healthz")).Status, Is.EqualTo(HttpStatusCode.ServiceUnavailable));
        Assert.That(
            (await two.Post("/api/feeders/f0/readings", Village.Readings.At(StepAt(1)).ToString())).Status,
            Is.EqualTo(HttpStatusCode.ServiceUnavailable));
        postgres.Start();
        await Programs.Until(
            async () => await one.Metric("mslp_mqtt_connected") + await two.Metric("mslp_mqtt_connected") == 1, "one server subscribes");
        await Publish(1);
        await Task.WhenAll(ids.Select(id => one.Settled(id, 2)));

        var (doomed, survivor) = await one.Metric("mslp_mqtt_connected") == 1 ? (one, two) : (two, one);
        await Task.WhenAll(ids.Select(id => doomed.Report(id, Village.Readings.Between(StepAt(2), StepAt(10)))));
        await Publish(10);
        doomed.Kill();
        await Task.WhenAll(ids.Select(id => survivor.Report(id, Village.Readings.At(StepAt(11)))));
        await Publish(12);

        var batch = Batch(Village.Files(13));
        foreach (var id in ids)
        {
            Client.AssertSameVoltages(await survivor.Settled(id, 13), batch);
        }

        Task<ServerProcess> Start() =>
            ServerProcess.Start(
                "--postgres", database, "--mqtt", broker.Url, "--cluster-port", Programs.FreePort().ToString(CultureInfo.InvariantCulture));

        Task Publish(int step) =>
            Task.WhenAll(ids.Select(id => broker.Publish($"mslp/{id}/readings", Village.Readings.At(StepAt(step)).ToString())));
    }
}
