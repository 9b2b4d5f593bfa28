using System.Runtime.CompilerServices;
using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Corrections;

/// <summary>
/// The optimum under the smooth cost that the pieces follow: half the square up to a limit, and straight beyond it. It is only a
/// guess of where the linear program's optimum lies. An item is a cause or, after the causes, a channel's error over its spread.
/// </summary>
internal sealed class SmoothOptimum(CauseSpace space, double limit)
{
    // Beyond the limit an item gives way this much more easily, which stands for no curvature at all.
    private const double Slack = 1e4;
    private const int MaxChanges = 40;

    private readonly SmallCholesky bent = new(space.Channels);
    private readonly double[] covariance = new double[space.Channels * space.Effects.Width];
    private readonly double[] variances = new double[space.Channels];
    private readonly List<(int Item, double Slope)> beyond = [];
    private double[] slopes = [];

    public int Items => space.Effects.Count + space.Channels;

    /// <summary>Each channel's dual value, per unit of the channel.</summary>
    public double[] Duals { get; } = new double[space.Channels];

    /// <summary>The slope of each item's cost at the optimum.</summary>
    public ReadOnlySpan<double> Slopes => slopes.AsSpan(0, Items);

    public void Solve()
    {
        beyond.Clear();
        space.Residuals.CopyTo(Duals, 0);
        space.Innovation.Solve(Duals);
        space.SlopesAt(Duals, Buffers.Fit(ref slopes, Items));
        for (var change = 0; change < MaxChanges && ChangeWhatIsBeyond(); change++)
        {
            SolveBent();
            space.SlopesAt(Duals, slopes);
        }
    }

    /// <summary>Lets go of an item that has come back inside the limit, or else bends the one that is furthest out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ChangeWhatIsBeyond()
    {
        for (var index = 0; index < beyond.Count; index++)
        {
            if (slopes[beyond[index].Item] / beyond[index].Slope < 1)
            {
                beyond.RemoveAt(index);
                return true;
            }
        }

        var (worst, size) = (-1, 1.02 * limit);
        for (var item = 0; item < Items; item++)
        {
            if (Math.Abs(slopes[item]) > size && !beyond.Contains((item, Math.CopySign(limit, slopes[item]))))
            {
                (worst, size) = (item, Math.Abs(slopes[item]));
            }
        }

        if (worst >= 0)
        {
            beyond.Add((worst, Math.CopySign(limit, slopes[worst])));
        }

        return worst >= 0;
    }

    private void SolveBent()
    {
        var effects = space.Effects;
        effects.Covariance.CopyTo(covariance);
        space.Variances.CopyTo(variances, 0);
        space.Residuals.CopyTo(Duals, 0);
        foreach (var (item, slope) in beyond)
        {
            if (item - effects.Count is >= 0 and var channel)
            {
                variances[channel] *= 1 + Slack;
                Duals[channel] += Slack * slope * Math.Sqrt(space.Variances[channel]);
                continue;
            }

            var effect = effects.Of(item);
            Kernels.AddScaled(Slack * slope, effect[..space.Channels], Duals);
            for (var row = 0; row < space.Channels; row++)
            {
                Kernels.AddScaled(Slack * effect[row], effect, covariance.AsSpan(row * effects.Width));
            }
        }

        bent.Factorise(covariance, variances);
        bent.Solve(Duals);
    }
}
