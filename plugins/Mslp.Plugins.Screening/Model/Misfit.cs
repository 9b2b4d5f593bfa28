using System.Runtime.CompilerServices;
using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Screening.Model;

/// <summary>
/// One row's chi-square <c>r' W r</c>, from which channels can be left out and put back. Leaving one out takes a term <c>u u'</c> off
/// the weights, which gives exactly the inverse covariance of the rest without a new factorisation.
/// </summary>
internal sealed class Misfit(int size)
{
    private readonly int width = Kernels.Padded(size);
    private readonly double[] scores = new double[Kernels.Padded(size)];
    private readonly double[] known = new double[size];
    private readonly bool[] isOut = new bool[size];

    // A stack with an entry for each channel that is left out. Its terms serve the next row too, if that leaves out the same ones.
    private readonly int[] order = new int[size];
    private readonly double[] sizes = new double[size];
    private readonly double[]?[] terms = new double[size][];
    private int reusable;
    private double[] weights = [];

    public double Total { get; private set; }

    public int LeftOut { get; private set; }

    public int Kept => size - LeftOut;

    public bool IsOut(int channel) => isOut[channel];

    /// <summary>A channel's entry of <c>W r</c>.</summary>
    public double ScoreOf(int channel) => scores[channel];

    /// <summary>An entry of <c>W</c> with no channel left out.</summary>
    public double WeightOf(int row, int column) => weights[(row * width) + column];

    /// <summary>Starts a row, and leaves out the channels whose residual is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(double[] newWeights, double[] residuals)
    {
        (reusable, weights, LeftOut) = (weights == newWeights ? reusable : 0, newWeights, 0);
        for (var channel = 0; channel < known.Length; channel++)
        {
            known[channel] = double.IsNaN(residuals[channel]) ? 0 : residuals[channel];
            isOut[channel] = false;
        }

        Kernels.Combine(known, weights, width, scores);
        Total = Kernels.Dot(known, scores);
        for (var channel = 0; channel < known.Length; channel++)
        {
            if (double.IsNaN(residuals[channel]))
            {
                LeaveOut(channel);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LeaveOut(int channel)
    {
        if (isOut[channel])
        {
            return;
        }

        var term = terms[LeftOut] ??= new double[width];
        if (LeftOut >= reusable || order[LeftOut] != channel)
        {
            weights.AsSpan(channel * width, width).CopyTo(term);
            for (var k = 0; k < LeftOut; k++)
            {
                Kernels.AddScaled(-terms[k]![channel], terms[k], term);
            }

            var scale = 1 / Math.Sqrt(Math.Max(term[channel], 1e-12 * weights[(channel * width) + channel]));
            for (var i = 0; i < term.Length; i++)
            {
                term[i] *= scale;
            }

            (order[LeftOut], reusable) = (channel, LeftOut + 1);
        }

        var part = sizes[LeftOut++] = scores[channel] / term[channel];
        Kernels.AddScaled(-part, term, scores);
        Total -= part * part;
        isOut[channel] = true;
    }

    /// <summary>Puts back the channels that were left out last, until so many remain out.</summary>
    public void Restore(int leftOut)
    {
        while (LeftOut > leftOut)
        {
            var part = sizes[--LeftOut];
            Kernels.AddScaled(part, terms[LeftOut], scores);
            Total += part * part;
            isOut[order[LeftOut]] = false;
        }
    }

    /// <summary>
    /// For a change <c>d</c> of some channels, its score <c>d' W r</c> and its weight <c>d' W d</c>. Taking <c>x d</c> off lowers the
    /// misfit by <c>2 x Score - x² Weight</c>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Score, double Weight) Along(int[] channels, double[] change)
    {
        double score = 0, weight = 0;
        var matrix = weights;
        for (var i = 0; i < channels.Length; i++)
        {
            var row = channels[i] * width;
            var sum = 0.5 * matrix[row + channels[i]] * change[i];
            for (var j = 0; j < i; j++)
            {
                sum += matrix[row + channels[j]] * change[j];
            }

            score += scores[channels[i]] * change[i];
            weight += 2 * sum * change[i];
        }

        for (var k = 0; k < LeftOut; k++)
        {
            var (term, sum) = (terms[k]!, 0.0);
            for (var i = 0; i < channels.Length; i++)
            {
                sum += term[channels[i]] * change[i];
            }

            weight -= sum * sum;
        }

        return (score, weight);
    }

    /// <summary>The most that a change of all channels, times anything up to a limit of either sign, lowers the misfit.</summary>
    public double BestGain(ReadOnlySpan<double> change, double limit)
    {
        Kernels.Combine(change, weights, width, known);
        var (score, whole) = (Kernels.Dot(change, scores), Kernels.Dot(change, known));
        var weight = whole;
        for (var k = 0; k < LeftOut; k++)
        {
            var overlap = Kernels.Dot(change, terms[k]);
            weight -= overlap * overlap;
        }

        var multiple = weight > 1e-9 * whole ? Math.Clamp(score / weight, -limit, limit) : 0;
        return multiple * ((2 * score) - (multiple * weight));
    }

    /// <summary>Adds a share of this row's <c>W</c> and <c>W r</c> to normal equations.</summary>
    public void AddTo(double share, double[] information, double[] sums)
    {
        if (Kept == 0)
        {
            return;
        }

        Kernels.AddScaled(share, weights, information);
        Kernels.AddScaled(share, scores.AsSpan(0, size), sums);
        for (var k = 0; k < LeftOut; k++)
        {
            for (var i = 0; i < size; i++)
            {
                Kernels.AddScaled(-share * terms[k]![i], terms[k], information.AsSpan(i * width));
            }
        }
    }
}
