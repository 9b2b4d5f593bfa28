using System.Globalization;
using NodaTime;
using NodaTime.TimeZones;

namespace Mslp.Tables.Cells;

/// <summary>Reads the zones and the lengths of time that settings give.</summary>
internal static class TimeSettings
{
    public static DateTimeZone? Zone(string name)
    {
        // Loading the zone database takes longer than reading a small case.
        name = name.Trim();
        if (name.ToUpperInvariant() is "UTC" or "Z")
        {
            return DateTimeZone.Utc;
        }

        var zones = DateTimeZoneProviders.Tzdb;
        return zones.GetZoneOrNull(name is ['+' or '-', ..] ? "UTC" + name : name)
            ?? zones.GetZoneOrNull(zones.Ids.FirstOrDefault(id => id.Equals(name, StringComparison.OrdinalIgnoreCase))
                ?? TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.GetValueOrDefault(name, ""));
    }

    public static string UnknownZone(string name) =>
        $"the time-zone {Quoted.Text(name)} is unknown. Write UTC or a name such as Europe/Copenhagen."
        + NearestName.Hint(name, DateTimeZoneProviders.Tzdb.Ids);

    /// <summary>
    /// The seconds of <c>15min</c>, <c>1 h</c>, <c>30s</c>, <c>PT15M</c> or <c>00:15:00</c>; null for anything else, or over a day.
    /// </summary>
    public static int? Seconds(string length)
    {
        var text = length.Trim().ToLowerInvariant();
        text = text.StartsWith("pt", StringComparison.Ordinal) ? text[2..] : text;
        var number = string.Concat(text.TakeWhile(letter => char.IsAsciiDigit(letter) || letter == '.'));
        var unit = text[number.Length..].Trim() switch
        {
            "s" or "sec" or "second" or "seconds" => 1,
            "m" or "min" or "mins" or "minute" or "minutes" => 60,
            "h" or "hr" or "hour" or "hours" => 3600,
            _ => 0,
        };
        var seconds = unit > 0 && NumberText.TryParse(number, '.', out var count) ? count * unit
            : TimeSpan.TryParseExact(text, @"h\:mm\:ss", CultureInfo.InvariantCulture, out var span) ? span.TotalSeconds
            : 0;
        return seconds is >= 1 and <= 86_400 && double.IsInteger(seconds) ? (int)seconds : null;
    }
}
