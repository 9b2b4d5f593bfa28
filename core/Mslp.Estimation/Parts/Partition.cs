using System.Collections.Concurrent;
using Mslp.Grid;
using Mslp.Networks;
using NodaTime;

namespace Mslp.Estimation.Parts;

/// <summary>A line or a switch that is open, as the network is written, between two of its parts.</summary>
internal sealed record Tie(int Branch, int Near, int Far);

/// <summary>
/// The parts of a network between which no current can pass. Each has a source of its own, so none tells anything of another. Feeders
/// under one source share its voltage and are one part. Workers may share it.
/// </summary>
internal sealed class Partition
{
    private readonly ILookup<int, int> buses;
    private readonly Lazy<NetworkCutter> cutter;
    private readonly ConcurrentDictionary<string, Lazy<NetworkPart>> cuts = [];

    public Partition(Feeder whole)
    {
        (Whole, cutter) = (whole, new(() => new(whole)));
        OfBus = whole.Sources.Length > 1 && whole.Description is not null ? Label(whole) : [];
        Count = OfBus.DefaultIfEmpty().Max() + 1;
        buses = Enumerable.Range(0, OfBus.Length).ToLookup(bus => OfBus[bus]);
        Ties = Count == 1 ? [] :
        [
            .. from branch in whole.Branches.Index()
               let near = OfBus[branch.Item.Terminals[0].Bus]
               from far in branch.Item.Terminals.Select(end => OfBus[end.Bus]).Distinct()
               where far != near
               select new Tie(branch.Index, near, far),
        ];
    }

    public Feeder Whole { get; }

    public int Count { get; }

    public ImmutableArray<Tie> Ties { get; }

    /// <summary>Each bus's part. It may be empty where there is only one.</summary>
    public ImmutableArray<int> OfBus { get; }

    /// <summary>Some parts as one feeder. The same parts give the same object.</summary>
    public NetworkPart Cut(IEnumerable<int> parts)
    {
        int[] sorted = [.. parts.Order()];
        return cuts.GetOrAdd(string.Join(' ', sorted), _ => new(() => cutter.Value.WithTies(sorted.SelectMany(part => buses[part])))).Value;
    }

    /// <summary>
    /// The parts in groups, joined by each tie that was told closed at a step, earlier on its day, or in the past that the day learns
    /// from. Later rows change nothing.
    /// </summary>
    public ImmutableArray<ImmutableArray<int>> Groups(ImmutableArray<Switching> rows, Instant midnight, Instant step)
    {
        var (closed, since) = (new HashSet<string>(), midnight - Duration.FromDays((7 * FittedDay.LookBackWeeks) + 1));
        foreach (var (time, change) in rows.TakeWhile(row => row.Time <= step))
        {
            _ = change switch
            {
                SetOpen { IsOpen: false } => closed.Add(change.Element),
                SetOpen { Conductor: null } when time <= since => closed.Remove(change.Element),
                _ => false,
            };
        }

        return Joined(tie => closed.Contains(Whole.Branches[tie.Branch].Name));
    }

    /// <summary>The parts in the groups that some ties make of them.</summary>
    public ImmutableArray<ImmutableArray<int>> Joined(Func<Tie, bool> joins)
    {
        var labels = Connections.Components(Count, Ties.Where(joins).Select(tie => (tie.Near, tie.Far)));
        return [.. Enumerable.Range(0, Count).GroupBy(part => labels[part]).Select(group => group.ToImmutableArray())];
    }

    /// <summary>
    /// Only a line can be a tie. An open transformer still earths and magnetises its closed side, so it lies within a part.
    /// </summary>
    private static IEnumerable<(int, int)> Joins(Branch branch) => branch.Element is Line
        ? Connections.BusesOf(branch) : branch.Terminals.Select(end => (branch.Terminals[0].Bus, end.Bus));

    /// <summary>Numbers the parts in the order of their sources. Buses that no branch joins to any go with the first.</summary>
    private static ImmutableArray<int> Label(Feeder whole)
    {
        var returns =
            from source in whole.Sources
            from port in source.Ports
            where port.To != Node.Earth
            select (source.Bus, whole.Nodes[port.To].Bus);
        var joined = Connections.Components(whole.Buses.Length, whole.Branches.SelectMany(Joins).Concat(returns));
        var labels = DeadBuses.Attached(whole, joined, whole.Sources.Select(source => source.Bus));
        var numbers = whole.Sources.Select(source => labels[source.Bus]).Distinct().Index()
            .ToDictionary(part => part.Item, part => part.Index);
        return [.. labels.Select(label => numbers.GetValueOrDefault(label))];
    }
}
