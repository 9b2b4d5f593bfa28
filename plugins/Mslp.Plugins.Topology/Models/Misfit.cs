using System.Runtime.CompilerServices;
using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Topology.Models;

/// <summary>
/// One row's misfit <c>r' W r</c> and its likelihood. Allowing the readings to move along a direction takes a term <c>u u'</c> off
/// the weights, which gives exactly the inverse of the wider covariance without a new factorisation.
/// </summary>
internal sealed class Misfit(int size)
{
    /// <summary>The degrees of freedom of the Student distribution that stands for heavy-tailed loads.</summary>
    public const double Freedom = 6;

    private readonly int width = Kernels.Padded(size);
    private readonly double[] known = new double[size];
    private readonly double[] pulls = new double[Kernels.Padded(size)];
    private readonly List<double[]> terms = [];
    private readonly List<(double Part, double LogDeterminant)> undo = [];
    private double[] weights = [];
    private double logDeterminant;

    public double Total { get; private set; }

    /// <summary>The number of channels that have a residual.</summary>
    public int Used { get; private set; }

    /// <summary>The number of directions that are allowed so far, those of missing channels included.</summary>
    public int Depth => undo.Count;

    /// <summary><c>W r</c>.</summary>
    public ReadOnlySpan<double> Pulls => pulls.AsSpan(0, size);

    public double LogLikelihood => LogLikelihoodOf(Total, logDeterminant, Used);

    /// <summary>The part of it that the misfit makes.</summary>
    public double LogFit => LogLikelihoodOf(Total, 0, Used);

    /// <summary>That of a multivariate Student distribution, less what depends only on the number of channels.</summary>
    public static double LogLikelihoodOf(double misfit, double logDeterminant, int channels) =>
        -0.5 * (logDeterminant + ((Freedom + channels) * Math.Log(1 + (Math.Max(misfit, 0) / Freedom))));

    /// <summary>Starts a row, without the channels whose residual is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(Distribution distribution, double[] residuals)
    {
        (weights, logDeterminant, Used) = (distribution.Weights, distribution.LogDeterminant, size);
        undo.Clear();
        for (var channel = 0; channel < known.Length; channel++)
        {
            known[channel] = double.IsNaN(residuals[channel]) ? 0 : residuals[channel];
        }

        Kernels.Combine(known, weights, width, pulls);
        Total = Kernels.Dot(known, pulls);
        for (var channel = 0; channel < known.Length; channel++)
        {
            if (double.IsNaN(residuals[channel]))
            {
                Allow(channel, double.PositiveInfinity);
                Used--;
            }
        }
    }

    /// <summary>Allows one channel a further error with this standard deviation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Allow(int channel, double spread)
    {
        var term = NextTerm();
        weights.AsSpan(channel * width, width).CopyTo(term);
        for (var k = 0; k < Depth; k++)
        {
            Kernels.AddScaled(-terms[k][channel], terms[k], term);
        }

        Push(term, Math.Max(term[channel], 1e-14 * weights[(channel * width) + channel]), pulls[channel], spread);
    }

    /// <summary>Allows a multiple of a direction, with this standard deviation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Allow(ReadOnlySpan<double> direction, double spread)
    {
        var term = NextTerm();
        Weigh(direction, term);
        Push(term, Math.Max(Kernels.Dot(direction, term), 0), Kernels.Dot(direction, pulls), spread);
    }

    /// <summary>Writes <c>W d</c> to a padded row.</summary>
    public void Weigh(ReadOnlySpan<double> direction, Span<double> into)
    {
        Kernels.Combine(direction, weights, width, into);
        for (var k = 0; k < Depth; k++)
        {
            Kernels.AddScaled(-Kernels.Dot(direction, terms[k]), terms[k], into);
        }
    }

    /// <summary>A channel's entry on the diagonal of <c>W</c>.</summary>
    public double WeightOf(int channel)
    {
        var weight = weights[(channel * width) + channel];
        for (var k = 0; k < Depth; k++)
        {
            weight -= terms[k][channel] * terms[k][channel];
        }

        return weight;
    }

    /// <summary>Adds a multiple of <c>W</c> to a matrix with padded rows.</summary>
    public void AddWeights(double factor, double[] matrix)
    {
        Kernels.AddScaled(factor, weights, matrix);
        for (var k = 0; k < Depth; k++)
        {
            for (var channel = 0; channel < size; channel++)
            {
                Kernels.AddScaled(-factor * terms[k][channel], terms[k], matrix.AsSpan(channel * width));
            }
        }
    }

    /// <summary>Takes back the latest directions, until so many remain.</summary>
    public void Restore(int depth)
    {
        while (Depth > depth)
        {
            (var part, logDeterminant) = undo[^1];
            undo.RemoveAt(Depth - 1);
            Kernels.AddScaled(part, terms[Depth], pulls);
            Total += part * part;
        }
    }

    private double[] NextTerm()
    {
        if (terms.Count == Depth)
        {
            terms.Add(new double[width]);
        }

        return terms[Depth];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Push(double[] term, double weight, double pull, double spread)
    {
        var scale = 1 / Math.Sqrt(weight + (1 / (spread * spread)));
        for (var i = 0; i < term.Length; i++)
        {
            term[i] *= scale;
        }

        var part = pull * scale;
        undo.Add((part, logDeterminant));
        Kernels.AddScaled(-part, term, pulls);
        Total -= part * part;
        logDeterminant += Math.Log(double.IsFinite(spread) ? 1 + (weight * spread * spread) : weight);
    }
}
