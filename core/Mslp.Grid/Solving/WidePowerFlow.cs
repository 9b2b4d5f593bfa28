using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Mslp.Grid.Algebra;

namespace Mslp.Grid.Solving;

/// <summary>The iteration of <see cref="ConstantPowerFlow"/> for eight states at once, on the reduced network only.</summary>
internal sealed class WidePowerFlow(ReducedNetwork network)
{
    private readonly Aligned<Vector512<double>> states = new(network.Feeder.State.Count);
    private readonly Aligned<Phasors> rows = new(network.Rows + 1);
    private readonly Aligned<Phasors> across = new(network.LoadRows.Length);
    private readonly bool[] solved = new bool[Kernels.Width];

    /// <summary>The voltage of each row of the reduced network.</summary>
    public ReadOnlySpan<Phasors> Rows => rows.Span;

    public bool IsSolved(int lane) => solved[lane];

    public void SetState(int lane, ReadOnlySpan<double> state)
    {
        var all = MemoryMarshal.Cast<Vector512<double>, double>(states.Span);
        for (var variable = 0; variable < state.Length; variable++)
        {
            all[(variable * Kernels.Width) + lane] = state[variable];
        }
    }

    /// <summary>Makes every lane start from these node voltages, or from no load without any, and not from where it ended.</summary>
    [MethodImpl(Kernels.Hot)]
    public void StartFrom(ReadOnlySpan<Complex> nodeVolts)
    {
        var start = across.Span;
        for (var phase = 0; phase < start.Length; phase++)
        {
            var volts = nodeVolts.IsEmpty ? default : network.Feeder.LoadPhases[phase].Port.Across(nodeVolts);
            start[phase] = new Phasors(Vector512.Create(volts.Real), Vector512.Create(volts.Imaginary));
        }
    }

    /// <summary>Iterates until each of the first lanes has converged or is known not to.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Solve(int lanes, double tolerance)
    {
        Array.Clear(solved);
        var (last, isBusy) = (Vector512.Create(double.PositiveInfinity), true);
        for (var iteration = 0; iteration < Convergence.MaxIterations && isBusy; iteration++)
        {
            var change = Iterate();
            isBusy = false;
            for (var lane = 0; lane < lanes; lane++)
            {
                solved[lane] = !double.IsNaN(change[lane]) && (solved[lane] || Convergence.IsReached(change[lane], last[lane], tolerance));
                isBusy |= !solved[lane] && !double.IsNaN(change[lane]);
            }

            last = change;
        }
    }

    /// <summary>Writes one lane's voltages at some nodes of the core.</summary>
    public void ToNodes(int lane, ReadOnlySpan<int> nodes, Span<Complex> nodeVolts)
    {
        foreach (var node in nodes)
        {
            nodeVolts[node] = rows.Span[network.RowOf(node)][lane];
        }
    }

    /// <summary>Returns each lane's largest relative change of a load's voltage, or NaN where the iteration has blown up.</summary>
    [MethodImpl(Kernels.Hot)]
    private Vector512<double> Iterate()
    {
        var ports = network.LoadRows;
        Span<Phasors> x = rows.Span, old = across.Span;
        ReadOnlySpan<Vector512<double>> state = states.Span;
        x.Clear();
        foreach (var (port, variable, perVolt) in network.SourceAmps)
        {
            var amps = perVolt * new Phasors(variable == SourceInjection.Written ? Vector512<double>.One : state[variable], default);
            x[port.From] += amps;
            x[port.To] -= amps;
        }

        var tiny = Vector512.Create(LoadCurrent.TinyNorm);
        for (var phase = 0; phase < ports.Length; phase++)
        {
            var (volts, scale) = (old[phase], Vector512.Create(1e3) / (old[phase].Norm + tiny));
            var (kw, kvar) = (state[phase] * scale, state[ports.Length + phase] * scale);
            var amps = new Phasors((kw * volts.Real) + (kvar * volts.Imaginary), (kw * volts.Imaginary) - (kvar * volts.Real));
            x[ports[phase].From] -= amps;
            x[ports[phase].To] += amps;
        }

        network.Substitution.Solve(x);
        Vector512<double> largest = default, total = default;
        for (var phase = 0; phase < ports.Length; phase++)
        {
            var now = x[ports[phase].From] - x[ports[phase].To];
            var change = (now - old[phase]).Norm / (now.Norm + tiny);
            (largest, total, old[phase]) = (Vector512.MaxNative(largest, change), total + change, now);
        }

        return Vector512.ConditionalSelect(Vector512.IsFinite(total), Vector512.Sqrt(largest), Vector512.Create(double.NaN));
    }
}
