using System.Globalization;

namespace Mslp.Formats.Tables.Sources;

/// <summary>Spells the typed cells of workbooks and Parquet files as the table reader takes them.</summary>
internal static class StoredValues
{
    public static bool IsNumber(object? value) => value is double or float or decimal or int or long;

    public static string Text(object? value) => value switch
    {
        null => "",
        string text => text,

        // Excel keeps a time of day as a date at the start of its calendar, and a date as midnight.
        DateTime { Year: < 1901 } time => Text(time.TimeOfDay),
        DateTime { Kind: DateTimeKind.Utc } time => time.ToString("O", CultureInfo.InvariantCulture),
        DateTime time => time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "O", CultureInfo.InvariantCulture),
        DateTimeOffset time => time.ToString("O", CultureInfo.InvariantCulture),
        DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
        TimeOnly time => Text(time.ToTimeSpan()),
        TimeSpan time => time.ToString(@"hh\:mm\:ss\.fff", CultureInfo.InvariantCulture),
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
