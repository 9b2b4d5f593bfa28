using System.Text.RegularExpressions;

namespace Mslp.Server.Feeders;

/// <summary>The names that a feeder may have: those that are one segment of both a URL and an MQTT topic.</summary>
internal static partial class FeederId
{
    public static bool IsValid(string id) => Pattern().IsMatch(id);

    public static string Check(string id) => IsValid(id)
        ? id
        : throw new BadInputException(
            "A feeder's id has up to 100 letters, digits, spaces and . , _ - ( ), and begins with a letter or a digit.");

    [GeneratedRegex(@"\A[\p{L}\p{N}][\p{L}\p{M}\p{N} .,_()-]{0,99}\z")]
    private static partial Regex Pattern();
}
