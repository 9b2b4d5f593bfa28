using MathNet.Numerics.LinearAlgebra;
using Mslp.Networks;

namespace Mslp.Grid.Elements;

internal static class CapacitorAdmittance
{
    /// <summary>The admittance of the steps that are switched in.</summary>
    public static Matrix<Complex> Admittance(this Capacitor bank, double hertz)
    {
        var (omega, switchedIn) = (2 * Math.PI * hertz, bank.Steps.Where(step => step.IsOn).ToList());
        if (!bank.CoupledFarads.IsEmpty)
        {
            return Primitive.Series(PhaseMatrix.Of([.. bank.CoupledFarads.Select(c => new Complex(0, omega * c))], switchedIn.Count));
        }

        var siemens = Complex.Zero;
        foreach (var step in switchedIn)
        {
            // A delta's reactors lie in its lines, where an impedance counts three times what it would inside the delta.
            var capacitor = new Complex(0, omega * step.Farads);
            siemens += capacitor / (1 + (capacitor * step.SeriesOhms * (bank.To is not null ? 1 : bank.Phases == 1 ? 2 : 3)));
        }

        return bank.To is null ? Primitive.Delta(siemens, bank.Phases) : Primitive.Series(PhaseMatrix.Diagonal(bank.Phases, siemens));
    }
}
