using System.Globalization;
using NodaTime;

namespace Mslp.Tables;

/// <summary>Numbers, times and lists as messages give them, whatever the locale.</summary>
internal static class Wording
{
    private const int MostListed = 8;

    public static string Number(double value) =>
        value.ToString(Math.Abs(value) is >= 1000 and < 1e15 ? "F0" : "G4", CultureInfo.InvariantCulture);

    public static string Exact(double value) => value.ToString("G12", CultureInfo.InvariantCulture);

    public static string Time(long unixSeconds) =>
        DateTime.UnixEpoch.AddSeconds(unixSeconds).ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    public static string Time(Instant time) => Time(time.ToUnixTimeSeconds());

    public static string Length(long seconds) =>
        seconds % 3600 == 0 ? $"{seconds / 3600}h" : seconds % 60 == 0 ? $"{seconds / 60}min" : $"{seconds}s";

    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    public static string List(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MostListed).Select(name => Quoted.Text(name)))
        + (names.Count > MostListed ? $" and {names.Count - MostListed} more" : "");
}
