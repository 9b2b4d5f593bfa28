using Microsoft.Extensions.DependencyInjection;
using Mslp.Server.Storage;
using static Mslp.Server.Tests.Rig.Village;

namespace Mslp.Server.Tests;

internal sealed class MqttTests
{
    private static Village Village => SharedRig.Village;

    [Test]
    public async Task Rows_arrive_past_a_bad_message_a_restart_of_the_broker_and_one_of_the_server()
    {
        using var data = new ScratchFolder();
        using var broker = new Mosquitto();
        await broker.Start();
        await using (var first = await Subscribed(broker, data))
        {
            await first.Add("f", Village.Files(1));
            await broker.Publish("mslp/f/readings", "time,meter,v1\nnoon,nobody,230");
            await broker.Publish("mslp/absent/readings", "time,meter,v1");
            var step = Village.Readings.At(StepAt(1));
            await Task.WhenAll(step.Rows.Select(row => broker.Publish("mslp/f/readings", (step with { Rows = [row] }).ToString())));
            await first.Settled("f", 2);
            await Programs.Until(() => Task.FromResult(broker.Refusals.Count == 2), "both refusals are published");
            Assert.That(broker.Refusals, Has.One.StartWith("mslp/f/readings/refused").And.One.Contain("noon"));

            await broker.Stop();
            await broker.Start();
            await broker.Publish("mslp/f/readings", Village.Readings.At(StepAt(2)).ToString());
            await first.Settled("f", 3);
        }

        await broker.Publish("mslp/f/history", Village.History.Between(From, StepAt(8)).ToString());
        await broker.Publish("mslp/f/readings", Village.Readings.Between(StepAt(3), StepAt(10)).ToString());
        await using var second = await Subscribed(broker, data);
        await Programs.Until(async () => await second.Metric("mslp_mqtt_messages_total") >= 2, "both messages are stored");

        var whole = Village.Files(10);
        whole["history.csv"] = Village.History.Before(StepAt(8)).ToString();
        Client.AssertSameVoltages(await second.Settled("f", 10), Batch(whole));
    }

    [Test]
    public async Task A_message_that_cannot_be_stored_is_not_acknowledged_and_so_comes_again()
    {
        using var data = new ScratchFolder();
        using var broker = new Mosquitto();
        await broker.Start();
        await using var server = await Subscribed(broker, data);
        await server.Add("f", Village.Files(1));
        var database = server.Services.GetRequiredService<Database>();
        await database.Write(
            Durability.Flushed,
            sql => sql.Script("CREATE TRIGGER disk_full BEFORE INSERT ON row_blocks BEGIN SELECT RAISE(ABORT, 'disk full'); END"));

        await broker.Publish("mslp/f/readings", Village.Readings.At(StepAt(1)).ToString());
        await Programs.Until(async () => await server.Metric("mslp_mqtt_connected") == 0, "the server lets go of the message");
        await database.Write(Durability.Flushed, sql => sql.Script("DROP TRIGGER disk_full"));

        Client.AssertSameVoltages(await server.Settled("f", 2), Batch(Village.Files(2)));
    }

    private static async Task<TestServer> Subscribed(Mosquitto broker, ScratchFolder data)
    {
        var server = await TestServer.Start(settings => settings with { Mqtt = new Uri(broker.Url), Data = data.Root });
        await Programs.Until(async () => await server.Metric("mslp_mqtt_connected") == 1, "the server subscribes");
        return server;
    }
}
