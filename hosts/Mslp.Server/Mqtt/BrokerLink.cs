using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Protocol;
using Mslp.Server.Rows;
using Mslp.Server.Storage;

namespace Mslp.Server.Mqtt;

/// <summary>
/// Keeps one lasting session at the broker. In a cluster the server that holds the lease uses it, and the next one resumes the same
/// session, so the broker hands over whatever was not acknowledged. A shared subscription would leave that with the dead server.
/// </summary>
internal sealed class BrokerLink(
    ServerSettings settings, BrokerAddress broker, Database database, Leases leases, MessageIntake intake, BrokerOutlet outlet,
    Startup startup, ServerMetrics metrics, ILogger<BrokerLink> log) : BackgroundService
{
    /// <summary>How many messages the broker may send before the first is acknowledged.</summary>
    private const ushort Window = 256;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan SessionLife = TimeSpan.FromDays(30);
    private static readonly TimeSpan PingPeriod = TimeSpan.FromSeconds(15);

    /// <summary>
    /// Far above <see cref="PingPeriod"/>, so that MQTTnet never pings by itself: it would give up on a late answer, and it ignores a
    /// shorter time that the broker demands.
    /// </summary>
    private static readonly TimeSpan KeepAlive = TimeSpan.FromMinutes(15);

    private readonly string lease = $"mqtt {settings.MqttTopic}";
    private bool isOutageLogged;
    private bool isQos0Logged;

    private string SessionName => $"{broker.ClientId} at {broker.Name}";

    /// <summary>What a broker's answer says about messages that are lost, or will be.</summary>
    public static IEnumerable<string> DoubtsOf(MqttClientConnectResult connection, bool hadSession)
    {
        if (hadSession && !connection.IsSessionPresent)
        {
            yield return "has lost this server's session, and with it the messages that were sent meanwhile. Send those rows again.";
        }

        if (connection.SessionExpiryInterval is > 0 and var seconds && seconds < SessionLife.TotalSeconds)
        {
            yield return $"keeps a session for {seconds} s only. Messages are lost when this server is away for longer.";
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await startup.Finished;
        while (settings.Mqtt is not null)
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
                    log.BrokerLost(broker.Name, Log.OneLine(CauseOf(failure)));
                }

                isOutageLogged = true;
            }

            metrics.BrokerConnected.Set(0);
            await Task.Delay(Pause, stoppingToken);
        }
    }

    private static string CauseOf(Exception failure) =>
        failure.GetBaseException().Message is var root && !failure.Message.Contains(root, StringComparison.Ordinal)
            ? $"{failure.Message} {root}"
            : failure.Message;

    private static async Task Ping(IMqttClient client, TimeSpan period, CancellationToken cancel)
    {
        using var timer = new PeriodicTimer(period);
        while (await timer.WaitForNextTickAsync(cancel))
        {
            using var patience = new CancellationTokenSource(period);
            await client.PingAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task Listen(CancellationToken stopping)
    {
        using var client = new MqttClientFactory().CreateMqttClient();
        var arrivals = System.Threading.Channels.Channel.CreateBounded<Delivery>(2 * Window);
        client.ApplicationMessageReceivedAsync += async message =>
        {
            message.AutoAcknowledge = false;
            if (message.ApplicationMessage.QualityOfServiceLevel == MqttQualityOfServiceLevel.AtMostOnce && !isQos0Logged)
            {
                isQos0Logged = true;
                log.BrokerDoubt(broker.Name, "passes on messages of QoS 0, which it drops while this server is away. Publish at QoS 1.");
            }

            await arrivals.Writer.WriteAsync(Delivery.Of(message), CancellationToken.None);
        };

        var socket = new WatchedSocket();
        using var session = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        List<Task> duties = [];
        try
        {
            var connection = await Connect(client, socket, stopping);
            var demanded = TimeSpan.FromSeconds(connection.ServerKeepAlive / 2.0);
            var period = demanded > TimeSpan.Zero && demanded < PingPeriod ? demanded : PingPeriod;

            // The answer to the subscription may wait behind a large message, so the lease and the pings cannot wait for it.
            duties = [Store(arrivals.Reader, session.Token), Subscribe(client, session.Token), Ping(client, period, session.Token)];
            while (await leases.Hold(lease))
            {
                await (duties.Find(duty => duty.IsFaulted || duty.IsCanceled) ?? Task.Delay(Pause, stopping));
                if (!client.IsConnected || socket.Silence > 3 * PingPeriod)
                {
                    throw new IOException(client.IsConnected ? "The broker has stopped answering." : "The connection was closed.");
                }
            }
        }
        finally
        {
            arrivals.Writer.TryComplete();
            await session.CancelAsync();
            await Task.WhenAll(duties).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<MqttClientConnectResult> Connect(IMqttClient client, WatchedSocket socket, CancellationToken stopping)
    {
        // The broker drops a larger packet without a word, so a message that is only somewhat too large still comes, and is answered.
        var options = broker.Options(broker.ClientId)
            .WithStreamProvider(socket)
            .WithCleanStart(false)
            .WithSessionExpiryInterval((uint)SessionLife.TotalSeconds)
            .WithKeepAlivePeriod(KeepAlive)
            .WithReceiveMaximum(Window)
            .WithMaximumPacketSize((uint)Math.Min(2L * settings.MaxBodyMb << 20, (1 << 28) - 1));
        var hadSession = await database.Read(sql => sql.First($"SELECT 1 FROM broker_sessions WHERE client = {SessionName}", _ => true));
        var connection = await BrokerAddress.Connect(client, options, stopping);
        DoubtsOf(connection, hadSession).ToList().ForEach(doubt => log.BrokerDoubt(broker.Name, doubt));
        if (!hadSession)
        {
            await database.Write(
                Durability.Repeatable, sql => sql.Run($"INSERT INTO broker_sessions VALUES ({SessionName}) ON CONFLICT DO NOTHING"));
        }

        return connection;
    }

    private async Task Subscribe(IMqttClient client, CancellationToken stopping)
    {
        var subscription = new MqttClientSubscribeOptionsBuilder();
        foreach (var kind in Enum.GetValues<TableKind>())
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
        log.BrokerConnected(settings.MqttTopic, broker.Name);
    }

    /// <summary>A failure of the store ends the connection, and the broker then sends the unacknowledged messages again.</summary>
    private async Task Store(ChannelReader<Delivery> arrivals, CancellationToken cancel)
    {
        while (await arrivals.WaitToReadAsync(cancel))
        {
            var batch = new List<Delivery>();
            while (batch.Count < Window && arrivals.TryRead(out var delivery))
            {
                batch.Add(delivery);
            }

            var replies = await intake.Store(batch);

            // The protocol wants acknowledgements in the order of arrival.
            foreach (var delivery in batch)
            {
                await delivery.Acknowledge(cancel);
            }

            replies.ForEach(outlet.Reply);
        }
    }
}
