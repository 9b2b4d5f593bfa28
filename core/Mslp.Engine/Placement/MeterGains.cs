using Mslp.Grid.Algebra;

namespace Mslp.Engine.Placement;

/// <summary>
/// By how much a voltage meter at each candidate bus would cut the sum of all variances, added up over steps. With <c>Ec</c> the
/// bus's rows of the factor and <c>R</c> the meter's own variance, that is the trace of <c>(Ec Ec' + R)⁻¹ Ec (E' E) Ec'</c>.
/// </summary>
internal sealed class MeterGains(ImmutableArray<int> candidates, double errorPerUnit)
{
    private const int Lanes = Kernels.Width;

    private readonly double[] gains = new double[candidates.Length];
    private readonly double[] noise = [.. Enumerable.Repeat(errorPerUnit * errorPerUnit, 3)];
    private readonly SmallCholesky innovation = new(3);
    private double[] gram = [];
    private double[] projected = [];

    /// <summary>The bus that gains most; of equals, the first.</summary>
    public int Best => candidates[Array.IndexOf(gains, gains.Max())];

    public void Add(StridedMatrix factor)
    {
        var width = factor.Columns;
        Products.Gram(factor.Values, factor.Rows, width, width, Kernels.Fit(ref gram, width * width));
        Products.Multiply(factor, gram, width, Kernels.Fit(ref projected, factor.Rows * width));
        Span<double> own = stackalloc double[3 * Lanes], reach = stackalloc double[3 * Lanes];
        foreach (var (candidate, bus) in candidates.Index())
        {
            for (var row = 0; row < 3; row++)
            {
                for (var column = 0; column < 3; column++)
                {
                    var other = factor.Values.Slice(((3 * bus) + column) * width, width);
                    own[(row * Lanes) + column] = Kernels.Dot(factor.Values.Slice(((3 * bus) + row) * width, width), other);
                    reach[(row * Lanes) + column] = Kernels.Dot(projected.AsSpan(((3 * bus) + row) * width, width), other);
                }
            }

            innovation.Factorise(own, noise);
            innovation.Solve(reach, Lanes);
            gains[candidate] += reach[0] + reach[Lanes + 1] + reach[(2 * Lanes) + 2];
        }
    }
}
