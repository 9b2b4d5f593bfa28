using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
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
            network.Substitution.Solve(rows);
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
    private unsafe double Iterate(ReadOnlySpan<double> state)
    {
        InjectSources(state);
        nint count = across.Length, earth = rows.Length - 1;
        fixed (Port* ports = network.LoadRows)
        fixed (Complex* vector = rows, previous = across)
        fixed (double* kw = state[..(2 * across.Length)])
        {
            Vector128<double>* x = (Vector128<double>*)vector, old = (Vector128<double>*)previous;
            for (nint phase = 0; phase < count; phase++)
            {
                var perKw = old[phase] * (1e3 / (previous[phase].Norm + LoadCurrent.TinyNorm));
                var amps = (perKw * kw[phase]) - (Substitution.TimesJ(perKw) * kw[count + phase]);
                x[ports[phase].From] -= amps;
                if (ports[phase].To != earth)
                {
                    x[ports[phase].To] += amps;
                }
            }

            network.Substitution.Solve(rows);
            double largest = 0, total = 0;
            for (nint phase = 0; phase < count; phase++)
            {
                var now = x[ports[phase].From] - x[ports[phase].To];
                var moved = now - old[phase];
                var (change, size) = (Vector128.Sum(moved * moved), Vector128.Sum(now * now) + LoadCurrent.TinyNorm);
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
}
