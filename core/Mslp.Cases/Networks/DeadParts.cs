namespace Mslp.Cases.Networks;

/// <summary>Warns of buses and loads that have no supply as the network is written.</summary>
internal static class DeadParts
{
    public static IEnumerable<InputFault> Of(Feeder feeder)
    {
        var buses =
            from bus in feeder.Buses
            where !bus.Nodes.IsEmpty && !bus.Nodes.Any(node => feeder.Nodes[node].IsEnergised)
            select new NetworkDoubt($"bus {Quoted.Text(bus.Name)}", "has no path to a source, so it is dead.", null);
        var loads =
            from load in feeder.Loads.Index()
            let supplied = feeder.PhasesOf(load.Index).Count
            where supplied < load.Item.Ports.Length
            let element = load.Item.Element!
            select new NetworkDoubt(
                element.FullName, supplied == 0 ? "is not supplied." : "has a phase that is not supplied.", element.Origin);
        return NetworkDoubt.Summarise(buses.Concat(loads));
    }
}
