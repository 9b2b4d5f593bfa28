using MathNet.Numerics.LinearAlgebra;
using Mslp.Grid.Algebra;
using Mslp.Grid.Measuring;

namespace Mslp.Plugins.Calibration;

/// <summary>Past hours that have the same channels, and so the same weights.</summary>
/// <param name="Channels">The channels that every one of the hours has.</param>
/// <param name="Hours">Indices into the replayed hours.</param>
internal sealed record HourGroup(int[] Channels, List<int> Hours)
{
    private const int MostGroups = 8;

    // How far a load's phases stray from their shares in one hour, as a share of their power.
    private const double PhaseWander = 0.4;

    /// <summary>The commonest sets of channels. Any other hour joins the largest of them that it covers, or is left out.</summary>
    public static HourGroup[] Of(Replay replay)
    {
        string[] masks =
            [.. replay.Residuals.Select(residuals => string.Concat(residuals.Select(value => double.IsNaN(value) ? '0' : '1')))];
        HourGroup[] groups = [.. masks.CountBy(mask => mask).OrderByDescending(pair => pair.Value).Take(MostGroups)
            .Select(pair => new HourGroup([.. Enumerable.Range(0, pair.Key.Length).Where(channel => pair.Key[channel] == '1')], []))
            .OrderByDescending(group => group.Channels.Length)];
        for (var hour = 0; hour < masks.Length; hour++)
        {
            groups.FirstOrDefault(group => Array.TrueForAll(group.Channels, channel => masks[hour][channel] == '1'))?.Hours.Add(hour);
        }

        return groups;
    }

    /// <summary>
    /// A matrix that turns an hour's residuals into independent ones of unit variance. Their covariance is the one seen in these
    /// hours, drawn towards what meter noise and wandering phases would give, plus a free source.
    /// </summary>
    public Matrix<double> Whitening(Replay replay, List<double[]> unexplained)
    {
        var (feeder, metering, size) = (replay.Feeder, replay.Day.Metering, Channels.Length);
        var width = Kernels.Padded(size);
        var rows = new List<double>();
        void AddRow(Func<int, double> value)
        {
            rows.AddRange(Channels.Select(value));
            rows.AddRange(new double[width - size]);
        }

        var seen = 1 / Math.Sqrt(Hours.Count - 1 + size);
        var assumed = Math.Sqrt(size) * seen;
        var means = new double[replay.Channels];
        Hours.ForEach(hour => Kernels.AddScaled(1.0 / Hours.Count, unexplained[hour], means));
        Hours.ForEach(hour => AddRow(channel => seen * (unexplained[hour][channel] - means[channel])));
        foreach (var own in Channels)
        {
            var level = Hours.Average(hour => Math.Abs(replay.Hours[hour].Readings[own]));
            var noise = (0.4 * StatedAccuracy.Floor(feeder, metering, metering.Channels[own])) + (StatedAccuracy.Share(
                metering, metering.Channels[own]) * level);
            AddRow(channel => channel == own ? assumed * noise : 0);
        }

        for (var load = 0; load < feeder.Loads.Length; load++)
        {
            var (first, count) = feeder.PhasesOf(load);
            foreach (var contrast in Contrasts.Of(count))
            {
                AddRow(channel => assumed * PhaseWander * contrast.Select(
                    (part, phase) => part * replay.Mean[first + phase] * replay.Slopes[channel, first + phase]).Sum());
            }
        }

        for (var offset = 0; offset < 3 * feeder.Sources.Length; offset++)
        {
            AddRow(channel => SourceFit.SpreadVolts(feeder, offset) * replay.Slopes[channel, feeder.State.SourceVolts(0, 0) + offset]);
        }

        var (all, covariance) = (rows.ToArray(), new double[size * width]);
        Kernels.Multiply(new Strided(all, all.Length / width, size, width).Transposed, all, width, covariance);
        return Matrix<double>.Build.Dense(size, size, (row, column) => covariance[(row * width) + column] * (row == column ? 1 + 1e-12 : 1))
            .Cholesky().Factor.Inverse();
    }
}
