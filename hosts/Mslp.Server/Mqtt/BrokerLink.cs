using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;
using Mslp.Cases;
using Mslp.Server.Storage;

namespace Mslp.Server.Mqtt;

/// <summary>
/// Keeps one lasting session at the broker. In a cluster the server that holds the lease uses it, and the next one resumes the same
/// session, so the broker hands over whatever was not acknowledged. A shared subscription would leave that with the dead server.
/// </summary>
internal sealed class BrokerLink(
    ServerSettings settings, StoreIdentity store, Leases leases, MessageIntake intake, Startup startup, ServerMetrics metrics,
    ILogger<BrokerLink> log) : BackgroundService
{
    /// <summary>How many messages the broker may send before the first is acknowledged.</summary>
    private const ushort Window = 256;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private readonly string lease = $"mqtt {settings.MqttTopic}";
    private bool isOutageLogged;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await startup.Finished;
        while (settings.Mqtt is { } broker)
        {
            try
            {
                if (await leases.Hold(lease))
                {
                    await Listen(stoppingToken);
                }
            }
            catch (Exception failure) when (!stoppingToken.IsCancellationRequested)
            {
                if (!isOutageLogged)
                {
                    log.BrokerLost(broker.Authority, failure.Message);
                }

                isOutageLogged = true;
            }

            metrics.BrokerConnected.Set(0);
            await Task.Delay(Pause, stoppingToken);
        }
    }

    private async Task Listen(CancellationToken stopping)
    {
        using var client = new MqttClientFactory().CreateMqttClient();
        var arrivals = System.Threading.Channels.Channel.CreateBounded<Delivery>(2 * Window);
        client.ApplicationMessageReceivedAsync += async message =>
        {
            message.AutoAcknowledge = false;
            await arrivals.Writer.WriteAsync(Delivery.Of(message), CancellationToken.None);
        };

        using var session = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var storing = Store(client, arrivals.Reader, session.Token);
        try
        {
            await Subscribe(client, stopping);
            while (client.IsConnected && !storing.IsCompleted && await leases.Hold(lease))
            {
                await Task.Delay(Pause, stopping);
            }

            if (storing.IsCompleted)
            {
                await storing;
            }
            else if (!client.IsConnected)
            {
                throw new IOException("The connection was closed.");
            }
        }
        finally
        {
            arrivals.Writer.TryComplete();
            await session.CancelAsync();
            await storing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task Subscribe(IMqttClient client, CancellationToken stopping)
    {
        var broker = settings.Mqtt!;
        var isTls = broker.Scheme == "mqtts";
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(broker.IdnHost, broker.Port > 0 ? broker.Port : isTls ? 8883 : 1883)
            .WithTlsOptions(tls => tls.UseTls(isTls).WithTargetHost(broker.IdnHost))
            .WithProtocolVersion(MqttProtocolVersion.V500)
            .WithClientId($"mslp-{store.Name[..12]}-{settings.MqttTopic.Replace('/', '-')}")
            .WithCleanStart(false)
            .WithSessionExpiryInterval((uint)TimeSpan.FromDays(30).TotalSeconds)
            .WithReceiveMaximum(Window)
            .WithTimeout(TimeSpan.FromSeconds(8));
        if (settings.MqttUser is { } user)
        {
            options.WithCredentials(user, settings.MqttPassword);
        }

        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        patience.CancelAfter(TimeSpan.FromSeconds(8));
        var connection = await client.ConnectAsync(options.Build(), patience.Token);
        if (connection.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new IOException($"The broker refused the connection: {connection.ResultCode}.");
        }

        var subscription = new MqttClientSubscribeOptionsBuilder();
        foreach (var kind in Enum.GetValues<RowKind>())
        {
            // A retained message that came again at every reconnection would undo a later correction of its rows.
            subscription.WithTopicFilter(
                $"{settings.MqttTopic}/+/{RowStore.NameOf(kind)}",
                MqttQualityOfServiceLevel.AtLeastOnce,
                retainHandling: MqttRetainHandling.SendAtSubscribeIfNewSubscriptionOnly);
        }

        var granted = await client.SubscribeAsync(subscription.Build(), stopping);
        if (granted.Items.FirstOrDefault(item => item.ResultCode != MqttClientSubscribeResultCode.GrantedQoS1) is { } denied)
        {
            throw new IOException($"The broker did not grant QoS 1 on {denied.TopicFilter.Topic}: {denied.ResultCode}.");
        }

        isOutageLogged = false;
        metrics.BrokerConnected.Set(1);
        log.BrokerConnected(settings.MqttTopic, broker.Authority);
    }

    /// <summary>A failure of the store ends the connection, and the broker then sends the unacknowledged messages again.</summary>
    private async Task Store(IMqttClient client, ChannelReader<Delivery> arrivals, CancellationToken cancel)
    {
        while (await arrivals.WaitToReadAsync(cancel))
        {
            var batch = new List<Delivery>();
            while (batch.Count < Window && arrivals.TryRead(out var delivery))
            {
                batch.Add(delivery);
            }

            foreach (var reply in await intake.Store(batch))
            {
                await client.PublishAsync(reply, cancel);
            }

            // The protocol wants acknowledgements in the order of arrival.
            foreach (var delivery in batch)
            {
                await delivery.Acknowledge(cancel);
            }
        }
    }
}
