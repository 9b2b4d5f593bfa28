using System.Globalization;

namespace Mslp.Tables.Sources;

/// <summary>Spells the typed cells of workbooks and Parquet files as the table reader takes them.</summary>
internal static class StoredValues
{
    public static bool IsNumber(object? value) => value is double or float or int or long or ulong or BigInteger;

    public static string Text(object? value) => value switch
    {
        null => "",
        string text => text,
        DateTime { Kind: DateTimeKind.Utc } time => time.ToString("O", CultureInfo.InvariantCulture),
        DateTime time => time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "O", CultureInfo.InvariantCulture),

        // The end of a day is 24:00.
        TimeSpan { Ticks: >= 0 } time =>
            string.Create(CultureInfo.InvariantCulture, $"{time.Ticks / TimeSpan.TicksPerHour:00}:{time:mm\\:ss\\.fff}"),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>Runs a third party's parser, which may throw anything at a damaged file.</summary>
    public static T Guard<T>(string kind, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is not (InvalidDataException or OperationCanceledException or FileNotFoundException))
        {
            throw new InvalidDataException($"the {kind} cannot be read: {fault.Message}");
        }
    }
}
