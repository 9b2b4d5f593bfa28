namespace Mslp.Plugins.Audit.Model;

/// <summary>Taps that a control moves. Their past is unknown, so the voltages behind them are free by phase.</summary>
internal static class Regulators
{
    private const double TapSpread = 0.03;

    public static bool IsControlled(Feeder feeder, Branch branch) =>
        feeder.Description?.TapControls.Any(control => control.Transformer == branch.Name) == true;

    public static void AddCauses(Replay replay, Causes causes)
    {
        var feeder = replay.Network.Switched;
        foreach (var branch in feeder.Branches.Where(branch => branch.Kind == BranchKind.Transformer && IsControlled(feeder, branch)))
        {
            // Units of a bank lie side by side, so what is behind them is told by their far bus and not by one of them alone.
            var graph = replay.Network.Graph;
            var far = branch.Terminals.MaxBy(end => branch.Terminals.Any(other => other.Bus == graph.ParentBus[end.Bus]))!;
            bool IsBehind(int bus) => bus >= 0 && (bus == far.Bus || IsBehind(graph.ParentBus[bus]));
            foreach (var phase in far.Nodes.Where(node => node != Node.Earth).Select(node => feeder.Nodes[node].Conductor)
                .Where(phase => phase <= 3))
            {
                causes.AddPattern([.. replay.Signals.Select((signal, row) =>
                    IsBehind(replay.BusOf(row)) ? TapSpread * replay.SizeOf(row) * Share(signal.Channel, phase) : 0)]);
            }
        }
    }

    /// <summary>The share of a voltage channel that one phase makes up.</summary>
    public static double Share(Channel channel, int phase) => channel.Quantity switch
    {
        Quantity.Volts => channel.Phase == phase ? 1 : 0,
        Quantity.LineVolts => channel.Phase == phase || (channel.Phase % 3) + 1 == phase ? 0.5 : 0,
        _ => 0,
    };
}
