using MathNet.Numerics.LinearAlgebra;
using Mslp.Grid.Algebra;

namespace Mslp.Grid.Tests.Algebra;

/// <summary>The tuned loops against MathNet, at sizes on both sides of the vector width.</summary>
internal sealed class KernelTests
{
    [Test]
    public void Products_match([Values(1, 7, 8, 19)] int rows, [Values(1, 5, 8, 21, 24, 30, 53)] int inner)
    {
        var (a, b) = (Matrix<double>.Build.Random(rows, inner, 1), Matrix<double>.Build.Random(inner, 16, 2));
        var (product, combined) = (new double[rows * 16], new double[inner]);

        Products.Multiply(new StridedMatrix(a.ToColumnMajorArray(), inner, rows, rows).Transposed, b.ToRowMajorArray(), 16, product);
        Kernels.Combine(a.Column(0).ToArray(), a.ToRowMajorArray(), inner, combined);

        using var all = Assert.EnterMultipleScope();
        Assert.That(product, Is.EqualTo((a * b).ToRowMajorArray()).Within(1e-12));
        Assert.That(combined, Is.EqualTo((a.Column(0) * a).ToArray()).Within(1e-12));
        Assert.That(Kernels.Dot(a.Row(0).ToArray(), b.Column(0).ToArray()), Is.EqualTo((a * b)[0, 0]).Within(1e-12));
    }

    [Test]
    public void The_largest_magnitude_is_found_in_any_place([Range(0, 4)] int place)
    {
        double[] values = [1, -2, 0, 3, -1];
        values[place] = -7;

        Assert.That(Kernels.LargestMagnitude(values), Is.EqualTo(7));
    }

    [Test]
    public void A_matrix_times_its_own_transpose_matches([Values(1, 7, 8, 19, 32)] int columns)
    {
        var (a, width) = (Matrix<double>.Build.Random(11, columns, 5), Kernels.Padded(columns));
        double[] gram = [.. Enumerable.Repeat(double.NaN, columns * width)];

        Products.Gram(a.Resize(11, width).ToRowMajorArray(), 11, columns, width, gram);

        Assert.That(gram, Is.EqualTo(a.TransposeThisAndMultiply(a).Resize(columns, width).ToRowMajorArray()).Within(1e-12));
    }

    [Test]
    public void A_channel_that_is_left_out_is_as_if_it_were_not_there([Values(3, 8, 13, 30)] int size)
    {
        var root = Matrix<double>.Build.Random(size, size, 3);
        var (covariance, right) = (root * root.Transpose(), Matrix<double>.Build.Random(size, 8, 4));
        var cholesky = new SmallCholesky(size);
        cholesky.Factorise(
            covariance.Resize(size, Kernels.Padded(size)).ToRowMajorArray(),
            [.. Enumerable.Range(0, size).Select(channel => channel == 1 ? double.PositiveInfinity : 0.5)]);
        var (one, many) = (right.Column(0).ToArray(), right.ToRowMajorArray());

        cholesky.Solve(one);
        cholesky.Solve(many, 8);

        var without = covariance.RemoveRow(1).RemoveColumn(1) + (0.5 * Matrix<double>.Build.DenseIdentity(size - 1));
        var expected = without.Solve(right.RemoveRow(1)).InsertRow(1, CreateVector.Dense<double>(8));
        using var all = Assert.EnterMultipleScope();
        Assert.That(one, Is.EqualTo(expected.Column(0).ToArray()).Within(1e-10));
        Assert.That(many, Is.EqualTo(expected.ToRowMajorArray()).Within(1e-10));
    }

    [Test]
    public void Asking_for_an_absent_MKL_says_how_to_get_it()
    {
        Assume.That(MathNet.Numerics.Control.TryUseNativeMKL(), Is.False, "MKL is installed");

        Assert.That(() => DenseAlgebra.Use(AlgebraProvider.Mkl), Throws.TypeOf<BadInputException>().With.Message.Contains("UseMkl"));
    }
}
