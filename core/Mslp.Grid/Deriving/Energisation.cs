using Mslp.Grid.Elements;
using Mslp.Networks;

namespace Mslp.Grid.Deriving;

/// <summary>Finds the nodes that a source reaches, and the neutrals that go with them. It needs no admittance, so it is quick.</summary>
internal sealed class Energisation
{
    private readonly ImmutableArray<Node> nodes;

    // Disjoint sets of the nodes that energise each other: the ends of a wire, or the coils on one core.
    private readonly int[] parent;
    private readonly Traits[] traits;

    public Energisation(ImmutableArray<Node> nodes, IEnumerable<Branch> branches)
    {
        (this.nodes, parent, traits) = (nodes, [.. Enumerable.Range(0, nodes.Length)], new Traits[nodes.Length]);
        foreach (var branch in branches.Where(branch => branch.Element!.IsInService))
        {
            Add(branch);
        }
    }

    [Flags]
    private enum Traits
    {
        None = 0,

        /// <summary>An element holds its potential, however weakly.</summary>
        Anchored = 1,
        EarthedByLine = 2,
        EarthedByRod = 4,
        AbovePhases = 8,
        Sourced = 16,
        LoadsReturn = 32,
        AtLiveBus = 64,
    }

    /// <summary>Whether each node is supplied, or is the neutral of nodes that are.</summary>
    public bool[] Supplied(ImmutableArray<Source> sources, ImmutableArray<Load> loads)
    {
        var groups = GroupTraits();
        foreach (var port in sources.SelectMany(source => source.Ports))
        {
            Mark(groups, Root(port.From), Traits.Sourced);
            Mark(groups, Root(port.To), Traits.Sourced);
        }

        bool IsSourced(int node) => node != Node.Earth && (groups[Root(node)] & Traits.Sourced) != 0;
        foreach (var port in loads.SelectMany(load => load.Ports).Where(port => IsSourced(port.From)))
        {
            Mark(groups, Root(port.To), Traits.LoadsReturn);
        }

        var (liveBuses, supplied) = (new HashSet<int>(), new bool[nodes.Length]);
        for (var node = 0; node < nodes.Length; node++)
        {
            _ = IsSourced(node) && liveBuses.Add(nodes[node].Bus);
        }

        for (var node = 0; node < nodes.Length; node++)
        {
            Mark(groups, Root(node), !IsSourced(node) && liveBuses.Contains(nodes[node].Bus) ? Traits.AtLiveBus : Traits.None);
        }

        for (var node = 0; node < nodes.Length; node++)
        {
            supplied[node] = IsSourced(node) || IsLiveNeutral(groups[Root(node)]);
        }

        return supplied;
    }

    /// <summary>
    /// The supplied nodes, and those that get a voltage from them all the same: by induction along a line, or back through a load.
    /// A conductor with nothing to hold its potential has none to find.
    /// </summary>
    /// <param name="couplings">Pairs of nodes with an admittance between them.</param>
    public bool[] WithInduced(IEnumerable<Port> couplings, ImmutableArray<Load> loads)
    {
        var (coupled, groups) = (new Energisation(nodes, []), GroupTraits());
        var loadPorts = loads.SelectMany(load => load.Ports).ToList();
        foreach (var port in couplings.Concat(loadPorts))
        {
            coupled.Join(port.From, port.To);
        }

        foreach (var port in loadPorts)
        {
            Mark(groups, Root(port.From), Traits.Anchored);
            Mark(groups, Root(port.To), Traits.Anchored);
        }

        var all = Enumerable.Range(0, nodes.Length);
        var reached = all.Where(node => nodes[node].IsEnergised).Select(coupled.Root).ToHashSet();
        return
        [
            .. all.Select(node =>
                nodes[node].IsEnergised || (reached.Contains(coupled.Root(node)) && (groups[Root(node)] & Traits.Anchored) != 0)),
        ];
    }

    /// <summary>
    /// A neutral is wired to earth or numbered above the phases; an unfed phase is neither, though a load or a shunt reactor may hang
    /// on it. A two-wire service may number its neutral 2: loads return to it, and a rod earths it.
    /// </summary>
    private static bool IsLiveNeutral(Traits group) => group.HasFlag(Traits.AtLiveBus)
        && (group.HasFlag(Traits.EarthedByLine)
            || (group.HasFlag(Traits.AbovePhases) && (group & (Traits.Anchored | Traits.LoadsReturn)) != 0)
            || group.HasFlag(Traits.EarthedByRod | Traits.LoadsReturn));

