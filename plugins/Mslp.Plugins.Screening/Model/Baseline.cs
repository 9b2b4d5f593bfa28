using System.Runtime.CompilerServices;
using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Screening.Model;

/// <summary>Each channel's usual distance from the expected reading, and weights that count what is still unknown of it.</summary>
internal sealed record Baseline
{
    // Neighbouring quarter hours are far from independent: so many count as one.
    private const double RowsAsOne = 8;

    // Constant errors are learned from at most so many rows, spread over the whole past.
    private const int SampleRows = 512;

    private Baseline(ExpectedDay day, double[] offsets, double[] covariance, double[] samples)
    {
        var size = offsets.Length;
        (Day, Offsets, Weights, UnlearnedShares) = (day, offsets, new double[day.Periods.Length][], new double[size]);
        OwnWeights = new double[Weights.Length][];
        for (var period = 0; period < Weights.Length; period++)
        {
            double[] sum = [.. covariance];
            Kernels.AddScaled(1, day.Periods[period].Covariance, sum);
            Weights[period] = ResidualCovariance.Inverse(sum, size);
            OwnWeights[period] = InverseByMeter(sum);
        }

        for (var channel = 0; channel < size; channel++)
        {
            UnlearnedShares[channel] = 1 / (1 + (ResidualCovariance.ConstantShare * samples[channel]));
        }
    }

    public ExpectedDay Day { get; }

    public double[] Offsets { get; init; }

    /// <summary>For each period, the inverse covariance of the residuals less <see cref="Offsets"/>.</summary>
    public double[][] Weights { get; }

    /// <summary>The same with each meter's flows taken alone.</summary>
    public double[][] OwnWeights { get; }

    /// <summary>For each channel, about the share of its offset's variance that is left: 1 when nothing is learned.</summary>
    public double[] UnlearnedShares { get; }

    public static Baseline Unlearned(ExpectedDay day) =>
        new(day, new double[day.Channels.Length], day.ConstantCovariance, new double[day.Channels.Length]);

    /// <summary>The sample is every so many rows up to the last.</summary>
    public static int StrideOf(TimeTable past) => ((past.Rows + SampleRows - 1) / SampleRows) | 1;

    /// <summary>Generalised least squares on the sample's rows, each with the channels that it has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Baseline Learn(ExpectedDay day, TimeTable clean)
    {
        var (size, firstStep, stride) = (clean.Columns, day.FirstStepOf(clean), StrideOf(clean));
        var share = Math.Min(stride * day.RowWeight / RowsAsOne, 1);
        double[] information = [.. day.ConstantWeights];
        var (scores, residuals, offsets, samples) = (new double[size], new double[size], new double[size], new double[size]);
        var misfit = new Misfit(size);
        for (var row = (clean.Rows - 1) % stride; row < clean.Rows; row += stride)
        {
            clean.Row(row).CopyTo(residuals);
            Kernels.AddScaled(-1, day.ReadingsAt(firstStep + row), residuals);
            foreach (var channel in day.Periods[day.PeriodAt(firstStep + row)].Undirected)
            {
                residuals[channel] = double.NaN;
            }

            misfit.Start(day.Periods[day.PeriodAt(firstStep + row)].Weights, residuals);
            misfit.AddTo(share, information, scores);
            for (var channel = 0; channel < size; channel++)
            {
                samples[channel] += misfit.IsOut(channel) ? 0 : share;
            }
        }

        var covariance = ResidualCovariance.Inverse(information, size);
        Kernels.Combine(scores, covariance, Kernels.Padded(size), offsets);
        return new Baseline(day, offsets, covariance, samples);
    }

    /// <summary>Overwrites the covariance that it is given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] InverseByMeter(double[] covariance)
    {
        var (channels, width) = (Day.Channels, Kernels.Padded(Day.Channels.Length));
        for (var i = 0; i < channels.Length; i++)
        {
            for (var j = 0; j < channels.Length; j++)
            {
                var isShared = channels[i].Channel.Meter == channels[j].Channel.Meter && !channels[i].IsVoltage && !channels[j].IsVoltage;
                covariance[(i * width) + j] *= i == j || isShared ? 1 : 0;
            }
        }

        return ResidualCovariance.Inverse(covariance, channels.Length);
    }
}
