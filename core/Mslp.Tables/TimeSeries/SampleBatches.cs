using System.Runtime.CompilerServices;

namespace Mslp.Tables.TimeSeries;

/// <summary>
/// Gathers a few samples of each series side by side before they go to its list. Rows take turns among thousands of series, and
/// reaching each one's own list for every value misses the processor's cache every time.
/// </summary>
internal sealed class SampleBatches(SampleFile? file)
{
    private const int Size = 16;

    private readonly List<SampleList> lists = [];
    private Sample[] batches = [];
    private byte[] counts = [];

    /// <summary>Returns the index by which the list is known here.</summary>
    public int Include(SampleList list)
    {
        if (lists.Count == counts.Length)
        {
            Array.Resize(ref counts, Math.Max(2 * counts.Length, 16));
            Array.Resize(ref batches, Size * counts.Length);
        }

        lists.Add(list);
        return lists.Count - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int list, Sample sample)
    {
        batches[(Size * list) + counts[list]] = sample;
        if (++counts[list] == Size)
        {
            Flush(list);
        }
    }

    public void Flush()
    {
        for (var list = 0; list < lists.Count; list++)
        {
            Flush(list);
        }
    }

    private void Flush(int list)
    {
        file?.Count(counts[list]);
        lists[list].Add(batches.AsSpan(Size * list, counts[list]));
        counts[list] = 0;
    }
}
