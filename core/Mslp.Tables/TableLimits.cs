namespace Mslp.Tables;

/// <summary>What a table may not exceed. Each is far above a year of a large feeder's data.</summary>
internal static class TableLimits
{
    public const long FileBytes = 16L << 30;
    public const int Rows = 500_000_000;
    public const int RowCharacters = 4 << 20;
    public const int RowsAboveHeader = 100;
    public const int Files = 20_000;

    /// <summary>Values held at once: as read, on a grid of time, or in one row group of a Parquet file.</summary>
    public const int Values = 200_000_000;

    /// <summary>Values of one table that are kept in memory when a temporary file may take the rest.</summary>
    public const int ValuesInMemory = 4_000_000;

    /// <summary>Values of one table that may be kept in a temporary file.</summary>
    public const int ValuesOnDisk = 1_000_000_000;

    /// <summary>How many times its own size a compressed file may unpack to. Tables of measurements shrink 5 to 30 times.</summary>
    public const int Expansion = 200;

    /// <summary>The bytes that a compressed file may unpack to.</summary>
    public static long Unpacked(long packedBytes) => Math.Clamp(packedBytes * Expansion, 64L << 20, FileBytes);

    public static InvalidDataException TooTightlyPacked() =>
        new($"it unpacks to more than {Expansion} times its size or 16 GB, which is the limit.");
}
