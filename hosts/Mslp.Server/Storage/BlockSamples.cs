using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Mslp.Server.Rows;
using Mslp.Tables.TimeSeries;

namespace Mslp.Server.Storage;

/// <summary>
/// Unpacks days of <see cref="RowBlock"/>s straight into the lists that a case is assembled from. Eight weeks of a series are a large
/// object, and a fleet's fits would keep the collector going through the whole heap, so the lists are used again once this is disposed.
/// </summary>
internal sealed class BlockSamples : IDisposable
{
    /// <summary>Bounds the idle lists at about 100 MB.</summary>
    private const long MostIdleSamples = 5_000_000;

    private static readonly ConcurrentBag<List<Sample>> Idle = [];
    private static long idleSamples;

    private long[] times = [];
    private long[] lengths = [];
    private double[] values = [];

    /// <param name="blocks">Oldest first.</param>
    /// <param name="earliest">The time before which a series' values are left out, if there is one.</param>
    public BlockSamples(IEnumerable<byte[]> blocks, Func<SeriesKey, Instant?> earliest)
    {
        foreach (var block in blocks)
        {
            var reader = new PackedReader(Blob.Content(block));
            for (var count = reader.Whole(); count > 0; count--)
            {
                var key = new SeriesKey(Encoding.UTF8.GetString(reader.Counted()), Encoding.UTF8.GetString(reader.Counted()));
                ref var samples = ref CollectionsMarshal.GetValueRefOrAddDefault(Series, key, out _);
                Append(samples ??= Rent(), reader.Counted(), earliest(key)?.ToUnixTimeMilliseconds() ?? long.MinValue);
            }
        }
    }

    public Dictionary<SeriesKey, List<Sample>> Series { get; } = [];

    public List<Sample> Of(SeriesKey key) => Series.GetValueOrDefault(key) ?? [];

    public void Dispose()
    {
        foreach (var samples in Series.Values.TakeWhile(_ => Volatile.Read(ref idleSamples) < MostIdleSamples))
        {
            samples.Clear();
            Interlocked.Add(ref idleSamples, samples.Capacity);
            Idle.Add(samples);
        }

        Series.Clear();
    }

    private static List<Sample> Rent()
    {
        var samples = Idle.TryTake(out var idle) ? idle : [];
        Interlocked.Add(ref idleSamples, -samples.Capacity);
        return samples;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Append(List<Sample> samples, ReadOnlySpan<byte> packed, long earliest)
    {
        var reader = new PackedReader(packed);
        var count = reader.Runs(ref times).Length;
        if (count == 0 || times[count - 1] < earliest)
        {
            return;
        }

        reader.Runs(ref lengths);
        reader.Numbers(ref values);
        var first = 0;
        while (times[first] < earliest)
        {
            first++;
        }

        CollectionsMarshal.SetCount(samples, samples.Count + count - first);
        var added = CollectionsMarshal.AsSpan(samples)[^(count - first)..];
        for (var index = first; index < count; index++)
        {
            added[index - first] = new((uint)(times[index] / NodaConstants.MillisecondsPerSecond), (int)lengths[index], values[index], 0);
        }
    }
}
