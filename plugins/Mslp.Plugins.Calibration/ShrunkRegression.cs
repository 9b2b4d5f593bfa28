using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Column = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Mslp.Plugins.Calibration;

/// <summary>The most probable parameters, given their spreads and the replayed hours.</summary>
internal sealed class ShrunkRegression
{
    // A parameter that may be gross and comes out beyond this many spreads has its spread widened to its own size.
    private const double Gross = 3.5;
    private const int MostWidenings = 6;

    private readonly Design design;
    private readonly Cholesky<double> precision;

    private ShrunkRegression(Design design, Cholesky<double> precision, Column solution)
    {
        (this.design, this.precision) = (design, precision);
        Values = [.. solution.Select((value, parameter) => value * design.Parameters[parameter].Spread)];
    }

    public double[] Values { get; }

    /// <summary>Fits on all hours, or gives null when a fit on every other day does not lower the residuals of the days left out.</summary>
    public static ShrunkRegression? Fit(Design design, Replay replay, double hoursAsOne)
    {
        var count = design.Parameters.Count;
        if (count == 0)
        {
            return null;
        }

        // With a single day, its two halves stand in for days.
        var isOneDay = replay.Hours[0].DaysAgo == replay.Hours[^1].DaysAgo;
        NormalEquations[] folds = [new(count), new(count)];
        foreach (var group in HourGroup.Of(replay).Where(group => group.Hours.Count > 0))
        {
            var patterns = new WeighedPatterns(design, group, replay, hoursAsOne);
            foreach (var hours in group.Hours.GroupBy(hour => isOneDay ? 2 * hour / replay.Hours.Count : replay.Hours[hour].DaysAgo % 2))
            {
                folds[hours.Key].Add(design, patterns, replay, [.. hours]);
            }
        }

        var (left, right) = (folds[0].Left + folds[1].Left, folds[0].Right + folds[1].Right);
        var looseness = Column.Build.Dense(count, 1);
        var precision = Factorise(left, looseness);
        var solution = precision.Solve(right);
        for (var round = 0; round < MostWidenings && Widen(design, solution, looseness); round++)
        {
            precision = Factorise(left, looseness);
            solution = precision.Solve(right);
        }

        var confirmed = folds[1].GainOf(Factorise(folds[0].Left, looseness).Solve(folds[0].Right));
        return confirmed > 0 && solution.All(double.IsFinite) ? new ShrunkRegression(design, precision, solution) : null;
    }

    /// <summary>The variance that a parameter has left after the fit.</summary>
    public double VarianceOf(int parameter) =>
        precision.Solve(Column.Build.Dense(Values.Length, index => index == parameter ? 1 : 0))[parameter] * Math.Pow(design.Parameters[parameter].Spread, 2);

    private static Cholesky<double> Factorise(Matrix<double> left, Column looseness)
    {
        var sum = left.Clone();
        sum.SetDiagonal((left.Diagonal() * (1 + 1e-12)) + looseness);
        return sum.Cholesky();
    }

    private static bool Widen(Design design, Column solution, Column looseness)
    {
        var widened = false;
        for (var parameter = 0; parameter < solution.Count; parameter++)
        {
            var size = Math.Abs(solution[parameter]);
            if (design.Parameters[parameter].MayBeGross && size * Math.Sqrt(looseness[parameter]) > (looseness[parameter] == 1 ? Gross : 1.5))
            {
                (looseness[parameter], widened) = (1 / (size * size), true);
            }
        }

        return widened;
    }
}
