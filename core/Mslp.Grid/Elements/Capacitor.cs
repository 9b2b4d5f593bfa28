using MathNet.Numerics.LinearAlgebra;

namespace Mslp.Grid.Elements;

/// <summary>One step of a capacitor bank.</summary>
/// <param name="Farads">The capacitance of each phase.</param>
/// <param name="SeriesOhms">The filter reactor in series with each phase.</param>
internal readonly record struct CapacitorStep(double Farads, Complex SeriesOhms);

/// <summary>A capacitor bank in series, to earth or in delta.</summary>
internal static class Capacitor
{
    /// <summary>A bank of the steps that are switched in.</summary>
    public static Primitive Bank(int phases, IEnumerable<CapacitorStep> steps, bool isDelta, double hertz)
    {
        var siemens = Complex.Zero;
        foreach (var step in steps)
        {
            // A delta's reactors lie in its lines, where an impedance counts three times what it would inside the delta.
            var capacitor = new Complex(0, 2 * Math.PI * hertz * step.Farads);
            siemens += capacitor / (1 + (capacitor * step.SeriesOhms * (!isDelta ? 1 : phases == 1 ? 2 : 3)));
        }

        return isDelta ? Primitive.Delta(siemens, phases) : Primitive.Series(PhaseMatrix.Diagonal(phases, siemens));
    }

    public static Primitive Coupled(Matrix<Complex> farads, double hertz) => Primitive.Series(farads * new Complex(0, 2 * Math.PI * hertz));
}
