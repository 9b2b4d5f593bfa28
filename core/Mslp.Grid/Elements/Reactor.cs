using MathNet.Numerics.LinearAlgebra;

namespace Mslp.Grid.Elements;

/// <summary>An impedance in series, to earth or in delta.</summary>
internal static class Reactor
{
    /// <summary>The same impedance in each phase, with a resistance across it unless that is 0.</summary>
    public static Primitive Uncoupled(int phases, Complex ohms, double parallelOhms, bool isDelta)
    {
        var siemens = PhaseMatrix.Admittance(PhaseMatrix.Diagonal(1, ohms))[0, 0] + (parallelOhms == 0 ? 0 : 1 / parallelOhms);
        return isDelta ? Primitive.Delta(siemens, phases) : Primitive.Series(PhaseMatrix.Diagonal(phases, siemens));
    }

    public static Primitive Coupled(Matrix<Complex> ohms) => Primitive.Series(PhaseMatrix.Admittance(ohms));

    /// <summary>The resistances of the matrix beside its reactances, not in series with them. A part that is all zero is absent.</summary>
    public static Primitive CoupledInParallel(Matrix<Complex> ohms)
    {
        static Matrix<Complex> Inverse(Matrix<Complex> part) => part.Enumerate().All(z => z == 0) ? part : part.Inverse();
        return Primitive.Series(Inverse(ohms.Map(z => new Complex(z.Real, 0))) + Inverse(ohms.Map(z => new Complex(0, z.Imaginary))));
    }
}
