using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mslp.Tables.TimeSeries;

/// <summary>The samples of one series: in memory, or in blocks of a <see cref="SampleFile"/> and a rest in memory.</summary>
/// <param name="file">Null to keep all in memory.</param>
internal sealed class SampleList(SampleFile? file)
{
    private const int BlockSamples = 256;

    private readonly List<(long Place, uint Earliest, uint Latest)> blocks = [];
    private List<Sample> rest = [];
    private uint lastTime;

    public SampleList(List<Sample> samples)
        : this((SampleFile?)null) => (rest, Rises) = (samples, false);

    public int Count => (blocks.Count * BlockSamples) + rest.Count;

    /// <summary>Whether each sample is known to be later than the one before, so that none needs sorting or is a repeat.</summary>
    public bool Rises { get; private set; } = true;

    public void Add(params ReadOnlySpan<Sample> samples)
    {
        rest.AddRange(samples);
        Follow(samples);
    }

    /// <summary>All samples. The list may be this one's own, so whoever changes it calls <see cref="Replace"/>.</summary>
    public List<Sample> Load() => Load(0, long.MaxValue);

    /// <summary>At least the samples between two Unix times, and perhaps more on either side.</summary>
    public List<Sample> Load(long from, long to)
    {
        if (blocks.Count == 0)
        {
            return rest;
        }

        var wanted = blocks.FindAll(block => block.Latest >= from && block.Earliest < to);
        var samples = new List<Sample>((wanted.Count * BlockSamples) + rest.Count);
        CollectionsMarshal.SetCount(samples, wanted.Count * BlockSamples);
        for (var block = 0; block < wanted.Count; block++)
        {
            file!.Read(wanted[block].Place, CollectionsMarshal.AsSpan(samples).Slice(block * BlockSamples, BlockSamples));
        }

        samples.AddRange(rest);
        return samples;
    }

    /// <summary>Takes over a list in place of its samples.</summary>
    public void Replace(List<Sample> samples)
    {
        blocks.Clear();
        (rest, Rises, lastTime) = (samples, true, 0);
        Follow(CollectionsMarshal.AsSpan(samples));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Follow(ReadOnlySpan<Sample> added)
    {
        foreach (var sample in added)
        {
            (Rises, lastTime) = (Rises && sample.Time > lastTime, sample.Time);
        }

        if (rest.Count >= BlockSamples && file is { IsInUse: true })
        {
            WriteBlocks();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteBlocks()
    {
        var samples = CollectionsMarshal.AsSpan(rest);
        for (; samples.Length >= BlockSamples; samples = samples[BlockSamples..])
        {
            var (earliest, latest) = (uint.MaxValue, 0u);
            foreach (var sample in samples[..BlockSamples])
            {
                (earliest, latest) = (Math.Min(earliest, sample.Time), Math.Max(latest, sample.Time));
            }

            blocks.Add((file!.Append(samples[..BlockSamples]), earliest, latest));
        }

        rest.RemoveRange(0, rest.Count - samples.Length);
        rest.Capacity = Math.Min(rest.Capacity, BlockSamples);
    }
}
