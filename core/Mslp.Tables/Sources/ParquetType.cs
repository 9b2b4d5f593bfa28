using System.Text.Json;
using Parquet.Meta;

namespace Mslp.Tables.Sources;

/// <summary>What the physical values of a Parquet column stand for, by its logical type.</summary>
internal sealed record ParquetType
{
    private const long Milliseconds = 1_000;
    private const long Microseconds = 1_000_000;
    private const long Nanoseconds = 1_000_000_000;

    private static readonly long MostUnixSeconds = DateTimeOffset.MaxValue.ToUnixTimeSeconds();

    public bool IsUnsigned { get; private init; }

    public bool IsHalf { get; private init; }

    public bool IsUuid { get; private init; }

    public int? DecimalScale { get; private init; }

    /// <summary>Whether its time stamps are instants or are on a wall clock.</summary>
    public DateTimeKind TimeKind { get; private init; }

    /// <summary>Whether they are taken as UTC only by custom, since neither the file nor the table's settings tell.</summary>
    public bool IsUtcAssumed { get; private init; }

    private bool IsDate { get; init; }

    private bool IsTimeOfDay { get; init; }

    /// <summary>The units in a second of a time stamp or a time of day; 0 for other columns.</summary>
    private long PerSecond { get; init; }

    /// <param name="metadata">What the file's writer says of it.</param>
    /// <param name="hasZone">Whether the table's settings name the zone of its times.</param>
    public static ParquetType Of(SchemaElement column, IReadOnlyDictionary<string, string> metadata, bool hasZone)
    {
        var (logical, converted) = (column.LogicalType, column.ConvertedType);
        var (pandas, numpy) = PandasTypes(metadata, column.Name);
        var isOldStamp = logical?.TIMESTAMP is null
            && (column.Type == Parquet.Meta.Type.INT96 || converted is ConvertedType.TIMESTAMP_MILLIS or ConvertedType.TIMESTAMP_MICROS);

        // The older types of time stamp do not say which they are. Spark and Hive store instants in them, Impala wall clocks, and
        // pandas either, with a note.
        var isUtc = logical?.TIMESTAMP?.IsAdjustedToUTC ?? (pandas == "datetimetz" || (!hasZone && pandas != "datetime"));
        var isDuration = logical?.TIME is null && numpy.StartsWith("timedelta64", StringComparison.Ordinal);
        return new()
        {
            IsUnsigned = logical?.INTEGER is { IsSigned: false } || converted is ConvertedType.UINT_32 or ConvertedType.UINT_64,
            IsHalf = logical?.FLOAT16 is not null,
            IsUuid = logical?.UUID is not null,
            DecimalScale = logical?.DECIMAL?.Scale ?? (converted == ConvertedType.DECIMAL ? column.Scale ?? 0 : null),
            TimeKind = isUtc ? DateTimeKind.Utc : DateTimeKind.Unspecified,
            IsUtcAssumed = isOldStamp && isUtc && pandas != "datetimetz" && !metadata.ContainsKey("org.apache.spark.version"),
            IsDate = logical?.DATE is not null || converted == ConvertedType.DATE,
            IsTimeOfDay = isDuration || logical?.TIME is not null || converted is ConvertedType.TIME_MILLIS or ConvertedType.TIME_MICROS,
            PerSecond = (logical?.TIMESTAMP?.Unit ?? logical?.TIME?.Unit) is { } unit
                ? (unit.MILLIS is not null ? Milliseconds : unit.MICROS is not null ? Microseconds : Nanoseconds)
                : converted is ConvertedType.TIMESTAMP_MILLIS or ConvertedType.TIME_MILLIS ? Milliseconds
                : converted is ConvertedType.TIMESTAMP_MICROS or ConvertedType.TIME_MICROS ? Microseconds
                : numpy switch
                {
                    "timedelta64[s]" => 1,
                    "timedelta64[ms]" => Milliseconds,
                    "timedelta64[us]" => Microseconds,
                    "timedelta64[ns]" => Nanoseconds,
                    _ => 0,
                },
        };
    }

    /// <summary>A whole one stays exact, since it may be a metering point's id of 18 digits.</summary>
    public static object OfDecimal(BigInteger digits, int scale) =>
        BigInteger.DivRem(digits, BigInteger.Pow(10, Math.Clamp(scale, 0, 100))) is (var whole, { IsZero: true })
            ? (object)whole : (double)digits / Math.Pow(10, scale);

    public object OfInteger(long value)
    {
        if (PerSecond == 0 && !IsDate)
        {
            return DecimalScale is { } scale ? OfDecimal(value, scale) : value;
        }

        var (seconds, rest) = IsDate ? (value * 86_400, 0) : Math.DivRem(value, PerSecond);
        if (seconds < 0 || seconds >= MostUnixSeconds)
        {
            return "(out of range)";
        }

        var span = TimeSpan.FromTicks((seconds * TimeSpan.TicksPerSecond) + (IsDate ? 0 : rest * TimeSpan.TicksPerSecond / PerSecond));
        return IsTimeOfDay ? span : DateTime.SpecifyKind(DateTime.UnixEpoch + span, IsDate ? DateTimeKind.Unspecified : TimeKind);
    }

    private static (string Pandas, string Numpy) PandasTypes(IReadOnlyDictionary<string, string> metadata, string name)
    {
        try
        {
            using var note = JsonDocument.Parse(metadata.GetValueOrDefault("pandas") ?? """{"columns": []}""");
            return note.RootElement.GetProperty("columns").EnumerateArray()
                .Where(column => Text(column, "field_name") == name || Text(column, "name") == name)
                .Select(column => (Text(column, "pandas_type"), Text(column, "numpy_type"))).FirstOrDefault(("", ""));
        }
        catch (Exception damage) when (damage is JsonException or InvalidOperationException or KeyNotFoundException)
        {
            return ("", "");
        }

        static string Text(JsonElement column, string key) => column.TryGetProperty(key, out var value) ? value.ToString() : "";
    }
}
