using Mslp.Networks;

namespace Mslp.Estimation.Parts;

/// <summary>The whole network with each part as it was solved: calibrated, corrected and switched.</summary>
internal sealed class MergedFeeder
{
    private readonly ImmutableArray<(NetworkPart Part, Feeder Solved)> parts;

    public MergedFeeder(Feeder whole, ImmutableArray<(NetworkPart Part, Feeder Solved)> parts)
    {
        this.parts = parts;
        var (nodes, branches, loads) = (whole.Nodes.ToArray(), whole.Branches.ToArray(), whole.Loads.ToList());
        var places = new List<List<int>>();
        foreach (var (part, solved) in parts)
        {
            CopyNodes(part, solved, nodes);
            CopyBranches(part, solved, branches);
            places.Add(CopyLoads(part, solved, loads));
        }

        Feeder = parts.All(one => ReferenceEquals(one.Solved, one.Part.Feeder)) ? whole
            : new Feeder(whole.Buses, [.. nodes], [.. branches], whole.Sources, [.. loads])
            {
                Name = whole.Name,
                Description = Described(whole, branches, loads),
            };
        States = [.. parts.Zip(places, (one, own) => StatePlaces(one.Part, one.Solved, own))];
    }

    public Feeder Feeder { get; }

    /// <summary>For each part, where each number of its state lies in the whole's.</summary>
    public ImmutableArray<ImmutableArray<int>> States { get; }

    public bool IsOf(ImmutableArray<(NetworkPart Part, Feeder Solved)> others) => others.Length == parts.Length
        && parts.Zip(others).All(pair => ReferenceEquals(pair.First.Part, pair.Second.Part) && pair.First.Solved == pair.Second.Solved);

    private static void CopyNodes(NetworkPart part, Feeder solved, Node[] nodes)
    {
        foreach (var (own, node) in part.Nodes.Index())
        {
            nodes[node] = nodes[node] with { IsEnergised = solved.Nodes[own].IsEnergised };
        }
    }

    /// <summary>A tie stays as it is written.</summary>
    private static void CopyBranches(NetworkPart part, Feeder solved, Branch[] branches)
    {
        foreach (var (own, branch) in solved.Branches.Index())
        {
            if (!ReferenceEquals(branch, part.Feeder.Branches[own]) && !part.IsTie(own))
            {
                var ends = branches[part.Branches[own]].Terminals
                    .Zip(branch.Terminals, (end, now) => end with { RatedAmps = now.RatedAmps });
                branches[part.Branches[own]] = branch with { Terminals = [.. ends] };
            }
        }
    }

    /// <summary>Returns the place of each of the part's loads. Those that an audit has added go last.</summary>
    private static List<int> CopyLoads(NetworkPart part, Feeder solved, List<Load> loads)
    {
        int NodeOf(int own) => own == Node.Earth ? own : part.Nodes[own];
        var places = part.Loads.ToList();
        foreach (var (own, load) in solved.Loads.Index())
        {
            if (own >= part.Loads.Length)
            {
                places.Add(loads.Count);
                loads.Add(load);
            }
            else if (ReferenceEquals(load, part.Feeder.Loads[own]))
            {
                continue;
            }

            loads[places[own]] = load with
            {
                Bus = part.Buses[load.Bus],
                Ports = [.. load.Ports.Select(port => new Port(NodeOf(port.From), NodeOf(port.To)))],
            };
        }

        return places;
    }

    private static NetworkDescription Described(Feeder whole, Branch[] branches, List<Load> loads)
    {
        var pairs = whole.Branches.Zip(branches, (old, now) => (Old: old.Element!, Now: now.Element!))
            .Concat(whole.Loads.Zip(loads, (old, now) => (Old: (NetworkElement)old.Element!, Now: (NetworkElement)now.Element!)));
        var changed = pairs.Where(pair => !ReferenceEquals(pair.Old, pair.Now)).ToDictionary(pair => pair.Old.FullName, pair => pair.Now);
        var network = whole.Description!;
        return changed.Count == 0 && loads.Count == whole.Loads.Length ? network : network with
        {
            Elements =
            [
                .. network.Elements.Select(element => changed.GetValueOrDefault(element.FullName, element)),
                .. loads.Skip(whole.Loads.Length).Select(load => load.Element!),
            ],
        };
    }

    private ImmutableArray<int> StatePlaces(NetworkPart part, Feeder solved, List<int> loads)
    {
        var layout = Feeder.State;
        var phases = loads.SelectMany((load, own) => Enumerable.Range(Feeder.PhasesOf(load).First, solved.PhasesOf(own).Count)).ToList();
        var offsets = part.Sources.SelectMany(source => Enumerable.Range(layout.SourceVolts(source, 0), 3));
        return [.. phases, .. phases.Select(layout.Kvar), .. offsets];
    }
}
