using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Calibration;

/// <summary><c>X' W X</c> and <c>X' W r</c> over some hours, with each parameter in units of its spread.</summary>
internal sealed class NormalEquations(Design design) : IDisposable
{
    private readonly int size = design.Parameters.Count;
    private readonly int width = Kernels.Padded(design.Parameters.Count);
    private readonly PooledArray left = new(design.Parameters.Count * Kernels.Padded(design.Parameters.Count));

    /// <summary>With padded rows.</summary>
    public ReadOnlySpan<double> Left => left.Span;

    public double[] Right { get; } = new double[design.Parameters.Count];

    /// <summary>How much a solution lowers the weighted squares of these hours' residuals.</summary>
    public double GainOf(double[] solution)
    {
        var product = new double[size];
        Kernels.Combine(solution, Left, width, product);
        return (2 * Kernels.Dot(solution, Right)) - Kernels.Dot(solution, product);
    }

    /// <summary>Adds hours that share their channels and weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(WhitenedPatterns patterns, HourSums sums)
    {
        var terms = CollectionsMarshal.AsSpan(design.Terms);
        for (var a = 0; a < terms.Length; a++)
        {
            ReadOnlySpan<double> withSeries = sums.WithSeries(terms[a].Series), withPatterns = patterns.ProductsOf(a);
            var row = left.Span.Slice(terms[a].Parameter * width, size);
            Right[terms[a].Parameter] += Kernels.Dot(patterns.WeightsOf(a), sums.WithResiduals(terms[a].Series));

            // Terms are in the order of their parameters, so these make the upper triangle. Pairs within one parameter count twice.
            var (parameter, sum) = (terms[a].Parameter, withPatterns[a] * withSeries[terms[a].Series]);
            for (var b = a + 1; b < terms.Length; b++)
            {
                if (terms[b].Parameter != parameter)
                {
                    (row[parameter], parameter, sum) = (row[parameter] + sum, terms[b].Parameter, 0);
                }

                sum += (parameter == terms[a].Parameter ? 2 : 1) * withPatterns[b] * withSeries[terms[b].Series];
            }

            row[parameter] += sum;
        }

        Products.Mirror(left.Span, size, width);
    }

    /// <summary>Adds the hours of other equations.</summary>
    public void Add(NormalEquations other)
    {
        Kernels.AddScaled(1, other.Left, left.Span);
        Kernels.AddScaled(1, other.Right, Right);
    }

    public void Dispose() => left.Dispose();
}
