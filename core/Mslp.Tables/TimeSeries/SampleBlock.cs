using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mslp.Tables.TimeSeries;

/// <summary>
/// Some samples of one series in a <see cref="SampleFile"/>, without loss. Evenly spaced rows need no stamps there, and a value of up
/// to six decimals takes four bytes: a fifth of the whole sample.
/// </summary>
/// <param name="Place">Where its bytes start.</param>
internal readonly record struct SampleBlock(
    long Place, SampleBlock.Packing Form, Sample First, uint Earliest, uint Latest, int OriginStride)
{
    public const int Samples = 256;

    private const double Millionths = 1e6;

    internal enum Packing
    {
        WholeSamples,
        Values,
        Millionths,
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SampleBlock Write(ReadOnlySpan<Sample> samples, SampleFile file)
    {
        Span<double> values = stackalloc double[Samples];
        Span<int> units = stackalloc int[Samples];
        var first = samples[0];
        var (step, stride) = ((long)samples[1].Time - first.Time, (long)samples[1].Origin - first.Origin);
        var (earliest, latest, isEven, isShort) = (uint.MaxValue, 0u, step > 0, true);
        for (var i = 0; i < Samples; i++)
        {
            ref readonly var sample = ref samples[i];
            (earliest, latest) = (Math.Min(earliest, sample.Time), Math.Max(latest, sample.Time));
            isEven &= sample.Time == first.Time + (i * step) && sample.Origin == first.Origin + (i * stride)
                && sample.Seconds == first.Seconds;
            (values[i], units[i]) = (sample.Value, double.ConvertToIntegerNative<int>(Math.Round(sample.Value * Millionths)));
            isShort &= units[i] / Millionths == sample.Value;
        }

        var form = !isEven ? Packing.WholeSamples : isShort ? Packing.Millionths : Packing.Values;
        var place = file.Append(
            !isEven ? MemoryMarshal.AsBytes(samples) : isShort ? MemoryMarshal.AsBytes(units) : MemoryMarshal.AsBytes(values));
        return new(place, form, first, earliest, latest, (int)stride);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(SampleFile file, Span<Sample> into)
    {
        Span<double> values = stackalloc double[Samples];
        var units = MemoryMarshal.Cast<double, int>(values)[..Samples];
        file.Read(Place, Form switch
        {
            Packing.WholeSamples => MemoryMarshal.AsBytes(into),
            Packing.Values => MemoryMarshal.AsBytes(values),
            _ => MemoryMarshal.AsBytes(units),
        });
        var step = (Latest - Earliest) / (Samples - 1);
        for (var i = 0; i < Samples && Form != Packing.WholeSamples; i++)
        {
            var value = Form == Packing.Values ? values[i] : units[i] / Millionths;
            into[i] = new(First.Time + ((uint)i * step), First.Seconds, value, First.Origin + (i * OriginStride));
        }
    }
}
