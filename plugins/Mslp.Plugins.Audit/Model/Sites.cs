using Mslp.Grid;
using Mslp.Networks;

namespace Mslp.Plugins.Audit.Model;

/// <summary>Where a load is connected.</summary>
/// <param name="Site">Index into <see cref="Sites.Buses"/>, or -1 for another feeder.</param>
/// <param name="Phase">1 to 3, or 0 for all three in equal parts.</param>
internal readonly record struct Place(int Site, int Phase)
{
    public static Place Elsewhere => new(-1, 0);

    public bool IsElsewhere => Site < 0;

    /// <summary>The first of its slots. A slot is one phase of one site, at <c>3 * site + phase - 1</c>.</summary>
    public int FirstSlot => (3 * Site) + Math.Max(Phase - 1, 0);

    public int SlotCount => IsElsewhere ? 0 : Phase == 0 ? 3 : 1;
}

/// <summary>The buses at which the audit looks for loads: the measurements cannot tell the others from their neighbours.</summary>
internal sealed class Sites
{
    private const double SpacingMetres = 30;

    private readonly Feeder feeder;
    private readonly int[] siteOf;
    private readonly int[] joints;

    /// <param name="isFine">Whether to add the ends of unloaded spurs, changes of cable type, and points along long runs.</param>
    public Sites(Feeder feeder, Metering metering, bool isFine)
    {
        this.feeder = feeder;
        var (links, isSite) = (new int[feeder.Buses.Length], new bool[feeder.Buses.Length]);
        foreach (var branch in feeder.Branches)
        {
            foreach (var end in branch.Terminals)
            {
                links[end.Bus]++;
                isSite[end.Bus] |= branch.Kind == BranchKind.Transformer;
            }
        }

        foreach (var bus in feeder.Loads.Select(load => load.Bus).Concat(metering.Meters.Select(meter => meter.Bus))
            .Concat(feeder.Sources.Select(source => source.Bus)))
        {
            isSite[bus] = true;
        }

        string? TypeOf((int Bus, int Branch) link) => (feeder.Branches[link.Branch].Element as Line)?.Type.Name;
        var (graph, sinceSite) = (new FeederGraph(feeder), new double[links.Length]);
        joints = [.. Enumerable.Range(0, links.Length)];
        foreach (var bus in graph.Outward)
        {
            var parent = graph.ParentBus[bus];
            var metres = parent < 0 ? 0 : sinceSite[parent] + graph.DistanceMetres[bus] - graph.DistanceMetres[parent];
            isSite[bus] |= isFine
                && (links[bus] == 1 || metres > SpacingMetres || graph.LinksOf(bus).Select(TypeOf).Distinct().Count() > 1);
            var isService = parent >= 0 && !HasAllPhases(bus) && feeder.Branches[graph.ParentBranch[bus]].Kind != BranchKind.Transformer;
            joints[bus] = isService && HasAllPhases(joints[parent]) ? joints[parent] : bus;
            isSite[joints[bus]] |= joints[bus] != bus;
            sinceSite[bus] = isSite[bus] || links[bus] > 2 ? 0 : metres;
        }

        Buses = [.. Enumerable.Range(0, links.Length).Where(bus => isSite[bus] || links[bus] > 2)];
        siteOf = new int[links.Length];
        Array.Fill(siteOf, -1);
        for (var site = 0; site < Buses.Length; site++)
        {
            siteOf[Buses[site]] = site;
        }

        var loaded = feeder.Loads.Select(load => load.Bus).ToHashSet();
        IsLikely = Array.ConvertAll(Buses, bus => links[bus] == 1 || loaded.Contains(bus));
    }

    public int[] Buses { get; }

    /// <summary>Whether a site has a load or ends a spur, as a home's bus mostly does.</summary>
    public bool[] IsLikely { get; }

    public int Slots => 3 * Buses.Length;

    /// <summary>-1 for a bus that is no site.</summary>
    public int Of(int bus) => siteOf[bus];

    /// <summary>Where the service of a bus that lacks a phase leaves the three-phase cable; for any other bus, its own site.</summary>
    public int JointOf(int bus) => siteOf[joints[bus]];

    public string NameOf(int site) => feeder.Buses[Buses[site]].Name;

    /// <summary>The port from a phase of a bus to its neutral, live or not; null where the bus lacks the phase.</summary>
    public Port? PortOf(int bus, int phase) =>
        feeder.FindNode(bus, phase) is { } node ? new Port(node, feeder.FindNode(bus, 4) ?? Node.Earth) : null;

    /// <summary>Null for a load that is neither on one phase nor on all three, to neutral.</summary>
    public Place? PlaceOf(Load load)
    {
        int[] phases = [.. Enumerable.Range(1, 3).Where(phase => PortOf(load.Bus, phase) is { } port && load.Ports.Contains(port))];
        return phases.Length != load.Ports.Length || phases.Length is 0 or 2
            ? null
            : new Place(siteOf[load.Bus], phases.Length == 1 ? phases[0] : 0);
    }

    private bool HasAllPhases(int bus) => Enumerable.Range(1, 3).All(phase => feeder.FindNode(bus, phase) is not null);
}
