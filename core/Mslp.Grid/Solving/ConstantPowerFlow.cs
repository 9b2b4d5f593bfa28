using System.Runtime.CompilerServices;
using Mslp.Grid.Algebra;

namespace Mslp.Grid.Solving;

/// <summary>The fixed point of <c>V = Z (I_source - conj(S / V))</c>, found on the reduced network and expanded once.</summary>
internal sealed class ConstantPowerFlow(FactorisedNetwork network) : IPreparedPowerFlow
{
    // Convergence slows without bound towards the largest demand that a feeder can carry.
    private const int MaxIterations = 500;
    private const double BestTolerance = 1e-12;

    // Tiny impedances leave rounding noise that no number of iterations removes.
    private const double NoiseTolerance = 1e-7;

    private readonly Complex[] rows = new Complex[network.Rows + 1];
    private readonly Complex[] across = new Complex[network.LoadRows.Length];
    private readonly Complex[] volts = new Complex[network.Feeder.Nodes.Length];

    public PowerFlowSolution Solve(PowerFlowRequest request)
    {
        var state = request.State.Span;
        Start(state, request.StartVolts.Span);
        var tolerance = Math.Max(request.Tolerance, BestTolerance);
        var last = double.PositiveInfinity;
        for (var iteration = 0; iteration < MaxIterations && !double.IsNaN(last); iteration++)
        {
            var change = Iterate(state);

            // What remains of a geometric series is its last term times ratio / (1 - ratio).
            var ratio = iteration == 0 ? 0.5 : change / last;
            if (change == 0 || (ratio < 1 ? change * ratio < tolerance * (1 - ratio) && change < 30 * tolerance : change < NoiseTolerance))
            {
                if (!request.WatchedOnly)
                {
                    Substitution.Expand(network, rows);
                }

                network.ToNodes(rows, volts, request.WatchedOnly ? network.FirstCoreRow : 0);
                return new PowerFlowSolution(volts);
            }

            last = change;
        }

        return new PowerFlowSolution(default) { Failure = "the power flow does not converge: the feeder cannot carry this demand" };
    }

    public void Dispose()
    {
    }

    [MethodImpl(Kernels.Hot)]
    private void Start(ReadOnlySpan<double> state, ReadOnlySpan<Complex> start)
    {
        if (start.IsEmpty)
        {
            InjectSources(state);
            Substitution.Solve(network, rows, network.FirstCoreRow);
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
        rows.AsSpan(network.FirstCoreRow).Clear();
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

        Substitution.Solve(network, vector, network.FirstCoreRow);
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
