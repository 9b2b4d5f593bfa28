using Mslp.Plugins.Audit.Model;

namespace Mslp.Plugins.Audit.Searches;

/// <summary>
/// Finds one phase of a flow that is reversed or off by a factor, which would pass for a missing load. The residual of the phases'
/// sum is then a multiple of that one channel. It is left out of the audit, and screening rejects it.
/// </summary>
internal static class FaultyChannels
{
    private const double LeastExplained = 0.8;
    private const double LeastSlope = 0.15;

    public static Hypothesis? Improved(Fit fit)
    {
        var (signals, channels) = (fit.Replay.Signals, fit.Past.Metering.Channels);
        Channel[] faulty = [.. fit.Replay.SignalsWhere(signal => signal.Channel is { IsVoltage: false, Phase: > 0 })
            .GroupBy(signal => signals[signal].Channel with { Phase = 0 })
            .SelectMany(phases => phases.Where(signal => IsFaulty(fit, signal, [.. phases])))
            .Select(signal => channels[signals[signal].Live])];

        // A current transformer serves all flows of its phase.
        var ignored = Enumerable.Range(0, channels.Length).Where(live =>
            !channels[live].IsVoltage && faulty.Any(own => own == channels[live] with { Quantity = own.Quantity }));
        return faulty.Length == 0 ? null : fit.Hypothesis with { Ignored = fit.Hypothesis.Ignored.Union(ignored) };
    }

    private static bool IsFaulty(Fit fit, int signal, int[] phases)
    {
        double[] Total(int[] some, Func<int, double[]> series) => Series.ZeroGaps(
            fit.Past.Hours.Centred(some.Aggregate(new double[fit.Past.Hours.Count], (sum, own) => Series.Plus(sum, 1, series(own)))));
        var residual = Total(phases, own => fit.Replay.Residuals[own]);
        (double Slope, double Explained) Regress(int[] some)
        {
            var measured = Total(some, own => fit.Replay.Signals[own].Measured);
            var slope = Series.Dot(residual, measured) / Series.Dot(measured, measured);
            return (slope, slope * Series.Dot(residual, measured) / Series.Dot(residual, residual));
        }

        // A missing load that dominates its phase explains as much, but with a slope that equals the share explained.
        var (slope, explained) = Regress([signal]);
        return explained > Math.Max(LeastExplained, Regress(phases).Explained + 0.05)
            && Math.Min(Math.Abs(slope), Math.Abs(slope - explained)) > LeastSlope;
    }
}
