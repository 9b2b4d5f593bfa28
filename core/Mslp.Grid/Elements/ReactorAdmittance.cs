using MathNet.Numerics.LinearAlgebra;
using Mslp.Networks;

namespace Mslp.Grid.Elements;

internal static class ReactorAdmittance
{
    public static Matrix<Complex> Admittance(this Reactor reactor)
    {
        var siemens = PhaseMatrix.Admittance(PhaseMatrix.Of(reactor.Ohms));
        return reactor.To is null ? Primitive.Delta(siemens[0, 0], reactor.Phases) : Primitive.Series(siemens);
    }
}
