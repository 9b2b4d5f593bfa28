using Mslp.Server.Rows;

namespace Mslp.Server.Storage;

/// <summary>
/// One UTC day of one feeder's readings or history. Series go by name and not by position, so they outlive a change of the network.
/// One that a merge does not touch stays packed.
/// </summary>
internal sealed class RowBlock
{
    private readonly Dictionary<SeriesKey, byte[]> packed = [];

    public RowBlock(byte[]? data)
    {
        if (data is null)
        {
            return;
        }

        using var reader = Blob.Open(data);
        for (var count = reader.Read7BitEncodedInt(); count > 0; count--)
        {
            packed[new SeriesKey(reader.ReadString(), reader.ReadString())] = reader.ReadBytes(reader.Read7BitEncodedInt());
        }
    }

    public Dictionary<SeriesKey, Series> Unpack() => packed.ToDictionary(pair => pair.Key, pair => Unpack(pair.Value));

    /// <returns>The earliest time that changed; null when nothing did.</returns>
    public Instant? Merge(SeriesKey key, Series newer, bool onlyFills = false)
    {
        var (merged, changedFrom) = packed.TryGetValue(key, out var block) && Unpack(block) is var older
            ? older.Under(onlyFills ? newer.Under(older).Merged : newer)
            : (newer, newer.First);
        if (changedFrom is not null)
        {
            using var bytes = new MemoryStream();
            using var writer = new BinaryWriter(bytes);
            writer.WriteRuns(Array.ConvertAll(merged.Cells, cell => cell.Time));
            writer.WriteRuns(Array.ConvertAll(merged.Cells, cell => (long)cell.Seconds));
            writer.WriteNumbers(Array.ConvertAll(merged.Cells, cell => cell.Value));
            packed[key] = bytes.ToArray();
        }

        return changedFrom;
    }

    public byte[] ToBytes() => Blob.Write(writer =>
    {
        writer.Write7BitEncodedInt(packed.Count);
        foreach (var (key, bytes) in packed)
        {
            writer.Write(key.Name);
            writer.Write(key.Column);
            writer.Write7BitEncodedInt(bytes.Length);
            writer.Write(bytes);
        }
    });

    private static Series Unpack(byte[] bytes)
    {
        var reader = new PackedReader(bytes);
        var (times, lengths, values) = (Array.Empty<long>(), Array.Empty<long>(), Array.Empty<double>());
        reader.Runs(ref times);
        reader.Runs(ref lengths);
        reader.Numbers(ref values);
        var cells = new Cell[times.Length];
        for (var index = 0; index < cells.Length; index++)
        {
            cells[index] = new Cell(times[index], (int)lengths[index], values[index]);
        }

        return new Series(cells);
    }
}
