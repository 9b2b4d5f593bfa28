namespace Mslp.Tables.TimeSeries;

/// <summary>Tells the length of intervals from the gaps between their stamps.</summary>
internal static class Spacing
{
    /// <summary>So many equal gaps in a row are a resolution, and not rows that went missing.</summary>
    private const int LastingRun = 24;

    private static ReadOnlySpan<int> Usual => [60, 120, 180, 300, 600, 900, 1200, 1800, 3600];

    /// <summary>The usual length that a gap stands for when the stamps are a few seconds off, or else the gap itself.</summary>
    public static int Nominal(long gap)
    {
        foreach (var usual in Usual)
        {
            if (Math.Abs(gap - usual) <= Math.Max(20, usual / 10))
            {
                return usual;
            }
        }

        return (int)Math.Min(gap, int.MaxValue);
    }

    /// <summary>The commonest gap of sorted samples, or 0 without any; and where another gap lasts, if one does.</summary>
    public static (int Seconds, (Sample At, int Seconds)? Change) Of(List<Sample> samples)
    {
        var counts = new Dictionary<int, int>();
        var lasting = new List<(Sample At, int Seconds)>();
        var (previous, run) = (0, 0);
        for (var i = 1; i < samples.Count; i++)
        {
            if (Nominal(samples[i].Time - samples[i - 1].Time) is > 0 and var gap)
            {
                counts[gap] = counts.GetValueOrDefault(gap) + 1;
                (run, previous) = (gap == previous ? run + 1 : 1, gap);
                if (run == LastingRun)
                {
                    lasting.Add((samples[i - LastingRun], gap));
                }
            }
        }

        var commonest = counts.Count == 0 ? 0 : counts.MaxBy(gap => (gap.Value, -gap.Key)).Key;
        return (commonest, lasting.FindIndex(other => other.Seconds != commonest) is >= 0 and var other ? lasting[other] : null);
    }
}
