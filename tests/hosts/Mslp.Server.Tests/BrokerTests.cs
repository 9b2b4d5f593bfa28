using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using Mslp.Server.Mqtt;
using static Mslp.Server.Tests.Rig.Village;

namespace Mslp.Server.Tests;

/// <summary>The connection to a broker that is slow, strict, private or forgetful.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class BrokerTests
{
    private static Village Village => SharedRig.Village;

    [Test]
    public async Task A_broker_that_cuts_off_the_servers_answers_does_not_stall_the_intake()
    {
        // Mosquitto disconnects whoever sends a larger packet, and the answer to a bad message is larger.
        using var broker = new Mosquitto { Settings = "max_packet_size 200" };
        await broker.Start();
        await using var server = await Subscribed(broker.Url);
        await server.Add("f", Village.Files(0));
        var log = server.WatchLog();

        await broker.Publish("mslp/f/readings", "time,meter,v1\nnoon,nobody,230");
        await Programs.Until(log, "did not take a message on mslp/f/readings/refused");
        await broker.Publish("mslp/f/readings", $"time,meter,v1\n2025-03-17T22:00:00Z,{Village.FarMeter},230");

        await Programs.Until(async () => await server.Metric("mslp_values_stored_total") == 1, "the good message is stored");
        Assert.That(log, Has.None.Contain("No connection"));
        Assert.That(await server.Metric("mslp_mqtt_messages_total"), Is.LessThanOrEqualTo(2));
    }

    [Test]
    public async Task A_message_that_takes_longer_than_the_keep_alive_to_arrive_is_not_cut()
    {
        using var broker = new Mosquitto { Settings = "max_keepalive 10" };
        await broker.Start();
        var rows = Village.Readings.Between(From - Duration.FromDays(1), From).ToString();
        using var link = new SlowLink(broker.Port, rows.Length / 24);
        await using var server = await Subscribed($"mqtt://127.0.0.1:{link.Port}");
        await server.Add("f", Village.Files(0));

        await broker.Publish("mslp/f/readings", rows);

        await Programs.Until(async () => await server.Metric("mslp_mqtt_messages_total") == 1, "the message is stored");
        Assert.That(link.Connections, Is.EqualTo(1));
    }

    [Test]
    public async Task A_lost_session_is_logged_and_a_message_far_too_large_is_never_sent()
    {
        using var broker = new Mosquitto();
        await broker.Start();
        await using var server = await Subscribed(broker.Url, settings => settings with { MaxBodyMb = 1 });
        var log = server.WatchLog();

        await broker.Publish("mslp/huge/readings", new string('0', 3 << 20));
        await broker.Publish("mslp/large/readings", new string('0', 3 << 19));
        await Programs.Until(broker.Refusals, "--max-body-mb");
        Assert.That(broker.Refusals, Has.All.StartWith("mslp/large/"));

        await broker.Stop();
        broker.Forget();
        await broker.Start();
        await Programs.Until(log, "lost this server's session");
    }

    [TestCase(3600u, true)]
    [TestCase(0u, false)]
    public void A_session_that_the_broker_shortens_is_a_doubt(uint seconds, bool isDoubt) =>
        Assert.That(
            BrokerLink.DoubtsOf(new MqttClientConnectResult { SessionExpiryInterval = seconds, IsSessionPresent = true }, hadSession: true),
            isDoubt ? Has.One.Contain("3600 s") : Is.Empty);

    [Test]
    public async Task A_broker_with_a_private_authority_is_trusted_only_when_that_is_named()
    {
        using var folder = new ScratchFolder();
        using ECDsa rootKey = ECDsa.Create(ECCurve.NamedCurves.nistP256), key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (rootRequest, request) = (Request("CN=Own authority", rootKey), Request("CN=127.0.0.1", key));
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        rootRequest.CertificateExtensions.Add(new X509BasicConstraintsExtension(true, false, 0, true));
        var now = DateTimeOffset.UtcNow;
        using var root = rootRequest.CreateSelfSigned(now.AddDays(-2), now.AddDays(2));
        using var leaf = request.Create(root, now.AddDays(-1), now.AddDays(1), [1]);
        var (port, authority) = (Programs.FreePort(), folder.Write("ca.pem", root.ExportCertificatePem()));
        using var broker = new Mosquitto
        {
            Settings = $"""
                listener {port} 127.0.0.1
                certfile {folder.Write("certificate.pem", leaf.ExportCertificatePem())}
                keyfile {folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem())}
                """,
        };
        await broker.Start();
        var url = $"mqtts://127.0.0.1:{port}";

        await using var trusting = await Subscribed(url, settings => settings with { MqttCa = authority });

        using var wary = new MqttClientFactory().CreateMqttClient();
        var options = new BrokerAddress(new ServerSettings { Mqtt = new Uri(url) }, new("another store")).Options("wary");
        Assert.That(
            () => BrokerAddress.Connect(wary, options, CancellationToken.None), Throws.Exception.With.Message.Contain("certificate"));

        static CertificateRequest Request(string name, ECDsa key) => new(name, key, HashAlgorithmName.SHA256);
    }

    private static async Task<TestServer> Subscribed(string url, Func<ServerSettings, ServerSettings>? change = null)
    {
        var server = await TestServer.Start(settings => (change?.Invoke(settings) ?? settings) with { Mqtt = new Uri(url) });
        await Programs.Until(async () => await server.Metric("mslp_mqtt_connected") == 1, "the server subscribes");
        return server;
    }
}
