using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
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
    private const int UsualConductors = 16;

    /// <summary>Writes the flow of every branch.</summary>
    [MethodImpl(Kernels.Hot)]
    public static void Of(Feeder feeder, ReadOnlySpan<Complex> nodeVolts, Span<BranchFlow> into)
    {
        Span<Complex> buffer = stackalloc Complex[2 * UsualConductors];
        Span<double> phases = stackalloc double[4];
        var nodes = feeder.Nodes;
        for (var index = 0; index < feeder.Branches.Length; index++)
        {
            var branch = feeder.Branches[index];
            var count = ConductorCount(branch);
            buffer = 2 * count <= buffer.Length ? buffer : new Complex[2 * count];
            Span<Complex> volts = buffer[..count], amps = buffer.Slice(count, count);
            Currents(branch, nodeVolts, volts, amps);
            phases[1] = phases[2] = phases[3] = double.NaN;
            double loading = double.NaN, watts = 0;
            for (int end = 0, conductor = 0, shown = branch.Kind == BranchKind.Transformer ? 1 : 0; end < branch.Terminals.Length; end++)
            {
                var (terminal, largest) = (branch.Terminals[end], 0.0);
                foreach (var node in terminal.Nodes)
                {
                    var (current, norm) = (amps[conductor], amps[conductor].Norm);
                    watts += (volts[conductor].Real * current.Real) + (volts[conductor].Imaginary * current.Imaginary);
                    largest = double.MaxNative(largest, norm);
                    if (end == shown && node != Node.Earth && nodes[node].Conductor is >= 1 and <= 3 and var phase)
                    {
                        phases[phase] = Math.Sqrt(norm);
                    }

                    conductor++;
                }

                if (terminal.RatedAmps > 0)
                {
                    var own = Math.Sqrt(largest) / terminal.RatedAmps;
                    loading = double.IsNaN(loading) ? own : double.MaxNative(loading, own);
                }
            }

            into[index] = new BranchFlow(phases[1], phases[2], phases[3], loading, 1e-3 * watts);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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

        var phasors = MemoryMarshal.Cast<Complex, Vector128<double>>(volts[..count]);
        var sums = MemoryMarshal.Cast<Complex, Vector128<double>>(amps[..count]);
        for (var row = 0; row < sums.Length; row++)
        {
            var siemens = branch.AdmittanceSiemens.AsSpan().Slice(row * count, phasors.Length);
            Vector128<double> real = default, imaginary = default;
            for (var column = 0; column < phasors.Length; column++)
            {
                real = Vector128.MultiplyAddEstimate(Vector128.Create(siemens[column].Real), phasors[column], real);
                imaginary = Vector128.MultiplyAddEstimate(Vector128.Create(siemens[column].Imaginary), phasors[column], imaginary);
            }

            sums[row] = real + Substitution.TimesJ(imaginary);
        }
    }
}
