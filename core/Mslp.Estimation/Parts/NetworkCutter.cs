using Mslp.Grid;
using Mslp.Networks;

namespace Mslp.Estimation.Parts;

/// <summary>Cuts parts out of one network, each at a cost that grows with its own size alone. Workers may share it.</summary>
internal sealed class NetworkCutter
{
    // Below this a line has no charging current, but only what rounding leaves of its series admittance.
    private const double LeastSiemens = 1e-9;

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
    /// All that is wired to some buses. A tie to another part becomes the shunt that it is at this end: it draws its charging current,
    /// a meter may read it, and no plugin tries to close it.
    /// </summary>
    public NetworkPart WithTies(IEnumerable<int> own)
    {
        var names = own.Select(bus => whole.Buses[bus].Name).ToHashSet();
        var isWithin = ElementsAt(names).ToLookup(element => element.Connections.All(end => names.Contains(end.Bus)));
        var ties =
            (from element in isWithin[false]
             where indices.ContainsKey(element.FullName)
             let end = element.Connections.Index().First(end => names.Contains(end.Item.Bus))
             where end.Item.Conductors.Any(conductor => conductor > 0)
             let index = indices[element.FullName]
             select (Shunt: Shunt(whole.Branches[index], end.Index), Index: index)).ToList();
        return Cut([.. isWithin[true], .. ties.Select(tie => tie.Shunt)], ties.ToDictionary(tie => tie.Shunt.FullName, tie => tie.Index));
    }

    /// <summary>What lies wholly between some buses, after the elements that supply it from elsewhere.</summary>
    public NetworkPart Within(IEnumerable<int> own, IReadOnlyCollection<NetworkElement> supplies)
    {
        var names = own.Select(bus => whole.Buses[bus].Name).ToHashSet();
        return Cut([.. supplies, .. ElementsAt(names).Where(element => element.Connections.All(end => names.Contains(end.Bus)))], []);
    }

    /// <summary>What an open line is at one of its ends, by the sequence admittances of its phases there.</summary>
    private static Reactor Shunt(Branch line, int terminal)
    {
        var end = line.Element!.Connections[terminal];
        var (first, size) = (terminal * end.Conductors.Length, 2 * end.Conductors.Length);
        int[] rows = [.. end.Conductors.Index().Where(wire => wire.Item is >= 1 and <= 3).Select(wire => first + wire.Index)];
        Complex Mean(bool isSelf) =>
            (from row in rows from column in rows where row == column == isSelf select line.AdmittanceSiemens[(row * size) + column])
            .ToList() is [_, ..] entries ? entries.Aggregate(Complex.Add) / entries.Count : 0;
        var (self, mutual) = (Mean(isSelf: true), Mean(isSelf: false));
        var at = new Connection(end.Bus, [.. end.Conductors.Where(conductor => conductor > 0)]);
        return self.Magnitude > LeastSiemens
            ? Reactor.Shunt(line.Name, at, self - mutual, self + (2 * mutual))
            : Reactor.Shunt(line.Name, at with { Open = [.. Enumerable.Range(0, at.Conductors.Length)] }, 1, 1);
    }

    private static string NameOf(Load load) => load.Element!.FullName;

    private IEnumerable<NetworkElement> ElementsAt(IEnumerable<string> names) =>
        names.SelectMany(name => elementsAt[name]).Distinct().Order().Select(index => network.Elements[index]);

    /// <param name="ties">For each shunt that stands for a tie, the tie's index.</param>
    private NetworkPart Cut(ImmutableArray<NetworkElement> elements, Dictionary<string, int> ties)
    {
        var names = elements.Select(element => element.FullName).ToHashSet();
        var own = elements.SelectMany(element => element.Connections, (_, end) => end.Bus).Where(buses.ContainsKey).ToHashSet();
        var details = own.Select(name => whole.Buses[buses[name]])
            .Select(bus => new BusDetails(bus.Name) { NominalVolts = bus.NominalVolts, Position = bus.Position, Aliases = bus.Aliases });
        var feeder = (network with
        {
            Elements = elements,
            Buses = [.. details],
            TapControls = [.. network.TapControls.Where(relay => names.Contains(relay.Transformer) && IsOwn(relay.Remote))],
            CapacitorControls = [.. network.CapacitorControls.Where(relay => names.IsSupersetOf([relay.Capacitor, relay.Branch]))],
            CutFrom = network.CutFrom ?? whole,
        }).ToFeeder();

        ImmutableArray<int> places = [.. feeder.Buses.Select(bus => buses[bus.Name])];
        return new NetworkPart(
            feeder,
            places,
            [.. feeder.Nodes.Select(node => whole.FindNode(places[node.Bus], node.Conductor)!.Value)],
            [.. feeder.Branches.Select(branch => ties.TryGetValue(branch.Name, out var tie) ? tie : indices[branch.Name])],
            [.. feeder.Loads.Select(load => indices[NameOf(load)])],
            [.. feeder.Sources.Select(source => indices.GetValueOrDefault(source.Name, -1))])
        {
            Ties = [.. ties.Keys],
        };

        bool IsOwn(Connection? remote) => remote is null || own.Contains(remote.Bus);
    }
}
