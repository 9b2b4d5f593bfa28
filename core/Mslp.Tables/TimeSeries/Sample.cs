using System.Runtime.InteropServices;

namespace Mslp.Tables.TimeSeries;

/// <summary>One value of a series, packed into 20 bytes because a large case has millions.</summary>
/// <param name="Time">Unix seconds.</param>
/// <param name="Seconds">The length of its interval; 0 when the table does not say.</param>
/// <param name="Origin">Its line, counted on through all the files of its table.</param>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Sample(uint Time, int Seconds, double Value, int Origin)
{
    /// <summary>Puts samples in the order of time, and those of one time in the order that they were read.</summary>
    public static void Sort(List<Sample> samples)
    {
        var all = CollectionsMarshal.AsSpan(samples);
        for (var i = 1; i < all.Length; i++)
        {
            if (all[i].Time < all[i - 1].Time)
            {
                all.Sort((a, b) => a.Time != b.Time ? a.Time.CompareTo(b.Time) : a.Origin.CompareTo(b.Origin));
                return;
            }
        }
    }
}
