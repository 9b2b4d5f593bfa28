namespace Mslp.Cases.Networks;

/// <summary>Warns of buses and loads that have no supply as the network is written.</summary>
internal static class DeadParts
{
    public static IEnumerable<InputFault> Of(Feeder feeder)
    {
        var buses =
            from bus in feeder.Buses
            where !bus.Nodes.IsEmpty && !bus.Nodes.Any(node => feeder.Nodes[node].IsEnergised)
            select new Doubted($"bus {Quoted.Text(bus.Name)}", "has no path to a source, so it is dead.", null);
        var loads =
            from load in feeder.Loads.Index()
            let supplied = feeder.PhasesOf(load.Index).Count
            where supplied < load.Item.Ports.Length
            let element = load.Item.Element!
            select new Doubted(element.FullName, supplied == 0 ? "is not supplied." : "has a phase that is not supplied.", element.Origin);
        return
            from same in buses.Concat(loads).GroupBy(part => part.Doubt)
            let first = same.First()
            let more = same.Count() == 1 ? "" : $" The same holds for {same.Count() - 1} more."
            select new InputFault($"{first.Name} {same.Key}{more}") { File = first.Origin?.File, Line = first.Origin?.Line };
    }

    private sealed record Doubted(string Name, string Doubt, (string File, int? Line)? Origin);
}
