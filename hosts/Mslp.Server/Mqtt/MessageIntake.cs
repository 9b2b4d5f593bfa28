using System.Buffers;
using System.Collections.Concurrent;
using System.Text.Json;
using MQTTnet;
using MQTTnet.Protocol;
using Mslp.Server.Api;
using Mslp.Server.Feeders;
using Mslp.Server.Storage;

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

    /// <summary>A reply on a topic too long for the protocol would fail.</summary>
    private const int LongestTopic = 1000;

    /// <returns>A reply for each message with refused rows. Such a message is acknowledged too, or it would block the rest.</returns>
    public async Task<List<MqttApplicationMessage>> Store(List<Delivery> batch)
    {
        var replies = new ConcurrentQueue<MqttApplicationMessage>();
        await Parallel.ForEachAsync(
            batch.GroupBy(delivery => delivery.Topic), new ParallelOptions { MaxDegreeOfParallelism = TopicsAtOnce }, async (topic, _) =>
        {
            var sizes = topic.Select(delivery => delivery.Payload).ToLookup(payload => payload.Length <= (long)settings.MaxBodyMb << 20);
            List<Exception> failures = sizes[true].Any() ? await Store(topic.Key, [.. sizes[true]]) : [];
            failures.AddRange(sizes[false].Select(_ =>
                new Refusal(StatusCodes.Status413PayloadTooLarge, $"A message may have {settings.MaxBodyMb} MiB (--max-body-mb).")));
            metrics.Messages.WithLabels("stored").Inc(topic.Count() - failures.Count);
            failures.ForEach(failure => replies.Enqueue(Refuse(topic.Key, failure)));
        });
        return [.. replies];
    }

    /// <returns>What was wrong with each message that was not stored whole.</returns>
    private async Task<List<Exception>> Store(string topic, List<byte[]> payloads)
    {
        var (feeder, kind) = (topic.Split('/')[^2], RowStore.KindOf(topic.Split('/')[^1]));
        try
        {
            return [.. (await ingestion.TakeGood(feeder, kind, payloads)).Refused.Select(message => new BadInputException(message.Faults))];
        }
        catch (Exception failure) when (!Database.IsOutage(failure) && failure is not (ObjectDisposedException or IOException))
        {
            if (failure is not Refusal && payloads.Count > 1)
            {
                // A failure that nobody foresaw may be one message's alone.
                return [.. await Store(topic, payloads[..(payloads.Count / 2)]), .. await Store(topic, payloads[(payloads.Count / 2)..])];
            }

            if (FeederId.IsValid(feeder))
            {
                await ingestion.Keep(feeder, kind, payloads, failure.Message);
            }

            return [.. payloads.Select(_ => failure)];
        }
    }

    private MqttApplicationMessage Refuse(string topic, Exception failure)
    {
        metrics.Messages.WithLabels("refused").Inc();
        log.MessageRefused(Log.OneLine(topic), Log.OneLine(failure.Message));
        return new MqttApplicationMessageBuilder()
            .WithTopic(topic.Length < LongestTopic ? $"{topic}/refused" : $"{settings.MqttTopic}/refused")
            .WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
            .WithContentType("application/problem+json")
            .WithPayload(JsonSerializer.SerializeToUtf8Bytes(Problems.Of(failure), ApiJson.Options))
            .Build();
    }
}
