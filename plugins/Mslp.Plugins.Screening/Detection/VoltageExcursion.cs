using System.Runtime.CompilerServices;
using Mslp.Plugins.Screening.Model;

namespace Mslp.Plugins.Screening.Detection;

/// <summary>Recognises a sag or a swell that most meters see, on one phase or on all.</summary>
internal sealed class VoltageExcursion(ChannelTraits[] channels)
{
    // Shares of the nominal voltage: what the covariance already allows, and the most that a lone meter is believed.
    private const double Ordinary = 0.03;
    private const double Unconfirmed = 0.25;

    // The network is linearised at its usual voltage, so errors grow with the event: their variance doubles at this excess.
    private const double Doubling = 0.02;

    private readonly double[] shares = new double[channels.Length];

    /// <summary>Takes the event off the residuals, and returns by how much it widens the variance of what is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double TakeOff(double[] residuals)
    {
        for (var channel = 0; channel < channels.Length; channel++)
        {
            if (channels[channel].IsVoltage && Math.Abs(residuals[channel]) > Ordinary * channels[channel].NominalVolts)
            {
                var largest = Math.Max(TakeOff(residuals, 1), Math.Max(TakeOff(residuals, 2), TakeOff(residuals, 3))) / Doubling;
                return 1 + (largest * largest);
            }
        }

        return 1;
    }

    private double TakeOff(double[] residuals, int phase)
    {
        var (count, meter, isAlone) = (0, -1, true);
        for (var channel = 0; channel < channels.Length; channel++)
        {
            if (channels[channel] is { IsVoltage: true } traits && traits.Channel.Phase == phase && !double.IsNaN(residuals[channel]))
            {
                shares[count++] = residuals[channel] / traits.NominalVolts;
                (isAlone, meter) = (isAlone && (meter < 0 || meter == traits.Channel.Meter), traits.Channel.Meter);
            }
        }

        if (count == 0)
        {
            return 0;
        }

        // The median, or of two middle values the one nearer zero: more than half of the channels see at least this much.
        shares.AsSpan(0, count).Sort();
        var seen = Math.Clamp(0, shares[(count - 1) / 2], shares[count / 2]);
        var excess = isAlone && Math.Abs(seen) > Unconfirmed ? 0 : seen - Math.Clamp(seen, -Ordinary, Ordinary);
        for (var channel = 0; channel < channels.Length; channel++)
        {
            residuals[channel] -= channels[channel].Channel.Phase == phase ? excess * channels[channel].NominalVolts : 0;
        }

        return Math.Abs(excess);
    }
}
