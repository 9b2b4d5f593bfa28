using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using NodaTime;

namespace Mslp.Tables.TimeSeries;

/// <summary>Even steps of time, onto which series are averaged.</summary>
/// <param name="Start">Unix seconds.</param>
internal readonly record struct TimeGrid(long Start, int Step, int Rows)
{
    /// <summary>How far back the stamps before a row can bear on where it goes.</summary>
    public const int LookBackSeconds = 6 * 3600;

    /// <summary>How far a stamp may be from its place on the grid and still be moved there.</summary>
    public const int MostSecondsOff = 90;

    private const int GapsCompared = 12;

    public TimeTable Table(int columns, double[] values) =>
        new(Instant.FromUnixTimeSeconds(Start), Duration.FromSeconds(Step), Rows, columns, values);

    /// <summary>The values of a table that knows nothing yet.</summary>
    public double[] Blank(int columns)
    {
        if ((long)Rows * columns > TableLimits.Values)
        {
            throw new BadInputException(
                $"{columns} series of {Rows} steps, with the 8 weeks before them, are more than the limit of 200 million values. "
                    + "Estimate a shorter time.");
        }

        var values = GC.AllocateUninitializedArray<double>(Rows * columns);
        Array.Fill(values, double.NaN);
        return values;
    }

    /// <summary>
    /// Writes each step's mean, weighed by time, to <c>into[step * stride]</c>, and leaves steps without a value alone. A row counts only
    /// towards the step in which it ends, and its length is told from earlier stamps only, so nothing after a step's end bears on it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Average(List<Sample> series, Span<double> into, int stride)
    {
        var samples = CollectionsMarshal.AsSpan(series);
        var (row, weights, mean) = (-1L, 0L, 0.0);
        var next = samples.IsEmpty ? default : IntervalOf(samples, 0);
        for (var i = 0; i < samples.Length; i++)
        {
            var (start, end) = next;
            next = i + 1 < samples.Length ? IntervalOf(samples, i + 1) : (long.MaxValue, 0);
            var own = (end - Start - 1) / Step;
            var weight = (next.Start > start ? Math.Min(end, next.Start) : end) - Math.Max(start, Start + (own * Step));
            if (end <= Start || own >= Rows || own < row || weight <= 0)
            {
                continue;
            }

            (weights, mean) = own == row
                ? (weights + weight, mean + ((samples[i].Value - mean) * weight / (weights + weight))) : (weight, samples[i].Value);
            row = own;
            into[(int)row * stride] = mean;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (long Start, long End) IntervalOf(ReadOnlySpan<Sample> samples, int i)
    {
        var (time, length) = ((long)samples[i].Time, samples[i].Seconds);
        var isOnGrid = (time - Start) % Step == 0;
        if (length == 0 && !(isOnGrid && i > 0 && time - samples[i - 1].Time == Step))
        {
            length = Math.Min(Step, LeastGap(samples, i));
        }

        return isOnGrid ? (time, time + (length > 0 ? length : Step)) : OffGrid(time, length);
    }

    /// <param name="length">0 for the first row of a series, which is taken to last to the end of its step.</param>
    private (long Start, long End) OffGrid(long time, int length)
    {
        // A clock that is a little off goes to the nearest multiple of a length that fits the step, or else to the nearest minute.
        if (length is 0 or >= 60)
        {
            var unit = length >= Step ? Step : length > 0 && Step % length == 0 ? length : 60;
            var off = Remainder(time - Start + (unit / 2), unit) - (unit / 2);
            time -= Math.Abs(off) <= Math.Clamp(unit / 10, 30, MostSecondsOff) ? off : Remainder(time + 30, 60) - 30;
        }

        return (time, time + (length > 0 ? length : Step - Remainder(time - Start, Step)));
    }

    private static int LeastGap(ReadOnlySpan<Sample> samples, int i)
    {
        var least = uint.MaxValue;
        for (var k = i; k > Math.Max(0, i - GapsCompared) && samples[i].Time - samples[k - 1].Time <= LookBackSeconds; k--)
        {
            least = Math.Min(least, samples[k].Time - samples[k - 1].Time);
        }

        return least == uint.MaxValue ? 0 : Spacing.Nominal(least);
    }

    private static long Remainder(long value, int unit) => ((value % unit) + unit) % unit;
}
