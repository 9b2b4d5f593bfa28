using System.Runtime.CompilerServices;
using Mslp.Grid.Algebra;
using Mslp.Grid.Solving;

namespace Mslp.Grid;

/// <summary>What one branch carries.</summary>
/// <param name="Amps1">The current of phase 1 at the first terminal, or at the second for a transformer; NaN without that phase.</param>
/// <param name="Amps2">Likewise for phase 2.</param>
/// <param name="Amps3">Likewise for phase 3.</param>
/// <param name="Loading">The largest current of a conductor over its terminal's rating; NaN without a rating.</param>
/// <param name="LossKw">The active power that it uses up.</param>
internal readonly record struct BranchFlow(double Amps1, double Amps2, double Amps3, double Loading, double LossKw);

/// <summary>Currents, loading and losses from node voltages.</summary>
internal static class BranchFlows
{
    private const int MostOnStack = 64;

    [MethodImpl(Kernels.Hot)]
    public static BranchFlow Of(Feeder feeder, int index, ReadOnlySpan<Complex> nodeVolts)
    {
        var branch = feeder.Branches[index];
        var count = ConductorCount(branch);
        var buffer = count <= MostOnStack ? stackalloc Complex[2 * count] : new Complex[2 * count];
        Span<Complex> volts = buffer[..count], amps = buffer[count..];
        Currents(branch, nodeVolts, volts, amps);
        Span<double> phases = [double.NaN, double.NaN, double.NaN];
        double loading = double.NaN, watts = 0;
        var shown = branch.Kind == BranchKind.Transformer ? 1 : 0;
        var conductor = 0;
        for (var end = 0; end < branch.Terminals.Length; end++)
        {
            var terminal = branch.Terminals[end];
            var largest = 0.0;
            foreach (var node in terminal.Nodes)
            {
                var current = amps[conductor];
                watts += (volts[conductor].Real * current.Real) + (volts[conductor].Imaginary * current.Imaginary);
                largest = current.Norm > largest ? current.Norm : largest;
                if (end == shown && node != Node.Earth && feeder.Nodes[node].Conductor is >= 1 and <= 3 and var phase)
                {
                    phases[phase - 1] = Math.Sqrt(current.Norm);
                }

                conductor++;
            }

            if (terminal.RatedAmps > 0 && !(Math.Sqrt(largest) / terminal.RatedAmps <= loading))
            {
                loading = Math.Sqrt(largest) / terminal.RatedAmps;
            }
        }

        return new BranchFlow(phases[0], phases[1], phases[2], loading, 1e-3 * watts);
    }

    public static int ConductorCount(Branch branch)
    {
        var count = 0;
        foreach (var terminal in branch.Terminals)
        {
            count += terminal.Nodes.Length;
        }

        return count;
    }

    /// <summary>Writes the voltage of each conductor of each terminal, and the current that enters it.</summary>
    [MethodImpl(Kernels.Hot)]
    public static void Currents(Branch branch, ReadOnlySpan<Complex> nodeVolts, Span<Complex> volts, Span<Complex> amps)
    {
        var count = 0;
        foreach (var terminal in branch.Terminals)
        {
            foreach (var node in terminal.Nodes)
            {
                volts[count++] = node == Node.Earth ? default : nodeVolts[node];
            }
        }

        for (var row = 0; row < count; row++)
        {
            var siemens = branch.AdmittanceSiemens.AsSpan(row * count, count);
            var sum = Complex.Zero;
            for (var column = 0; column < siemens.Length; column++)
            {
                sum += siemens[column] * volts[column];
            }

            amps[row] = sum;
        }
    }
}
