using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mslp.Tables.TimeSeries;

/// <summary>The samples of one series: in memory, or in blocks of a <see cref="SampleFile"/> and a rest in memory.</summary>
/// <param name="file">Null to keep all in memory.</param>
internal sealed class SampleList(SampleFile? file)
{
    private readonly List<SampleBlock> blocks = [];
    private List<Sample> rest = [];
    private uint lastTime;

    public SampleList(List<Sample> samples)
        : this((SampleFile?)null) => (rest, Rises) = (samples, false);

    public int Count => (blocks.Count * SampleBlock.Samples) + rest.Count;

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
        var samples = new List<Sample>((wanted.Count * SampleBlock.Samples) + rest.Count);
        CollectionsMarshal.SetCount(samples, wanted.Count * SampleBlock.Samples);
        for (var block = 0; block < wanted.Count; block++)
        {
            wanted[block].Read(file!, CollectionsMarshal.AsSpan(samples).Slice(block * SampleBlock.Samples, SampleBlock.Samples));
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
        var (rises, last) = (Rises, lastTime);
        foreach (ref readonly var sample in added)
        {
            (rises, last) = (rises & sample.Time > last, sample.Time);
        }

        (Rises, lastTime) = (rises, last);
        if (rest.Count >= SampleBlock.Samples && file is { IsInUse: true })
        {
            WriteBlocks();
        }
    }

    private void WriteBlocks()
    {
        var samples = CollectionsMarshal.AsSpan(rest);
        for (; samples.Length >= SampleBlock.Samples; samples = samples[SampleBlock.Samples..])
        {
            blocks.Add(SampleBlock.Write(samples[..SampleBlock.Samples], file!));
        }

        rest.RemoveRange(0, rest.Count - samples.Length);
        rest.Capacity = Math.Min(rest.Capacity, SampleBlock.Samples);
    }
}
