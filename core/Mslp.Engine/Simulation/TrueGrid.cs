using Mslp.Engine.Simulation.Events;
using Mslp.Grid;
using Mslp.Grid.Solving;

namespace Mslp.Engine.Simulation;

/// <summary>The solved grid at one step. Its volts hold until the next is solved.</summary>
/// <param name="Feeder">The network of that step.</param>
/// <param name="State">In the layout of that network.</param>
/// <param name="Drawn">What the loads really draw, in the layout of the network without events.</param>
internal sealed record TrueState(Feeder Feeder, ReadOnlyMemory<Complex> Volts, double[] State, double[] Drawn)
{
    /// <summary>To neutral, and 0 where the supply is lost.</summary>
    public double VoltsAt(int bus, int phase) => Feeder.ToNeutral(bus, phase)?.Across(Volts.Span).Magnitude ?? 0;
}

/// <summary>Solves the real network, step after step, under whatever event holds.</summary>
/// <param name="scale">The factor on all powers.</param>
internal sealed class TrueGrid(Feeder real, ImmutableArray<int> watched, double scale) : IDisposable
{
    private const int MostHalvings = 20;

    private readonly ConstantPowerFlow usual = new(new ReducedNetwork(real, [.. watched]));
    private (SimulatedEvent Event, Feeder Feeder, ConstantPowerFlow? Flow)? changed;

    /// <param name="demand">A state of the network without events.</param>
    public TrueState Solve(double[] demand, SimulatedEvent? happening)
    {
        Multiply(real, demand, scale);
        if (happening is null)
        {
            return new(real, Carry(real, usual, demand), demand, demand);
        }

        if (!ReferenceEquals(changed?.Event, happening))
        {
            changed?.Flow?.Dispose();
            var next = happening.StopsSources ? Dark() : real.With(happening.Changes);
            changed = (happening, next, happening.StopsSources || !happening.FloatingBuses.IsEmpty ? null : Prepare(next));
        }

        var (_, feeder, flow) = changed!.Value;
        if (!happening.FloatingBuses.IsEmpty)
        {
            var broken = new BrokenNeutral(real, feeder, happening.FloatingBuses, demand);
            var state = Relay(real, broken.ConstantPowers, broken.Feeder);
            using var own = Prepare(broken.Feeder);
            var solved = Carry(broken.Feeder, own, state);
            return new(broken.Feeder, solved, state, broken.Drawn(Relay(broken.Feeder, state, real), solved.Span));
        }

        var supplied = Relay(real, demand, feeder);
        var volts = flow is null ? new Complex[feeder.Nodes.Length] : Carry(feeder, flow, supplied);
        return new(feeder, volts, supplied, Relay(feeder, supplied, real));
    }

    public void Dispose()
    {
        usual.Dispose();
        changed?.Flow?.Dispose();
    }

    /// <summary>The same powers and source offsets in another network's layout. A phase that the first lacks draws nothing.</summary>
    private static double[] Relay(Feeder from, double[] state, Feeder to)
    {
        var relaid = new double[to.State.Count];
        foreach (var (phase, at) in to.LoadPhases.Index())
        {
            var (first, count) = from.PhasesOf(at.Load);
            if (count > 0 && from.LoadPhases.IndexOf(at, first, count) is >= 0 and var known)
            {
                (relaid[phase], relaid[to.State.Kvar(phase)]) = (state[known], state[from.State.Kvar(known)]);
            }
        }

        state.AsSpan(2 * from.State.Phases).CopyTo(relaid.AsSpan(2 * to.State.Phases));
        return relaid;
    }

    private static void Multiply(Feeder feeder, double[] state, double factor)
    {
        foreach (ref var power in state.AsSpan(0, 2 * feeder.State.Phases))
        {
            power *= factor;
        }
    }

    /// <summary>A rare peak that the feeder cannot carry is halved until it can.</summary>
    private static ReadOnlyMemory<Complex> Carry(Feeder feeder, ConstantPowerFlow flow, double[] state)
    {
        for (var attempt = 0; attempt < MostHalvings; attempt++)
        {
            if (flow.Solve(new PowerFlowRequest(state) { WatchedOnly = true, Tolerance = 1e-8 }) is { Failure: null } solution)
            {
                return solution.Volts;
            }

            Multiply(feeder, state, 0.5);
        }

        throw new BadInputException("The network has no power flow even with almost no demand.");
    }

    private ConstantPowerFlow Prepare(Feeder feeder) => new(new ReducedNetwork(
        feeder, [.. watched.Concat(Enumerable.Range(real.Nodes.Length, feeder.Nodes.Length - real.Nodes.Length))]));

    private Feeder Dark() =>
        new(real.Buses, [.. real.Nodes.Select(node => node with { IsEnergised = false })], real.Branches, real.Sources, real.Loads);
}
