using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Column = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Mslp.Plugins.Calibration;

/// <summary>The most probable parameters, given their spreads and the replayed hours.</summary>
internal sealed class ShrunkRegression
{
    // A parameter that may be gross and comes out beyond this many spreads has its spread widened to its own size.
    private const double Gross = 3.5;

    // The median size of a normal variable, and how many times that the meters' errors must be for their class to be doubted.
    private const double MedianSize = 0.6745;
    private const double WorseClass = 2;
    private const int MostWidenings = 6;

    private readonly Design design;
    private readonly Cholesky<double> precision;

    private ShrunkRegression(Design design, Cholesky<double> precision, Column solution)
    {
        (this.design, this.precision) = (design, precision);
        Values = [.. solution.Select((value, parameter) => value * design.Parameters[parameter].Spread)];
        MeterErrorScale = MeterErrorScaleOf(design, solution);
    }

    public double[] Values { get; }

    /// <summary>How many times their stated error the voltage meters typically show; 1 unless that is clearly more.</summary>
    public double MeterErrorScale { get; }

    /// <summary>Fits on all hours, or gives null when a fit on every other day does not lower the residuals of the days left out.</summary>
    public static ShrunkRegression? Fit(Design design, Replay replay, double hoursAsOne)
    {
        // The first fit takes what it will explain for noise too, so the second weighs by what the first left.
        var first = Fit(design, replay, replay.Residuals, hoursAsOne);
        return first is null ? null : Fit(design, replay, design.Unexplained(replay.Residuals, first.Values), hoursAsOne);
    }

    private static ShrunkRegression? Fit(Design design, Replay replay, List<double[]> unexplained, double hoursAsOne)
    {
        var count = design.Parameters.Count;

        // With a single day, its two halves stand in for days.
        var isOneDay = replay.Hours[0].DaysAgo == replay.Hours[^1].DaysAgo;
        NormalEquations[] folds = [new(count), new(count)];
        foreach (var group in HourGroup.Of(replay).Where(group => group.Hours.Count > 0))
        {
            using var patterns = new WeighedPatterns(design, group.Channels, group.Whitening(replay, unexplained) / Math.Sqrt(hoursAsOne));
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
        precision.Solve(Column.Build.Dense(Values.Length, index => index == parameter ? 1 : 0))[parameter] * Math.Pow(
            design.Parameters[parameter].Spread, 2);

    private static Cholesky<double> Factorise(Matrix<double> left, Column looseness)
    {
        var sum = left.Clone();
        sum.SetDiagonal((left.Diagonal() * (1 + 1e-12)) + looseness);
        return sum.Cholesky();
    }

    private static double MeterErrorScaleOf(Design design, Column solution)
    {
        double[] sizes = [.. solution.Where((_, parameter) => design.Parameters[parameter].IsMeterError).Select(Math.Abs).Order()];
        var typical = sizes.Length == 0 ? 0 : sizes[sizes.Length / 2] / MedianSize;
        return typical > WorseClass ? typical : 1;
    }

    /// <summary>Widens the spreads that the solution belies. Returns whether any changed much.</summary>
    private static bool Widen(Design design, Column solution, Column looseness)
    {
        var meterErrorScale = MeterErrorScaleOf(design, solution);
        var widened = false;
        for (var parameter = 0; parameter < solution.Count; parameter++)
        {
            var (stated, size) = (design.Parameters[parameter], Math.Abs(solution[parameter]));
            var usual = stated.IsMeterError ? meterErrorScale : 1;
            var spread = stated.MayBeGross && size > Gross * usual ? size : usual;
            widened |= Math.Abs(Math.Log(spread * Math.Sqrt(looseness[parameter]))) > 0.1;
            looseness[parameter] = 1 / (spread * spread);
        }

        return widened;
    }
}
