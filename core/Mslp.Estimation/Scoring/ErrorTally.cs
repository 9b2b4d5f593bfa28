using System.Runtime.CompilerServices;

namespace Mslp.Estimation.Scoring;

/// <summary>Sums up any number of errors in bounded memory. The percentile comes from a histogram with bins of 0.1 mV.</summary>
internal sealed class ErrorTally
{
    private const double BinsPerVolt = 10_000;
    private const int PageBins = 4096;

    // Beyond this, bins widen in proportion to the error, and the last one takes everything above 10 kV.
    private const double EvenUpToVolts = 100;
    private const double EvenBins = EvenUpToVolts * BinsPerVolt;
    private const int LastBin = (int)(EvenBins * 5.61);

    private readonly long[]?[] pages = new long[]?[(LastBin / PageBins) + 1];
    private long count;
    private long banded;
    private long covered;
    private double sum;
    private double sumOfSizes;
    private double sumOfSquares;
    private double largest;

    /// <summary>Takes an error and its predicted standard deviation. An error of NaN is no error at all, and is left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double errorVolts, double spreadVolts = double.NaN)
    {
        if (!double.IsFinite(errorVolts))
        {
            return;
        }

        var size = Math.Abs(errorVolts);
        count++;
        sum += errorVolts;
        sumOfSizes += size;
        sumOfSquares += size * size;
        largest = Math.Max(largest, size);
        banded += double.IsNaN(spreadVolts) ? 0 : 1;
        covered += size <= 1.96 * spreadVolts ? 1 : 0;

        var bin = (int)Math.Min(
            LastBin, 0.5 + (size < EvenUpToVolts ? size * BinsPerVolt : EvenBins * (1 + Math.Log(size / EvenUpToVolts))));
        (pages[bin / PageBins] ??= new long[PageBins])[bin % PageBins]++;
    }

    /// <summary>Null when there were no errors.</summary>
    public ErrorMetrics? ToMetrics()
    {
        if (count == 0)
        {
            return null;
        }

        var (mean, meanSquare) = (sum / count, sumOfSquares / count);
        var rank = 0.96 * (count - 1);
        var p96 = double.Lerp(Ranked((long)rank), Ranked((long)Math.Ceiling(rank)), rank - Math.Floor(rank));
        return new ErrorMetrics(
            sumOfSizes / count, Math.Sqrt(Math.Max(0, meanSquare - (mean * mean))), Math.Sqrt(meanSquare), largest, p96, count)
        {
            Mean = mean,
            Coverage = banded == 0 ? null : (double)covered / banded,
        };
    }

    /// <summary>The size of the error that has <paramref name="rank"/> smaller ones before it.</summary>
    private double Ranked(long rank)
    {
        for (var page = 0; page < pages.Length; page++)
        {
            for (var at = 0; pages[page] is { } bins && at < PageBins; at++)
            {
                rank -= bins[at];
                var bin = (page * PageBins) + at;
                if (rank < 0 && bin < LastBin)
                {
                    return Math.Min(largest, bin < EvenBins ? bin / BinsPerVolt : EvenUpToVolts * Math.Exp((bin / EvenBins) - 1));
                }
            }
        }

        return largest;
    }
}
