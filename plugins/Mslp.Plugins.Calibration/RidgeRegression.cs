namespace Mslp.Plugins.Calibration;

/// <summary>The most probable parameters, given their spreads and the hindcast's hours.</summary>
internal sealed class RidgeRegression
{
    // A parameter that may be gross and comes out beyond this many spreads has its spread widened to its own size.
    private const double Gross = 3.5;

    // The median size of a normal variable, and how many times that the meters' errors must be for their class to be doubted.
    private const double MedianSize = 0.6745;
    private const double WorseClass = 2;
    private const int MostWidenings = 6;

    private readonly Design design;
    private readonly PosteriorPrecision precision;

    private RidgeRegression(Design design, PosteriorPrecision precision, double[] solution)
    {
        (this.design, this.precision) = (design, precision);
        Values = [.. solution.Select((value, parameter) => value * design.Parameters[parameter].Spread)];
        MeterErrorScale = MeterErrorScaleOf(design, solution);
    }

    public double[] Values { get; }

    /// <summary>How many times their stated error the voltage meters typically show; 1 unless that is clearly more.</summary>
    public double MeterErrorScale { get; }

    /// <summary>Fits on all hours, or gives null when a fit on every other day does not lower the residuals of the days left out.</summary>
    public static RidgeRegression? Fit(Design design, Hindcast hindcast, Weighting weighting)
    {
        if (weighting.Persistence > 0)
        {
            Prewhitening.Difference(design, hindcast, weighting.Persistence);
            Prewhitening.Reweigh(design, hindcast, weighting.ReactiveSpread);
        }

        // The first fit takes what it will explain for noise too, so the second weighs by what the first left.
        using var hours = new CrossValidation(design, hindcast, weighting);
        var (precision, trial) = (new PosteriorPrecision(design.Parameters.Count), new PosteriorPrecision(design.Parameters.Count));
        var first = Fit(design, hours, hindcast.Residuals, precision, trial);
        return first is null ? null : Fit(design, hours, design.Unexplained(hindcast.Residuals, first.Values), precision, trial);
    }

    /// <summary>The variance that a parameter has left after the fit.</summary>
    public double VarianceOf(int parameter) => precision.VarianceOf(parameter) * Math.Pow(design.Parameters[parameter].Spread, 2);

    private static RidgeRegression? Fit(
        Design design, CrossValidation hours, List<double[]> unexplained, PosteriorPrecision precision, PosteriorPrecision trial)
    {
        using NormalEquations even = new(design), odd = new(design), all = new(design);
        hours.AddTo([even, odd], unexplained);
        all.Add(even);
        all.Add(odd);
        double[] priorPrecision = [.. design.Parameters.Select(_ => 1.0)];
        var solution = precision.Solve(all, priorPrecision);
        for (var round = 0; round < MostWidenings && Widen(design, solution, priorPrecision); round++)
        {
            solution = precision.Solve(all, priorPrecision);
        }

        var confirmed = odd.GainOf(trial.Solve(even, priorPrecision));
        return confirmed > 0 && Array.TrueForAll(solution, double.IsFinite) ? new RidgeRegression(design, precision, solution) : null;
    }

    private static double MeterErrorScaleOf(Design design, double[] solution)
    {
        double[] sizes = [.. solution.Where((_, parameter) => design.Parameters[parameter].IsMeterError).Select(Math.Abs).Order()];
        var typical = sizes.Length == 0 ? 0 : sizes[sizes.Length / 2] / MedianSize;
        return typical > WorseClass ? typical : 1;
    }

    /// <summary>Widens the spreads that the solution exceeds. Returns whether any changed much.</summary>
    private static bool Widen(Design design, double[] solution, double[] priorPrecision)
    {
        var meterErrorScale = MeterErrorScaleOf(design, solution);
        var widened = false;
        for (var parameter = 0; parameter < solution.Length; parameter++)
        {
            var (stated, size) = (design.Parameters[parameter], Math.Abs(solution[parameter]));
            var usual = stated.IsMeterError ? meterErrorScale : 1;
            var spread = stated.MayBeGross && size > Gross * usual ? size : usual;
            widened |= Math.Abs(Math.Log(spread * Math.Sqrt(priorPrecision[parameter]))) > 0.1;
            priorPrecision[parameter] = 1 / (spread * spread);
        }

        return widened;
    }
}
