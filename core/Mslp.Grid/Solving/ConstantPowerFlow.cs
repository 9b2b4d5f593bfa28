using System.Runtime.CompilerServices;
using Mslp.Grid.Algebra;

namespace Mslp.Grid.Solving;

/// <summary>The fixed point of <c>V = Z (I_source - conj(S / V))</c>, found on the reduced network and expanded once.</summary>
internal sealed class ConstantPowerFlow(ReducedNetwork network) : IPreparedPowerFlow
{
    private readonly Complex[] rows = new Complex[network.Rows + 1];
    private readonly Complex[] across = new Complex[network.LoadRows.Length];
    private readonly Complex[] volts = new Complex[network.Feeder.Nodes.Length];

    public PowerFlowSolution Solve(PowerFlowRequest request)
    {
        var state = request.State.Span;
        Start(state, request.StartVolts.Span);
        var last = double.PositiveInfinity;
        for (var iteration = 0; iteration < Convergence.MaxIterations && !double.IsNaN(last); iteration++)
        {
            var change = Iterate(state);
            if (Convergence.IsReached(change, last, request.Tolerance))
            {
                if (request.WatchedOnly)
                {
                    CopyCore();
                }
                else
                {
                    network.NodeVolts.Of(rows, volts);
                }

                return new PowerFlowSolution(volts);
            }

            last = change;
        }

        return new PowerFlowSolution(default) { Failure = "the power flow does not converge: the feeder cannot carry this demand" };
    }

    public void Dispose()
    {
    }

    private void CopyCore()
    {
        var nodeOf = network.NodeOf;
        for (var row = 0; row < nodeOf.Length; row++)
        {
            volts[nodeOf[row]] = rows[row];
        }
    }

    [MethodImpl(Kernels.Hot)]
    private void Start(ReadOnlySpan<double> state, ReadOnlySpan<Complex> start)
    {
        if (start.IsEmpty)
        {
            InjectSources(state);
            Substitution.Solve(network.Factors, rows);
        }

        var phases = network.Feeder.LoadPhases;
        for (var phase = 0; phase < across.Length; phase++)
        {
            across[phase] = start.IsEmpty ? network.LoadRows[phase].Across(rows) : phases[phase].Port.Across(start);
        }
    }

    [MethodImpl(Kernels.Hot)]
    private void InjectSources(ReadOnlySpan<double> state)
    {
        rows.AsSpan().Clear();
        foreach (var (port, variable, perVolt) in network.SourceAmps)
        {
            var amps = variable == SourceInjection.Written ? perVolt : perVolt * state[variable];
            rows[port.From] += amps;
            rows[port.To] -= amps;
        }
    }

    /// <summary>Returns the largest relative change of a load's voltage, or NaN when the iteration has blown up.</summary>
    [MethodImpl(Kernels.Hot)]
    private double Iterate(ReadOnlySpan<double> state)
    {
        InjectSources(state);
        var (ports, vector, old) = (network.LoadRows, rows, across);
        for (var phase = 0; phase < ports.Length; phase++)
        {
            var amps = LoadCurrent.Amps(state[phase], state[ports.Length + phase], old[phase]);
            vector[ports[phase].From] -= amps;
            vector[ports[phase].To] += amps;
        }

        Substitution.Solve(network.Factors, vector);
        double largest = 0, total = 0;
        for (var phase = 0; phase < ports.Length; phase++)
        {
            var now = vector[ports[phase].From] - vector[ports[phase].To];
            var (change, size) = ((now - old[phase]).Norm, now.Norm + LoadCurrent.TinyNorm);
            if (change > largest * size)
            {
                largest = change / size;
            }

            total += change;
            old[phase] = now;
        }

        return double.IsFinite(total) ? Math.Sqrt(largest) : double.NaN;
    }
}
