using MathNet.Numerics.LinearAlgebra;

namespace Mslp.Grid.Elements;

/// <summary>The grid above the feeder, as equal voltages behind an impedance.</summary>
/// <param name="Ohms">The impedance, phases by phases.</param>
/// <param name="Kv">Rated voltage between neighbouring phases; across the source if it has one phase.</param>
/// <param name="PerUnit">The open-circuit voltage over the rated one.</param>
/// <param name="Degrees">The first phase's angle.</param>
/// <param name="Sequence">1 for positive, −1 for negative and 0 for zero sequence.</param>
internal sealed record VoltageSource(Matrix<Complex> Ohms, double Kv, double PerUnit, double Degrees, int Sequence)
{
    // A source lies between a node and earth, so it can be stiffer than a link without rounding other admittances away.
    public const double LeastOhms = 1e-9;

    public int Phases => Ohms.RowCount;

    public double NominalVolts => Kv * 1000 / (Phases == 1 ? 1 : 2 * Math.Sin(Math.PI / Phases));

    public ImmutableArray<Complex> Volts =>
    [
        .. Enumerable.Range(0, Phases).Select(phase =>
            Complex.FromPolarCoordinates(NominalVolts * PerUnit, double.DegreesToRadians(Degrees - (Sequence * phase * 360.0 / Phases)))),
    ];

    public ImmutableArray<Complex> Siemens => [.. PhaseMatrix.Admittance(Ohms, LeastOhms).ToRowMajorArray()];

    /// <summary>The impedance of the given size and ratio of reactance to resistance.</summary>
    public static Complex Impedance(double ohms, double xOverR) => new Complex(1, xOverR) * ohms / double.Hypot(1, xOverR);

    /// <summary>The z0 of the given X/R for which |2 z1 + z0| / 3 is the impedance of an earth fault; NaN when there is none.</summary>
    public static Complex ZeroSequence(Complex positive, double earthFaultOhms, double xOverR)
    {
        var a = 1 + (xOverR * xOverR);
        var b = 4 * (positive.Real + (positive.Imaginary * xOverR));
        var c = (4 * positive.Magnitude * positive.Magnitude) - (9 * earthFaultOhms * earthFaultOhms);
        return new Complex(1, xOverR) * ((Math.Sqrt((b * b) - (4 * a * c)) - b) / (2 * a));
    }
}