    private static void Mark(Traits[] marks, int node, Traits trait)
    {
        if (node != Node.Earth)
        {
            marks[node] |= trait;
        }
    }

    private Traits[] GroupTraits()
    {
        var groups = new Traits[nodes.Length];
        for (var node = 0; node < nodes.Length; node++)
        {
            groups[Root(node)] |= traits[node] | (nodes[node].Conductor > 3 ? Traits.AbovePhases : Traits.None);
        }

        return groups;
    }

    private void Add(Branch branch)
    {
        switch (branch.Element)
        {
            case Line line:
                AddWires(
                    branch, line.From, line.To, Traits.Anchored | Traits.EarthedByLine, line.LengthMetres > 0 ? line.Type.SiemensPerKm : []);
                break;
            case Reactor { To: { } to } reactor:
                AddWires(branch, reactor.From, to, Traits.Anchored | (reactor.Phases == 1 ? Traits.EarthedByRod : Traits.None), []);
                break;
            case Capacitor { To: { } to } bank when bank.Steps.Any(step => step.IsOn):
                AddWires(branch, bank.From, to, Traits.Anchored, []);
                break;
            case Transformer { Sequences: not null }:
                JoinAll(Anchor(branch));
                break;
            case Transformer bank:
                AddCoils(bank, Anchor(branch));
                break;
            case { Connections.Length: 1 }:
                Anchor(branch);
                break;
        }
    }

    /// <param name="earthed">What a wire makes of a node that it joins to earth.</param>
    private void AddWires(Branch branch, Connection from, Connection to, Traits earthed, ImmutableArray<Complex> shunt)
    {
        var (near, far) = (branch.Terminals[0].Nodes, branch.Terminals[1].Nodes);
        for (var wire = 0; wire < near.Length; wire++)
        {
            var (isNearClosed, isFarClosed) = (!from.Open.Contains(wire), !to.Open.Contains(wire));
            var trait = (!shunt.IsEmpty && shunt[wire * (near.Length + 1)] != 0 ? Traits.Anchored : Traits.None)
                | (isNearClosed && isFarClosed && (near[wire] == Node.Earth || far[wire] == Node.Earth) ? earthed : Traits.None);
            Mark(traits, isNearClosed ? near[wire] : Node.Earth, trait);
            Mark(traits, isFarClosed ? far[wire] : Node.Earth, trait);
            Join(isNearClosed ? near[wire] : Node.Earth, isFarClosed ? far[wire] : Node.Earth);
        }
    }

    /// <summary>Marks the closed conductors, and returns every conductor's node, with earth in place of the open ones.</summary>
    private int[] Anchor(Branch branch)
    {
        int[] closed =
        [
            .. branch.Terminals.Zip(branch.Element!.Connections)
                .SelectMany(end => end.First.Nodes.Select((node, index) => end.Second.Open.Contains(index) ? Node.Earth : node)),
        ];
        Array.ForEach(closed, node => Mark(traits, node, Traits.Anchored));
        return closed;
    }

    private void AddCoils(Transformer bank, int[] closed)
    {
        for (var phase = 0; phase < bank.Phases; phase++)
        {
            var core = Node.Earth;
            foreach (var (index, winding) in bank.Windings.Index())
            {
                // A star point that is a neutral carries no supply to the other phases.
                var (start, end) = bank.Coil(index, phase);
                var other = winding.IsDelta || winding.At.Conductors[^1] <= 3 ? closed[end] : Node.Earth;
                foreach (var node in (ReadOnlySpan<int>)[closed[start], other])
                {
                    core = core == Node.Earth ? node : core;
                    Join(core, node);
                }
            }
        }
    }

    private void JoinAll(int[] all)
    {
        var first = all.FirstOrDefault(node => node != Node.Earth, Node.Earth);
        Array.ForEach(all, node => Join(first, node));
    }

    private void Join(int one, int other)
    {
        if (one != Node.Earth && other != Node.Earth)
        {
            parent[Root(other)] = Root(one);
        }
    }

    private int Root(int node)
    {
        while (node != Node.Earth && parent[node] != node)
        {
            node = parent[node] = parent[parent[node]];
        }

        return node;
    }
}
