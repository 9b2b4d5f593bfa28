using System.Text.Json.Nodes;
using Mslp.Reporting.Pages;

namespace Mslp.Reporting.Sections;

/// <summary>Counts errors in bins 0.8% wide from 1 mV to 1 MV, so that the bars can be chosen once the spread is known.</summary>
internal sealed class ErrorHistogram
{
    private const int DroppedBits = 16;
    private const int BinsEachSide = 30 << (23 - DroppedBits);

    /// <summary>The leading bits of the float 2^-10.</summary>
    private const int FirstKey = (127 - 10) << (23 - DroppedBits);

    private readonly long[] counts = new long[2 * BinsEachSide];
    private long count;
    private double sum;
    private double squares;

    public void Add(double errorVolts)
    {
        if (double.IsFinite(errorVolts))
        {
            var bin = Math.Clamp(
                (BitConverter.SingleToInt32Bits(MathF.Abs((float)errorVolts)) >> DroppedBits) - FirstKey, 0, BinsEachSide - 1);
            counts[errorVolts < 0 ? BinsEachSide + bin : bin]++;
            (count, sum, squares) = (count + 1, sum + errorVolts, squares + (errorVolts * errorVolts));
        }
    }

    /// <summary>Bars of a round width over four standard deviations each side. The outermost also hold all that lies beyond.</summary>
    public JsonObject? ToJson()
    {
        if (count == 0)
        {
            return null;
        }

        var mean = sum / count;
        var std = Math.Sqrt(Math.Max(0, (squares / count) - (mean * mean)));
        var width = RoundUp(Math.Max(std / 6, 0.002));
        var first = Math.Floor((mean - (4 * std)) / width);
        var bars = new double[(int)(Math.Floor((mean + (4 * std)) / width) - first) + 1];
        for (var bin = 0; bin < counts.Length; bin++)
        {
            var key = FirstKey + (bin % BinsEachSide);
            double middle = BitConverter.Int32BitsToSingle((key << DroppedBits) | (1 << (DroppedBits - 1)));
            var bar = Math.Floor((bin < BinsEachSide ? middle : -middle) / width) - first;
            bars[(int)Math.Clamp(bar, 0, bars.Length - 1)] += 100.0 * counts[bin] / count;
        }

        var (from, to) = (bars.AsSpan().IndexOfAnyExcept(0), bars.AsSpan().LastIndexOfAnyExcept(0) + 1);
        return new()
        {
            ["start"] = (first + from) * width,
            ["width"] = width,
            ["percents"] = Json.Numbers(bars[from..to], 3),
            ["mean"] = Json.Number(mean, 4),
            ["std"] = Json.Number(std, 4),
        };
    }

    /// <summary>The next of 1, 2 or 5 times a power of ten.</summary>
    private static double RoundUp(double value)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return power * (value / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }
}
