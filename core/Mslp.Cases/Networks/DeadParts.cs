namespace Mslp.Cases.Networks;

/// <summary>Warns of buses and loads that have no supply as the network is written.</summary>
internal static class DeadParts
{
    public static IEnumerable<InputFault> Of(Feeder feeder)
    {
        var buses =
            from bus in feeder.Buses
            where !bus.Nodes.IsEmpty && !bus.Nodes.Any(node => feeder.Nodes[node].IsEnergised)
            select (Subject: $"bus {Quoted.Text(bus.Name)}", Doubt: "has no path to a source, so it is dead.",
                Origin: default((string File, int? Line)?));
        var loads =
            from load in feeder.Loads.Index()
            let supplied = feeder.PhasesOf(load.Index).Count
            where supplied < load.Item.Ports.Length
            let element = load.Item.Element!
            select (element.FullName, supplied == 0 ? "is not supplied." : "has a phase that is not supplied.", element.Origin);
        return
            from same in buses.Concat(loads).GroupBy(part => part.Item2)
            let first = same.First()
            let more = same.Count() == 1 ? "" : $" The same holds for {same.Count() - 1} more."
            select new InputFault($"{first.Item1} {same.Key}{more}") { File = first.Item3?.File, Line = first.Item3?.Line };
    }
}
