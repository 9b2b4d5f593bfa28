using Mslp.Grid.Algebra;
using Mslp.Grid.Measuring;

namespace Mslp.Plugins.Calibration;

/// <summary>Finds the source offsets that best explain one hour's voltage residuals.</summary>
internal sealed class SourceFit
{
    /// <summary>How free the source is in a past hour, as a share of its voltage: in effect, wholly.</summary>
    public const double PriorSpread = 0.05;

    private readonly Hindcast hindcast;
    private readonly int first;
    private readonly int count;
    private readonly double[] weights;
    private readonly double[] priorPrecision;
    private readonly SmallCholesky solver;

    public SourceFit(Hindcast hindcast)
    {
        var (feeder, metering) = (hindcast.Feeder, hindcast.Day.Metering);
        (this.hindcast, first, count) = (hindcast, feeder.State.SourceVolts(0, 0), 3 * feeder.Sources.Length);
        weights = [.. metering.Channels.Select(
            channel => channel.IsVoltage ? Math.Pow(StatedAccuracy.Floor(feeder, metering, channel), -2) : 0)];
        priorPrecision = [.. Enumerable.Range(0, count).Select(offset => Math.Pow(SpreadVolts(feeder, offset), -2))];
        solver = new SmallCholesky(count);
    }

    public static double SpreadVolts(Feeder feeder, int offset) =>
        PriorSpread * Math.Max(feeder.Sources[offset / 3].Volts[0].Magnitude, 1) * (offset % 3 == 0 ? 1 : 0.2);

    public void Adjust(double[] state, double[] residuals)
    {
        var width = Kernels.Padded(count);
        var (normal, change) = (new double[count * width], new double[count]);
        var slopes = hindcast.Slopes.Values.Span[(first * residuals.Length)..];
        for (var channel = 0; channel < residuals.Length; channel++)
        {
            for (var a = 0; a < count && weights[channel] > 0 && !double.IsNaN(residuals[channel]); a++)
            {
                var weighted = weights[channel] * slopes[(a * residuals.Length) + channel];
                change[a] += weighted * residuals[channel];
                for (var b = 0; b < count; b++)
                {
                    normal[(a * width) + b] += weighted * slopes[(b * residuals.Length) + channel];
                }
            }
        }

        solver.Factorise(normal, priorPrecision);
        solver.Solve(change);
        Kernels.AddScaled(1, change, state.AsSpan(first));
    }
}
