using Mslp.Plugins.Cim.Equipment;
using Mslp.Plugins.Cim.Rdf;

namespace Mslp.Plugins.Cim.Topology;

/// <summary>Which equipment is at which node.</summary>
internal sealed class Wiring
{
    private readonly OrderedDictionary<CimObject, List<CimTerminal>> terminals = [];
    private readonly Dictionary<CimObject, CimTerminal> bySource = [];
    private readonly OrderedDictionary<CimObject, CimNode> nodes = [];

    // The connectivity node that stands for a topological one.
    private readonly Dictionary<CimObject, CimObject> members = [];

    public Wiring(CimModel model, Messages messages)
    {
        var all = model.OfClass("Terminal").ToList();
        if (!all.Exists(terminal => terminal.Text("ConductingEquipment") is not null))
        {
            throw new BadInputException(
                "it has no equipment with terminals. Give the whole model, with its EQ file, as a folder or a zip.");
        }

        if (!all.Exists(terminal => (terminal.Text("ConnectivityNode") ?? terminal.Text("TopologicalNode")) is not null))
        {
            throw new BadInputException("none of its terminals has a node. Give the whole model, with its TP file, as a folder or a zip.");
        }

        AddBoundary(model, all, messages);
        foreach (var terminal in model.Has("TopologicalNode") ? all : [])
        {
            if (terminal.Known("ConnectivityNode") is { } node && TopologicalOf(node, terminal) is { } topological
                && !(members.TryGetValue(topological, out var known) && string.CompareOrdinal(known.Id, node.Id) <= 0))
            {
                members[topological] = node;
            }
        }

        messages.Each(all, terminal => Add(terminal, messages));
        messages.ThrowIfFaulty();
        if (nodes.Count > CimLimits.Buses)
        {
            throw new BadInputException($"it has more than {CimLimits.Buses} nodes, which is the limit.");
        }

        foreach (var (equipment, ends) in terminals.Where(at => at.Value.Count > 1).ToList())
        {
            terminals[equipment] = [.. ends.OrderBy(end => end.Source.Number("sequenceNumber"))];
        }

        foreach (var (source, name) in Names.Unique(nodes.Keys, messages))
        {
            nodes[source].Name = name;
        }
    }

    public IEnumerable<CimObject> Equipment => terminals.Keys;

    public IEnumerable<CimNode> Nodes => nodes.Values;

    public IReadOnlyList<CimTerminal> Of(CimObject equipment) => terminals.GetValueOrDefault(equipment) ?? [];

    public CimTerminal? Find(CimObject? terminal) => terminal is null ? null : bySource.GetValueOrDefault(terminal);

    public CimTerminal Only(CimObject equipment) => Of(equipment) is [var only] ? only : throw WrongCount(equipment, 1);

    public (CimTerminal Near, CimTerminal Far) Both(CimObject equipment) =>
        Of(equipment) is [var near, var far] ? (near, far) : throw WrongCount(equipment, 2);

    /// <summary>A topological node's names lead to one of its connectivity nodes, unless a bus has that name itself.</summary>
    public IEnumerable<BusDetails> Details(Func<CimNode, BusDetails> details)
    {
        var taken = Nodes.Select(node => node.Name).ToHashSet(StringComparer.Ordinal);
        return
            from node in Nodes
            let shared = node.Topological is { } whole && members.GetValueOrDefault(whole) == node.Source
                ? Names.Aliases(whole, node.Name) : []
            select details(
                node) with
            { Aliases = [.. Names.Aliases(node.Source, node.Name).Union(shared.Where(alias => !taken.Contains(alias)))] };
    }

    /// <summary>
    /// A node that no file defines, where an equivalent meets other equipment, is one of a boundary that was left behind.
    /// </summary>
    private static void AddBoundary(CimModel model, List<CimObject> terminals, Messages messages)
    {
        foreach (var kind in model.Has("EquivalentInjection") ? (string[])["ConnectivityNode", "TopologicalNode"] : [])
        {
            foreach (var node in terminals.Where(end => end.Known(kind) is null).GroupBy(end => end.Text(kind)))
            {
                if (node.Key is not null && node.Count() > 1
                    && node.FirstOrDefault(end => end.Known("ConductingEquipment")?.Class == "EquivalentInjection") is { } end)
                {
                    model.Add(
                        node.Key, kind, isDefinition: true, end.Place, [new("boundaryPoint", "true", end.Place.File, end.Place.Line)]);
                    messages.Warn(end, "no file defines its node, which is taken as a boundary's and goes by its id.");
                }
            }
        }
    }

    private static CimObject? TopologicalOf(CimObject node, CimObject terminal) =>
        node.Known("TopologicalNode") ?? terminal.Known("TopologicalNode");

    private BadInputException WrongCount(CimObject equipment, int count) =>
        equipment.Fault($"it has {Of(equipment).Count} terminal(s), and needs {count}.");

    private void Add(CimObject terminal, Messages messages)
    {
        var equipment = terminal.Link("ConductingEquipment")
            ?? throw terminal.Fault("it has no ConductingEquipment. Is an EQ file missing?");
        var isConnected = terminal.Flag("connected") ?? true;
        var source = terminal.Text("ConnectivityNode") is not null
            && (terminal.Known("ConnectivityNode") ?? terminal.Known("TopologicalNode")) is null
            ? terminal.Link("ConnectivityNode")
            : terminal.Known("ConnectivityNode")
                ?? (terminal.Link("TopologicalNode") is { } group ? members.GetValueOrDefault(group, group) : null);
        if (source is null && equipment.RoleOf() == Role.Passive)
        {
            return;
        }

        if (source is null)
        {
            messages.Warn(terminal, "it has no node, so that end of its equipment is left open.");
            (source, isConnected) = (terminal, false);
        }
        else if (source.Class is not ("ConnectivityNode" or "TopologicalNode"))
        {
            throw terminal.Fault($"its node is {source.Title}, which is no node.");
        }

        if (!nodes.TryGetValue(source, out var node))
        {
            nodes.Add(source, node = new CimNode(source));
        }

        node.Topological ??= source.Class == "TopologicalNode" ? source : TopologicalOf(source, terminal);
        var end = bySource[terminal] = new CimTerminal(terminal, equipment, node, isConnected);
        node.Terminals.Add(end);
        _ = terminals.TryAdd(equipment, []);
        terminals[equipment].Add(end);
    }
}
