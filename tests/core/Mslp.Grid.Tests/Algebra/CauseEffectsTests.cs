using MathNet.Numerics.LinearAlgebra;
using Mslp.Grid.Algebra;

namespace Mslp.Grid.Tests.Algebra;

internal sealed class CauseEffectsTests
{
    private const int Variables = 14;

    [Test]
    public void Effects_match_the_dense_products([Values(1, 7, 8, 19, 24, 27, 50)] int channels, [Values(1, 6, 11)] int count)
    {
        var (dense, slopes) = (Causes(count), Matrix<double>.Build.Random(Variables, channels, 2));
        var (expected, weights) = (dense.TransposeThisAndMultiply(slopes), CreateVector.Random<double>(channels, 3));
        var (effects, projected, state) = (new CauseEffects(channels), new double[count], new double[Variables]);
        effects.Update(Sparse(Causes(12)), Slopes(channels, 9));

        effects.Update(Sparse(dense), new Sensitivities(channels, slopes.ToRowMajorArray()));
        effects.Project(weights.ToArray(), projected);
        Sparse(dense).AddProduct(projected, state);

        using var all = Assert.EnterMultipleScope();
        Assert.That(effects.Covariance.ToArray(),
            Is.EqualTo(expected.TransposeThisAndMultiply(expected).Resize(channels, effects.Width).ToRowMajorArray()).Within(1e-11));
        Assert.That(projected, Is.EqualTo((expected * weights).ToArray()).Within(1e-11));
        Assert.That(state, Is.EqualTo((dense * expected * weights).ToArray()).Within(1e-11));
    }

    [Test]
    public void Effects_are_shared_only_while_their_holder_has_them()
    {
        var (engine, correction, causes) = (new CauseEffects(5), new CauseEffects(5), Sparse(Causes(6)));
        var (first, second) = (Slopes(5, 1), Slopes(5, 2));
        var covariance = engine.For(causes, first).Covariance.ToArray();

        var shared = correction.For(causes, first);
        engine.For(causes, second);
        var own = correction.For(causes, first);

        using var all = Assert.EnterMultipleScope();
        Assert.That(shared, Is.SameAs(engine));
        Assert.That(own, Is.SameAs(correction));
        Assert.That(own.Covariance.ToArray(), Is.EqualTo(covariance));
    }

    [Test]
    public void Kept_factors_follow_the_variances_and_the_linearisation()
    {
        var (effects, causes) = (new CauseEffects(5), Sparse(Causes(6)));
        Sensitivities[] slopes = [Slopes(5, 1), Slopes(5, 2)];
        (int Slopes, double Variance)[] asked = [(0, 1), (0, 2), (0, 1), (0, 3), (0, 2), (1, 2), (1, 3), (0, 3)];
        double[] Solve(CauseEffects with, (int Slopes, double Variance) one)
        {
            double[] vector = [1, 2, 3, 4, 5];
            with.Update(causes, slopes[one.Slopes]);
            with.Innovation([1, 1, 1, 1, one.Variance]).Solve(vector);
            return vector;
        }

        Assert.That(asked.Select(one => Solve(effects, one)).ToList(), Is.EqualTo(asked.Select(one => Solve(new CauseEffects(5), one))));
    }

    private static Sensitivities Slopes(int channels, int seed) =>
        new(channels, Matrix<double>.Build.Random(Variables, channels, seed).ToRowMajorArray());

    private static Matrix<double> Causes(int count) =>
        Matrix<double>.Build.Random(Variables, count, 1).MapIndexed((row, column, value) => (row + column) % 3 == 0 ? value : 0);

    private static SparseMatrix Sparse(Matrix<double> dense)
    {
        var builder = new SparseBuilder(dense.RowCount);
        foreach (var column in dense.EnumerateColumns())
        {
            column.EnumerateIndexed().ToList().ForEach(entry => builder.Add(entry.Item1, entry.Item2));
            builder.EndColumn();
        }

        return builder.Build();
    }
}
