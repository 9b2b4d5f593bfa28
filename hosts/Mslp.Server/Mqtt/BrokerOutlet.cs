using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Protocol;
using Mslp.Server.Storage;

namespace Mslp.Server.Mqtt;

/// <summary>
/// Publishes on a connection of its own. A broker may cut off a user that is only allowed to subscribe, and that must not stop the intake.
/// </summary>
internal sealed class BrokerOutlet(
    ServerSettings settings, BrokerAddress broker, EventStore events, Leases leases, IClock clock, ILogger<BrokerOutlet> log)
    : BackgroundService
{
    private const int NewsAtOnce = 50;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private readonly string clientId = $"{broker.ClientId}-{Guid.NewGuid().ToString("N")[..8]}";
    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();

    private readonly Channel<MqttApplicationMessage> replies = System.Threading.Channels.Channel.CreateBounded<MqttApplicationMessage>(
        new BoundedChannelOptions(1000) { FullMode = BoundedChannelFullMode.DropOldest });

    private bool isFailureLogged;

    /// <summary>Tries once to publish an answer. What it says is in the store and the log as well.</summary>
    public void Reply(MqttApplicationMessage message) => replies.Writer.TryWrite(message);

    public override void Dispose()
    {
        client.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (settings.Mqtt is not null)
        {
            while (replies.Reader.TryRead(out var reply) && await TryPublish(reply, stoppingToken))
            {
            }

            try
            {
                await PublishEvents(stoppingToken);
            }
            catch (Exception failure) when (Database.IsOutage(failure))
            {
                // The news waits in the store, whose loss the sweeper reports.
            }

            await Task.Delay(isFailureLogged ? 5 * Pause : Pause, stoppingToken);
        }
    }

    /// <summary>One server of a cluster publishes at a time, so that each feeder's news keeps its order.</summary>
    private async Task PublishEvents(CancellationToken stopping)
    {
        while (await events.Pending(clock.GetCurrentInstant(), NewsAtOnce) is { Count: > 0 } pending && await leases.Hold("mqtt events"))
        {
            foreach (var news in pending)
            {
                var message = new MqttApplicationMessageBuilder().WithTopic($"{settings.MqttTopic}/{news.Feeder}/events")
                    .WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce).WithContentType("application/json")
                    .WithPayload(news.Json).Build();
                if (!await TryPublish(message, stopping))
                {
                    return;
                }

                await events.Published(news);
            }
        }
    }

    private async Task<bool> TryPublish(MqttApplicationMessage message, CancellationToken stopping)
    {
        try
        {
            if (!client.IsConnected)
            {
                await BrokerAddress.Connect(client, broker.Options(clientId), stopping);
            }

            using var patience = CancellationTokenSource.CreateLinkedTokenSource(stopping);
            patience.CancelAfter(BrokerAddress.Patience);
            var answer = await client.PublishAsync(message, patience.Token);
            isFailureLogged = answer.IsSuccess ? false : throw new IOException($"{answer.ReasonCode}.");
            return true;
        }
        catch (Exception failure) when (!stopping.IsCancellationRequested)
        {
            if (!isFailureLogged)
            {
                log.BrokerDoubt(broker.Name, Log.OneLine($"did not take a message on {message.Topic}: {failure.Message}"));
            }

            isFailureLogged = true;
            return false;
        }
    }
}
