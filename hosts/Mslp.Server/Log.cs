using Mslp.Server.Trust;

namespace Mslp.Server;

/// <summary>Every line that the server logs. None holds a token's secret, a password or a query string.</summary>
internal static partial class Log
{
    private const int LongestText = 2000;

    /// <summary>Keeps a user's text from posing as further lines of the log, or as commands to a terminal.</summary>
    public static string OneLine(string text) =>
        string.Concat(text.Take(LongestText).Select(letter => char.IsControl(letter) ? ' ' : letter));

    [LoggerMessage(LogLevel.Error, "The store cannot be reached; work resumes when it can: {Cause}")]
    public static partial void StoreLost(this ILogger log, string cause);

    [LoggerMessage(LogLevel.Information, "The store can be reached again.")]
    public static partial void StoreBack(this ILogger log);

    [LoggerMessage(LogLevel.Information, "{Feeder}: defined, with the pipeline {Pipeline} and the correction {Correction}.")]
    public static partial void FeederDefined(this ILogger log, string feeder, string pipeline, string correction);

    [LoggerMessage(LogLevel.Warning, "{Feeder}: deleted with its rows and estimates by {By}.")]
    public static partial void FeederDeleted(this ILogger log, string feeder, string by);

    [LoggerMessage(LogLevel.Information, "Made {Token} with the role {Role}, by {By}.")]
    public static partial void TokenMade(this ILogger log, Token token, Role role, string by);

    [LoggerMessage(LogLevel.Information, "Revoked the token {Id}, by {By}.")]
    public static partial void TokenRevoked(this ILogger log, string id, string by);

    [LoggerMessage(LogLevel.Error, "Rows cannot be taken. {Cause}")]
    public static partial void Unhealthy(this ILogger log, string cause);

    [LoggerMessage(LogLevel.Information, "{Feeder}: rows are taken in from {Count} messages that had been refused.")]
    public static partial void RefusedTaken(this ILogger log, string feeder, int count);

    [LoggerMessage(LogLevel.Warning, "{Feeder}: the oldest {Count} refused messages are dropped to make room (--max-refused).")]
    public static partial void RefusedDropped(this ILogger log, string feeder, int count);

    [LoggerMessage(LogLevel.Warning, "{Feeder}: {Count} refused messages are discarded by {By}.")]
    public static partial void RefusedDiscarded(this ILogger log, string feeder, int count, string by);

    [LoggerMessage(LogLevel.Error, "{Feeder}: {Cause}")]
    public static partial void FeederFailed(this ILogger log, Exception? failure, string feeder, string cause);

    [LoggerMessage(LogLevel.Warning, "{Feeder}: {Text}")]
    public static partial void FeederWarning(this ILogger log, string feeder, string text);

    [LoggerMessage(LogLevel.Information, "Subscribed to {Topics} at the MQTT broker {Broker}.")]
    public static partial void BrokerConnected(this ILogger log, string topics, string broker);

    [LoggerMessage(LogLevel.Warning, "No connection to the MQTT broker {Broker}; trying again: {Cause}")]
    public static partial void BrokerLost(this ILogger log, string broker, string cause);

    [LoggerMessage(LogLevel.Warning, "The MQTT broker {Broker} {Doubt}")]
    public static partial void BrokerDoubt(this ILogger log, string broker, string doubt);

    [LoggerMessage(LogLevel.Warning, "Rows of a message on {Topic} were refused: {Cause}")]
    public static partial void MessageRefused(this ILogger log, string topic, string cause);

    [LoggerMessage(LogLevel.Error, "A request failed.")]
    public static partial void RequestFailed(this ILogger log, Exception failure);
}
