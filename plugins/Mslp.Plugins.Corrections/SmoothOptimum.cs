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
    private readonly double[] inverse = new double[space.Channels * space.Effects.Width];
    private readonly List<(int Item, double Slope)> beyond = [];
    private double[] slopes = [];
    private double[] leverages = [];
    private double[] products = [];

    public int Items => space.Effects.Count + space.Channels;

    /// <summary>Each channel's dual value, per unit of the channel.</summary>
    public double[] Duals { get; } = new double[space.Channels];

    /// <summary>The slope of each item's cost at the optimum.</summary>
    public ReadOnlySpan<double> Slopes => slopes.AsSpan(0, Items);

    /// <summary>From 0 to 1, how firmly the readings fix each item.</summary>
    public ReadOnlySpan<double> Leverages => leverages.AsSpan(0, Items);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(bool isNew)
    {
        if (isNew)
        {
            FindLeverages();
        }

        beyond.Clear();
        space.Residuals.CopyTo(Duals, 0);
        space.Innovation.Solve(Duals);
        SlopesAt(Duals, Buffers.Fit(ref slopes, Items));
        for (var change = 0; change < MaxChanges && ChangeWhatIsBeyond(); change++)
        {
            SolveBent();
            SlopesAt(Duals, slopes);
        }
    }

    /// <summary>The slope that dual values ask of each item's cost.</summary>
    public void SlopesAt(ReadOnlySpan<double> duals, Span<double> into)
    {
        space.Effects.Project(duals, into);
        for (var channel = 0; channel < space.Channels; channel++)
        {
            into[space.Effects.Count + channel] =
                double.IsFinite(space.Variances[channel]) ? duals[channel] * Math.Sqrt(space.Variances[channel]) : 0;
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

    /// <summary><c>a' S⁻¹ a</c> for each item's effect a.</summary>
    private void FindLeverages()
    {
        var (effects, width) = (space.Effects, space.Effects.Width);
        space.Innovation.Invert(inverse);
        var weighed = Buffers.Fit(ref products, effects.Count * width);
        Products.Multiply(effects.Matrix, inverse, width, weighed);
        Buffers.Fit(ref leverages, Items);
        for (var cause = 0; cause < effects.Count; cause++)
        {
            leverages[cause] = Kernels.Dot(effects.Of(cause), weighed[(cause * width)..]);
        }

        for (var channel = 0; channel < space.Channels; channel++)
        {
            var variance = space.Variances[channel];
            leverages[effects.Count + channel] = double.IsFinite(variance) ? variance * inverse[(channel * width) + channel] : 0;
        }
    }
}
