using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Audit.Model;

/// <summary>
/// The centred voltage of every slot in every hour: the replayed one, corrected by what the residuals say of the state. A meter is
/// held against it with its own signals left out.
/// </summary>
internal sealed class VoltageField
{
    private readonly Replay replay;
    private readonly NoiseModel noise;
    private readonly Matrix gains;
    private readonly Matrix volts;

    public VoltageField(Replay replay, NoiseModel noise)
    {
        (this.replay, this.noise, gains) = (replay, noise, replay.Response(noise.StateGains()));
        volts = gains.Times(noise.Residuals);
        for (var slot = 0; slot < volts.Rows; slot++)
        {
            Kernels.AddScaled(1, Replayed(slot), volts[slot]);
        }
    }

    /// <summary>A slot's voltage by all signals.</summary>
    public Span<double> this[int slot] => volts[slot];

    /// <summary>A measured series, centred. A slot near it stands in for its gaps meanwhile, or they would shift its means.</summary>
    public double[] Centred(double[] measured, int slot)
    {
        var nominal = replay.Network.NominalVolts(slot / 3);
        var residuals = Series.WithoutOutliers(Series.Plus(measured, -1, replay.Volts[slot]), 0.03 * nominal);
        return Series.Plus(replay.Past.Hours.Centred(residuals), 1, Replayed(slot));
    }

    /// <summary>Gives any slot's voltage by all signals but some.</summary>
    public Func<int, double[]> Without(int[] signals)
    {
        var innovations = signals.Length > 0 ? noise.LeaveOut(signals) : null;
        return slot =>
        {
            var series = volts[slot].ToArray();
            for (var index = 0; index < signals.Length; index++)
            {
                Kernels.AddScaled(-gains[slot, signals[index]], innovations![index], series);
            }

            return series;
        };
    }

    private double[] Replayed(int slot) => Series.ZeroGaps(replay.Past.Hours.Centred(replay.Volts[slot]));
}
