using MathNet.Numerics.LinearAlgebra;
using Mslp.Grid.Algebra;
using Mslp.Grid.Measuring;

namespace Mslp.Plugins.Calibration;

/// <summary>Past hours that have the same channels, and so the same weights.</summary>
/// <param name="Channels">The channels that every one of the hours has.</param>
/// <param name="Hours">Indices into the hindcast's hours.</param>
internal sealed record HourGroup(int[] Channels, List<int> Hours)
{
    private const int MostGroups = 8;

    // How far a load's phases stray from their shares in one hour, as a share of their power.
    private const double PhaseShareSpread = 0.4;

    /// <summary>The commonest sets of channels. Any other hour joins the largest of them that it covers, or is left out.</summary>
    public static HourGroup[] Of(Hindcast hindcast)
    {
        string[] masks =
            [.. hindcast.Residuals.Select(residuals => new string(Array.ConvertAll(residuals, value => double.IsNaN(value) ? '0' : '1')))];
        HourGroup[] groups = [.. masks.GroupBy(mask => mask).OrderByDescending(same => same.Count()).Take(MostGroups)
            .Select(same => new HourGroup([.. Enumerable.Range(0, same.Key.Length).Where(channel => same.Key[channel] == '1')], []))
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
    public Matrix<double> Whitening(Hindcast hindcast, List<double[]> unexplained, double reactiveSpread)
    {
        var (feeder, metering, size) = (hindcast.Feeder, hindcast.Day.Metering, Channels.Length);
        var width = Kernels.Padded(size);
        var most = Hours.Count + size + (2 * feeder.LoadPhases.Length) + (3 * feeder.Sources.Length);
        using var rows = new PooledArray(most * width);
        var count = 0;
        void AddRow(double scale, ReadOnlySpan<double> values)
        {
            var row = rows.Span.Slice(count++ * width, size);
            for (var channel = 0; channel < row.Length; channel++)
            {
                row[channel] = scale * values[Channels[channel]];
            }
        }

        var seen = 1 / Math.Sqrt(Hours.Count - 1 + size);
        var assumed = Math.Sqrt(size) * seen;
        var (means, levels, values) = (new double[hindcast.Channels], new double[hindcast.Channels], new double[hindcast.Channels]);
        foreach (var hour in Hours)
        {
            Kernels.AddScaled(1.0 / Hours.Count, unexplained[hour], means);
            foreach (var channel in Channels)
            {
                levels[channel] += Math.Abs(hindcast.Hours[hour].Readings[channel]) / Hours.Count;
            }
        }

        foreach (var hour in Hours)
        {
            unexplained[hour].CopyTo(values, 0);
            Kernels.AddScaled(-1, means, values);
            AddRow(seen, values);
        }

        foreach (var own in Channels)
        {
            var channel = metering.Channels[own];
            var noise = (0.4 * StatedAccuracy.Floor(feeder, metering, channel)) + (StatedAccuracy.Share(metering, channel) * levels[own]);
            AddRow(assumed * noise, hindcast.Only(own));
        }

        for (var load = 0; load < feeder.Loads.Length; load++)
        {
            var (first, phases) = feeder.PhasesOf(load);
            foreach (var contrast in Contrasts.Of(phases))
            {
                Array.Clear(values);
                for (var phase = 0; phase < phases; phase++)
                {
                    Kernels.AddScaled(contrast[phase] * hindcast.Mean[first + phase], hindcast.SlopesOf(first + phase), values);
                }

                AddRow(assumed * PhaseShareSpread, values);
                Array.Clear(values);
                for (var phase = 0; phase < phases && reactiveSpread > 0; phase++)
                {
                    var kvar = feeder.State.Kvar(first + phase);
                    Kernels.AddScaled(contrast[phase] * phases * hindcast.Mean[kvar], hindcast.SlopesOf(kvar), values);
                }

                AddRow(reactiveSpread, values);
            }
        }

        for (var offset = 0; offset < 3 * feeder.Sources.Length; offset++)
        {
            AddRow(SourceFit.SpreadVolts(feeder, offset), hindcast.SlopesOf(feeder.State.SourceVolts(0, 0) + offset));
        }

        var covariance = new double[size * width];
        Products.AddUpper(new StridedMatrix(rows.Span, count, size, width).Transposed, rows.Span, width, covariance);
        Products.Mirror(covariance, size, width);
        return Matrix<double>.Build.Dense(size, size, (row, column) => covariance[(row * width) + column] * (row == column ? 1 + 1e-12 : 1))
            .Cholesky().Factor.Inverse();
    }
}
