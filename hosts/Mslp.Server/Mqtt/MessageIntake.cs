using System.Buffers;
using System.Collections.Concurrent;
using System.Text.Json;
using MQTTnet;
using Mslp.Cases;
using Mslp.Server.Api;
using Mslp.Server.Feeders;

namespace Mslp.Server.Mqtt;

/// <summary>A message that the broker holds until it is acknowledged.</summary>
internal sealed record Delivery(string Topic, byte[] Payload, Func<CancellationToken, Task> Acknowledge)
{
    public static Delivery Of(MqttApplicationMessageReceivedEventArgs message) =>
        new(message.ApplicationMessage.Topic, message.ApplicationMessage.Payload.ToArray(), message.AcknowledgeAsync);
}

/// <summary>Stores the messages that have come together, with one transaction for each topic.</summary>
internal sealed class MessageIntake(Ingestion ingestion, ServerSettings settings, ServerMetrics metrics, ILogger<MessageIntake> log)
{
    private const int TopicsAtOnce = 8;

    /// <summary>A reply on a topic too long for the protocol would fail, and its message would come again for ever.</summary>
    private const int LongestTopic = 1000;

    /// <returns>
    /// A reply for each message that can never be stored. Such a message is acknowledged too, or it would block the rest.
    /// </returns>
    public async Task<IEnumerable<MqttApplicationMessage>> Store(List<Delivery> batch)
    {
        var replies = new ConcurrentQueue<MqttApplicationMessage>();
        await Parallel.ForEachAsync(
            batch.GroupBy(delivery => delivery.Topic), new ParallelOptions { MaxDegreeOfParallelism = TopicsAtOnce }, async (topic, _) =>
        {
            List<byte[]> payloads = [.. topic.Select(delivery => delivery.Payload)];
            if (payloads.Count == 1 || await TryStore(topic.Key, payloads) is not null)
            {
                foreach (var payload in payloads)
                {
                    if (await TryStore(topic.Key, [payload]) is { } failure)
                    {
                        replies.Enqueue(Refuse(topic.Key, failure));
                    }
                }
            }
        });
        return replies;
    }

    private async Task<Exception?> TryStore(string topic, List<byte[]> payloads)
    {
        if (topic.Split('/') is not [.., var feeder, var kind]
            || payloads.Exists(payload => payload.Length > (long)settings.MaxBodyMb << 20))
        {
            return new Refusal(StatusCodes.Status413PayloadTooLarge, $"A message may have {settings.MaxBodyMb} MiB (--max-body-mb).");
        }

        try
        {
            await ingestion.Take(feeder, kind == "history" ? RowKind.History : RowKind.Readings, payloads);
            metrics.Messages.WithLabels("stored").Inc(payloads.Count);
            return null;
        }
        catch (Exception failure) when (!Storage.Database.IsOutage(failure) && failure is not (ObjectDisposedException or IOException))
        {
            return failure;
        }
    }

    private MqttApplicationMessage Refuse(string topic, Exception failure)
    {
        metrics.Messages.WithLabels("refused").Inc();
        log.MessageRefused(Log.OneLine(topic), Log.OneLine(failure.Message));
        return new MqttApplicationMessageBuilder()
            .WithTopic(topic.Length < LongestTopic ? $"{topic}/refused" : $"{settings.MqttTopic}/refused")
            .WithContentType("application/problem+json")
            .WithPayload(JsonSerializer.SerializeToUtf8Bytes(Problems.Of(failure), ApiJson.Options))
            .Build();
    }
}
