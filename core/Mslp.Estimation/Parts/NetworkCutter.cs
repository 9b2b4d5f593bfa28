using Mslp.Grid;
using Mslp.Networks;

namespace Mslp.Estimation.Parts;

/// <summary>Cuts parts out of one network, each at a cost that grows with its own size alone. Workers may share it.</summary>
internal sealed class NetworkCutter
{
    private readonly Feeder whole;
    private readonly NetworkDescription network;
    private readonly ILookup<string, int> elementsAt;
    private readonly Dictionary<string, int> buses;
    private readonly Dictionary<string, int> indices;

    public NetworkCutter(Feeder whole)
    {
        (this.whole, network) = (whole, whole.Description ?? throw new ArgumentException("It needs a description.", nameof(whole)));
        elementsAt = network.Elements.Index().SelectMany(element => element.Item.Connections, (element, end) => (end.Bus, element.Index))
            .ToLookup(at => at.Bus, at => at.Index);
        buses = whole.Buses.Index().ToDictionary(bus => bus.Item.Name, bus => bus.Index);
        IEnumerable<string>[] lists =
            [whole.Branches.Select(branch => branch.Name), whole.Loads.Select(NameOf), whole.Sources.Select(source => source.Name)];
        indices = lists.SelectMany(names => names.Index()).ToDictionary(name => name.Item, name => name.Index);
    }

    /// <summary>
    /// All that is wired to some buses. A tie keeps its far bus, which is dead there, so that a cable which is open at one end still
    /// draws its charging current and a meter may still read it.
    /// </summary>
    public NetworkPart WithTies(IEnumerable<int> own)
    {
        var names = own.Select(bus => whole.Buses[bus].Name).ToHashSet();
        return Cut(names, ElementsAt(names).Select(element =>
            element.IsInService || !indices.ContainsKey(element.FullName) || element.Connections.All(end => names.Contains(end.Bus))
                ? element
                : element.WithConnections([.. element.Connections.Select(Opened)]) with { IsInService = true }));

        static Connection Opened(Connection end) => end with { Open = [.. Enumerable.Range(0, end.Conductors.Length)] };
    }

    /// <summary>What lies wholly between some buses, after the elements that supply it from elsewhere.</summary>
    public NetworkPart Within(IEnumerable<int> own, IReadOnlyCollection<NetworkElement> supplies)
    {
        var names = own.Select(bus => whole.Buses[bus].Name).ToHashSet();
        List<NetworkElement> elements =
            [.. supplies, .. ElementsAt(names).Where(element => element.Connections.All(end => names.Contains(end.Bus)))];
        names.UnionWith(supplies.SelectMany(supply => supply.Connections, (_, end) => end.Bus));
        return Cut(names, elements);
    }

    private static string NameOf(Load load) => load.Element!.FullName;

    private IEnumerable<NetworkElement> ElementsAt(IEnumerable<string> names) =>
        names.SelectMany(name => elementsAt[name]).Distinct().Order().Select(index => network.Elements[index]);

    private NetworkPart Cut(HashSet<string> own, IEnumerable<NetworkElement> kept)
    {
        ImmutableArray<NetworkElement> elements = [.. kept];
        var names = elements.Select(element => element.FullName).ToHashSet();
        var details =
            from name in elements.SelectMany(element => element.Connections, (_, end) => end.Bus).Distinct()
            where buses.ContainsKey(name)
            let bus = whole.Buses[buses[name]]
            select new BusDetails(name) { NominalVolts = bus.NominalVolts, Position = bus.Position, Aliases = bus.Aliases };
        var feeder = (network with
        {
            Elements = elements,
            Buses = [.. details],
            TapControls = [.. network.TapControls.Where(relay => names.Contains(relay.Transformer) && IsOwn(relay.Remote))],
            CapacitorControls = [.. network.CapacitorControls.Where(relay => names.Contains(relay.Capacitor) && names.Contains(relay.Branch))],
            CutFrom = network.CutFrom ?? whole,
        }).ToFeeder();

        ImmutableArray<int> busIndices = [.. feeder.Buses.Select(bus => own.Contains(bus.Name) ? buses[bus.Name] : -1)];
        return new NetworkPart(
            feeder,
            busIndices,
            [.. feeder.Nodes.Select(node => busIndices[node.Bus] is >= 0 and var bus ? whole.FindNode(bus, node.Conductor) ?? -1 : -1)],
            [.. feeder.Branches.Select(branch => indices.GetValueOrDefault(branch.Name, -1))],
            [.. feeder.Loads.Select(load => indices[NameOf(load)])],
            [.. feeder.Sources.Select(source => indices.GetValueOrDefault(source.Name, -1))]);

        bool IsOwn(Connection? remote) => remote is null || own.Contains(remote.Bus);
    }
}
