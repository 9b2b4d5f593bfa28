using Mslp.Networks;

namespace Mslp.Grid.Controls;

/// <summary>What a control wants to do, and after how long.</summary>
internal sealed record ControlAction(double DelaySeconds, NetworkElement Changed);

/// <summary>A power flow in which taps and capacitors follow their controls, as in the static mode of OpenDSS.</summary>
internal static class ControlLoop
{
    private const int MostRounds = 100;

    /// <summary>Solves, lets the quickest of the controls that want to act do so, and solves again until none does.</summary>
    /// <returns>The network in which the controls came to rest, and its solution.</returns>
    public static (Feeder Feeder, PowerFlowSolution Solution) Solve(Feeder feeder, Func<Feeder, PowerFlowSolution> solve)
    {
        for (var round = 0; round < MostRounds; round++)
        {
            var (network, solution) = (feeder.Description!, solve(feeder));
            var actions = solution.Failure is not null || solution.Volts.Length != feeder.Nodes.Length ? [] : network.TapControls
                .Select(control => TapRelay.Sample(control, feeder, solution.Volts.Span))
                .Concat(network.CapacitorControls.Select(control => CapacitorRelay.Sample(control, feeder, solution.Volts.Span)))
                .OfType<ControlAction>().ToList();
            if (actions.Count == 0)
            {
                return (feeder, solution);
            }

            var soonest = actions.Min(action => action.DelaySeconds);
            var changed = actions.Where(action => action.DelaySeconds == soonest).ToLookup(action => action.Changed.FullName);
            var elements = network.Elements.Select(element => changed[element.FullName].LastOrDefault()?.Changed ?? element);
            feeder = (network with { Elements = [.. elements] }).ToFeeder().WithInducedVoltages();
        }

        return (feeder, new PowerFlowSolution(default) { Failure = $"the controls are still switching after {MostRounds} rounds" });
    }

    /// <summary>The voltage of each conductor of a branch, and the current that enters it.</summary>
    public static (Complex[] Volts, Complex[] Amps) At(Branch branch, ReadOnlySpan<Complex> nodeVolts)
    {
        var count = BranchFlows.ConductorCount(branch);
        var (volts, amps) = (new Complex[count], new Complex[count]);
        BranchFlows.Currents(branch, nodeVolts, volts, amps);
        return (volts, amps);
    }
}
