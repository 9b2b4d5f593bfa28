using MathNet.Numerics.LinearAlgebra;
using Mslp.Networks;

namespace Mslp.Grid.Elements;

/// <summary>A transformer that is given in symmetrical components. Each winding is a terminal with three phases and earth.</summary>
internal static class SequenceAdmittance
{
    private const int Conductors = 4;

    public static Matrix<Complex> Of(Transformer transformer, SequenceModel sequences)
    {
        var windings = transformer.Windings;
        var siemens = Matrix<Complex>.Build.Dense(Conductors * windings.Length, Conductors * windings.Length);
        foreach (var (row, near) in windings.Index())
        {
            foreach (var (column, far) in windings.Index())
            {
                var perUnit = sequences.Admittance(transformer, row, column);
                var leak = new Complex(0, row == column ? -transformer.AntiFloat / 2 : 0);
                var block = SequenceMatrix.Of(3, perUnit[1] + leak, perUnit[2] + leak, perUnit[0] + leak);
                var unit = windings[0].Kva / 1000 / (near.Kv * near.Tap * far.Kv * far.Tap);
                siemens.SetSubMatrix(Conductors * row, Conductors * column, PhaseMatrix.Of(block, unit));
            }
        }

        return siemens;
    }
}
