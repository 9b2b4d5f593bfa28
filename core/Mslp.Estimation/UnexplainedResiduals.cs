using Mslp.Grid.Algebra;

namespace Mslp.Estimation;

/// <summary>
/// Tests the readings that a step uses against its prior. What neither the loads nor the source can explain widens the bands.
/// </summary>
internal sealed class UnexplainedResiduals(FittedDay day)
{
    // A misfit is unexplained beyond so much for each channel and so much more. Loads have heavy tails, so both are generous.
    private const double PerChannel = 5;
    private const double Beyond = 40;
    private const double Widest = 30;

    private readonly double[] variances = new double[day.Metering.Channels.Length];
    private readonly double[] residuals = new double[day.Metering.Channels.Length];
    private readonly double[] weighted = new double[day.Metering.Channels.Length];

    /// <summary>The factor on the bands: 1, or the root of the misfit per channel. Ask before a correction has run.</summary>
    public double Factor(SolvedPrior start, ReadOnlySpan<double> measured)
    {
        var used = 0;
        for (var channel = 0; channel < measured.Length; channel++)
        {
            // The magnitude of a current is not linear where the flow turns.
            var isUsed = !double.IsNaN(measured[channel]) && day.Metering.Channels[channel].Quantity != Quantity.Amps;
            var spread = isUsed ? day.Errors.Spread(channel, start.Computed[channel]) : double.PositiveInfinity;
            (variances[channel], residuals[channel]) = (spread * spread, isUsed ? measured[channel] - start.Computed[channel] : 0);
            used += isUsed ? 1 : 0;
        }

        var factors = start.Effects.Innovation(variances);
        var limit = (PerChannel * used) + Beyond;
        var misfit = Weigh(factors, residuals);

        // A sag is far from the prior, but it is explained. Each of the source's offsets in turn is set free.
        var first = day.Feeder.State.SourceVolts(0, 0);
        for (var turn = 0; misfit > limit && turn < 9 * day.Feeder.Sources.Length; turn++)
        {
            var slopes = start.Sensitivities.Values.Span.Slice(
                (first + (turn % (3 * day.Feeder.Sources.Length))) * measured.Length, measured.Length);
            var weight = Weigh(factors, slopes);
            Kernels.AddScaled(weight > 0 ? -Kernels.Dot(weighted, residuals) / weight : 0, slopes, residuals);
            misfit = Weigh(factors, residuals);
        }

        return misfit > limit ? Math.Min(Math.Sqrt(misfit / used), Widest) : 1;
    }

    private double Weigh(SmallCholesky factors, ReadOnlySpan<double> vector)
    {
        vector.CopyTo(weighted);
        factors.Solve(weighted);
        return Kernels.Dot(weighted, vector);
    }
}
