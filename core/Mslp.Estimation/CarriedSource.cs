using Mslp.Grid.Algebra;
using NodaTime;

namespace Mslp.Estimation;

/// <summary>A row with usable voltages.</summary>
/// <param name="Readings">As they were read; NaN for those that are not usable.</param>
/// <param name="Usual">The same on the usual network.</param>
internal sealed record LastVoltages(Instant Time, double[] Readings, double[] Usual);

/// <summary>Where no meter gives a voltage, carries the source's on from the last readings and its daily habit.</summary>
internal static class CarriedSource
{
    // The share of a meter's voltage drop that may have changed since, and the least spread of a source, per unit.
    private const double DropError = 0.3;
    private const double LeastSpread = 0.0005;

    /// <summary>The solved prior with the sources' offsets that give the voltages to be expected, and their spreads to match.</summary>
    public static Prior Of(SolvedPrior start, FittedDay day, LastVoltages last, Instant time)
    {
        var (habit, layout, channels) = (day.SourceHabit, day.Feeder.State, day.Metering.Channels.Length);
        var (share, spread) = habit.After(time - last.Time);
        var (first, count) = (layout.SourceVolts(0, 0), 3 * layout.Sources);
        var slopes = start.Sensitivities;
        var drops = new double[channels];
        Kernels.Combine(start.Prior.Mean.Span[..first], slopes.Values.Span, channels, drops);

        // Weighted least squares for the offsets, with the prior's own spreads as a ridge.
        var (normal, change) = (new double[count * Kernels.Padded(count)], new double[count]);
        for (var channel = 0; channel < channels; channel++)
        {
            if (!habit.IsNormal(channel, last.Readings[channel]) || start.Computed[channel] == 0)
            {
                continue;
            }

            var (now, then) = (habit.VoltsAt(channel, time), habit.VoltsAt(channel, last.Time));
            var expected = last.Readings[channel] + (double.IsNaN(now) ? 0 : now - then - ((1 - share) * (last.Usual[channel] - then)));
            var weight = 1 / (Math.Pow(DropError * drops[channel], 2) + Math.Pow(day.Errors.Spread(channel, expected), 2));
            for (var i = 0; i < count; i++)
            {
                change[i] += weight * slopes[channel, first + i] * (expected - day.Errors.Offsets[channel] - start.Computed[channel]);
                for (var j = 0; j < count; j++)
                {
                    normal[(i * Kernels.Padded(count)) + j] += weight * slopes[channel, first + i] * slopes[channel, first + j];
                }
            }
        }

        var (rows, values) = (start.Prior.Causes.RowIndices.ToArray(), start.Prior.Causes.Values.ToArray());
        var variances = new double[count];
        for (var entry = 0; entry < values.Length; entry++)
        {
            variances[Math.Max(rows[entry] - first, 0)] += rows[entry] >= first ? values[entry] * values[entry] : 0;
        }

        var (factors, covariance) = (new SmallCholesky(count), new double[normal.Length]);
        factors.Factorise(normal, [.. variances.Select(variance => 1 / variance)]);
        factors.Solve(change);
        factors.Invert(covariance);
        for (var entry = 0; entry < values.Length; entry++)
        {
            if (rows[entry] - first is >= 0 and var offset)
            {
                var since = day.Feeder.Sources[offset / 3].Volts[0].Magnitude
                    * Math.Max(offset % 3 == 0 ? spread : habit.Unbalance, LeastSpread);
                values[entry] *= Math.Sqrt(
                    Math.Min((covariance[offset * (Kernels.Padded(count) + 1)] + (since * since)) / variances[offset], 1));
            }
        }

        var mean = start.Prior.Mean.ToArray();
        Kernels.AddScaled(1, change, mean.AsSpan(first));
        return new Prior(mean, start.Prior.Causes with { Values = values });
    }
}
