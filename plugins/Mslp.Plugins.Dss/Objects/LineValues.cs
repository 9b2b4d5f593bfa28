using MathNet.Numerics.LinearAlgebra;
using Mslp.Plugins.Dss.Geometry;
using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary>The values per unit length that a line and a line code share. The defaults are OpenDSS's, per 1000 feet.</summary>
internal sealed record LineValues
{
    private (Complex Positive, Complex Zero) ohms = (new(0.058, 0.1206), new(0.1784, 0.4047));
    private (double Positive, double Zero) nanofarads = (3.4, 1.6);
    private Lazy<LineConstants> matrices = null!;

    public LineValues(double hertz) => FromSequence(3, hertz);

    /// <summary>Carson's earth return, which matters only away from the base frequency.</summary>
    public (double Ohms, double Reactance, double OhmMetres) Earth { get; set; } = (0.01805, 0.155081, 100);

    /// <summary>The matrices as last given or worked out. Most are replaced unread, so they are made on demand.</summary>
    public LineConstants PerLength
    {
        get => matrices.Value;
        set => matrices = new(value);
    }

    public static bool IsSequence(string property) => property is "r1" or "x1" or "r0" or "x0" or "c1" or "c0" or "b1" or "b0";

    public static bool IsMatrix(string property) => property is "rmatrix" or "xmatrix" or "cmatrix";

    public void Set(DssValue value, int phases, double hertz)
    {
        var siemensPerNanofarad = 2 * Math.PI * hertz * 1e-9;
        switch (value.Property)
        {
            case "r1": ohms.Positive = new(value.Number(), ohms.Positive.Imaginary); break;
            case "x1": ohms.Positive = new(ohms.Positive.Real, value.Number()); break;
            case "r0": ohms.Zero = new(value.Number(), ohms.Zero.Imaginary); break;
            case "x0": ohms.Zero = new(ohms.Zero.Real, value.Number()); break;
            case "c1": nanofarads.Positive = value.Number(); break;
            case "c0": nanofarads.Zero = value.Number(); break;
            case "b1": nanofarads.Positive = value.Number() * 1e-6 / siemensPerNanofarad; break;
            case "b0": nanofarads.Zero = value.Number() * 1e-6 / siemensPerNanofarad; break;
            case "rg": Earth = Earth with { Ohms = value.Number() }; break;
            case "xg": Earth = Earth with { Reactance = value.Number() }; break;
            case "rho": Earth = Earth with { OhmMetres = value.Positive() }; break;
            case "rmatrix":
                PerLength = PerLength with { Ohms = Join(value.Matrix(phases), PerLength.Ohms, (r, z) => new(r, z.Imaginary)) };
                break;
            case "xmatrix":
                PerLength = PerLength with { Ohms = Join(value.Matrix(phases), PerLength.Ohms, (x, z) => new(z.Real, x)) };
                break;
            case "cmatrix": PerLength = PerLength with { ShuntSiemens = value.Matrix(phases) * new Complex(0, siemensPerNanofarad) }; break;
        }
    }

    public void FromSequence(int phases, double hertz)
    {
        var (z, c, perNanofarad) = (ohms, nanofarads, new Complex(0, 2 * Math.PI * hertz * 1e-9));
        matrices = new(
            () => new LineConstants(
                PhaseMatrix.FromSequence(phases, z.Positive, z.Zero),
                PhaseMatrix.FromSequence(phases, c.Positive * perNanofarad, c.Zero * perNanofarad)),
            LazyThreadSafetyMode.None);
    }

    /// <summary>A line of one phase has no zero sequence of its own.</summary>
    public void DropZeroSequence() => (ohms.Zero, nanofarads.Zero) = (ohms.Positive, nanofarads.Positive);

    public void TakeSequence(LineValues other) => (ohms, nanofarads) = (other.ohms, other.nanofarads);

    public void ScaleCapacitance(double factor) => nanofarads = (nanofarads.Positive * factor, nanofarads.Zero * factor);

    public void MakeSwitch() => (ohms, nanofarads) = ((new(1, 1), new(1, 1)), (1.1, 1));

    private static Matrix<Complex> Join(Matrix<Complex> given, Matrix<Complex> kept, Func<double, Complex, Complex> join) =>
        given.MapIndexed((i, j, entry) => join(entry.Real, kept[i, j]), Zeros.Include);
}
