using Mslp.Plugins.Screening.Model;

namespace Mslp.Plugins.Screening.Detection;

/// <summary>
/// Finds a small wrong scale that is older than the data. No single row shows it, but weeks of them fix each channel's
/// offset closely, and this one stands out from the others'.
/// </summary>
internal static class PersistentScales
{
    private const double LeastShare = 0.015;
    private const double LeastGain = 14;
    private const double LeastNoise = 0.5;
    private const double Degrees = 4;

    /// <summary>Takes such scales out of the offsets, so that the readings that have them look as wrong as they are.</summary>
    public static Baseline RemoveFromOffsets(Baseline baseline, Hypothesis[] hypotheses)
    {
        var channels = baseline.Day.Channels;
        double[] offsets = [.. baseline.Offsets];
        var (known, change, misfit) = (new double[channels.Length], new double[channels.Length], new Misfit(channels.Length));
        for (var channel = 0; channel < channels.Length; channel++)
        {
            known[channel] = baseline.UnlearnedShares[channel] < 0.5 ? offsets[channel] : double.NaN;
        }

        misfit.Start(baseline.Day.ConstantWeights, known);
        while (true)
        {
            (int[] Channels, double Share, double Gain) best = ([], 0, 0);
            foreach (var hypothesis in hypotheses)
            {
                if (hypothesis.Fault == Fault.Scale && channels[hypothesis.Channels[0]].IsVoltage)
                {
                    for (var i = 0; i < hypothesis.Channels.Length; i++)
                    {
                        change[i] = misfit.IsOut(hypothesis.Channels[i]) ? 0 : channels[hypothesis.Channels[i]].NominalVolts;
                    }

                    var (score, weight) = misfit.Along(hypothesis.Channels, change);
                    var gain = score * score / weight;
                    best = weight > 0 && gain > best.Gain ? (hypothesis.Channels, score / weight, gain) : best;
                }
            }

            // Where many meters disagree with the model, one more is no fault.
            var voltages = 0;
            for (var channel = 0; channel < channels.Length; channel++)
            {
                voltages += channels[channel].IsVoltage && !misfit.IsOut(channel) ? 1 : 0;
            }

            // Three of them go to the source's voltage, which may be anything.
            var noise = Math.Max(((Degrees * LeastNoise) + misfit.Total - best.Gain) / (Degrees + Math.Max(voltages - 4, 0)), LeastNoise);
            if (best.Gain < LeastGain * noise || Math.Abs(best.Share) < LeastShare)
            {
                return baseline with { Offsets = offsets };
            }

            foreach (var channel in best.Channels)
            {
                offsets[channel] -= misfit.IsOut(channel) ? 0 : best.Share * channels[channel].NominalVolts;
                misfit.LeaveOut(channel);
            }
        }
    }
}
