using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Audit.Model;

/// <summary>The sources' offsets that suit one hour's voltages best, by weighted least squares.</summary>
internal sealed class SourceFit
{
    // Standard deviations of the source's positive and negative sequence, and of a voltage's residual, as shares of nominal.
    private const double Level = 0.03;
    private const double Unbalance = 0.01;
    private const double LiveResidual = 0.002;
    private const double HomeResidual = 0.01;

    private readonly Replay replay;
    private readonly Matrix slopes;
    private readonly double[] weights;
    private readonly double[] residuals;
    private readonly bool[] isKnown;
    private Matrix? gains;

    public SourceFit(Replay replay)
    {
        var (state, signals) = (replay.Network.State, replay.Signals);
        this.replay = replay;
        slopes = Matrix.Of([.. Enumerable.Range(state.SourceVolts(0, 0), 3 * state.Sources).Select(row => replay.Slopes[row].ToArray())],
            signals.Length);
        weights = [.. signals.Select((signal, index) => !signal.Channel.IsVoltage ? 0
            : Math.Pow(replay.SizeOf(index) * (signal.Live >= 0 ? LiveResidual : HomeResidual), -2))];
        (residuals, isKnown) = (new double[signals.Length], new bool[signals.Length]);
    }

    /// <summary>The standard deviation of one of the sources' offsets before anything is measured.</summary>
    public static double Spread(Feeder feeder, int offset) =>
        feeder.Sources[offset / 3].Volts[0].Magnitude * (offset % 3 == 0 ? Level : Unbalance);

    public void Adjust(Span<double> offsets, int hour, double[] computed)
    {
        for (var signal = 0; signal < residuals.Length; signal++)
        {
            var residual = weights[signal] > 0 ? replay.Signals[signal].Measured[hour] - computed[signal] : double.NaN;
            gains = isKnown[signal] == double.IsNaN(residual) ? null : gains;
            (isKnown[signal], residuals[signal]) = (!double.IsNaN(residual), double.IsNaN(residual) ? 0 : residual);
        }

        gains ??= Gains();
        for (var offset = 0; offset < offsets.Length; offset++)
        {
            offsets[offset] += Kernels.Dot(gains[offset], residuals);
        }
    }

    private Matrix Gains()
    {
        var weighed = new Matrix(slopes.Rows, slopes.Columns);
        var normal = new Matrix(slopes.Rows, slopes.Rows);
        for (var offset = 0; offset < slopes.Rows; offset++)
        {
            for (var signal = 0; signal < slopes.Columns; signal++)
            {
                weighed[offset, signal] = isKnown[signal] ? weights[signal] * slopes[offset, signal] : 0;
            }

            slopes.Times(weighed[offset]).CopyTo(normal[offset]);
            normal[offset, offset] += Math.Pow(Spread(replay.Network.Feeder, offset), -2);
        }

        return normal.Inverse().Times(weighed);
    }
}
