using Mslp.Cases;
using Mslp.Grid;
using Mslp.Networks;

namespace Mslp.Engine.Simulation;

/// <summary>An open point that could be elsewhere in its loop: <paramref name="Tie"/> closes, and <paramref name="Cut"/> opens.</summary>
internal sealed record OpenPointMove(Line Tie, Line Cut)
{
    public ImmutableArray<NetworkChange> Changes => [new SetOpen(Tie.FullName, false), new SetOpen(Cut.FullName, true)];
}

/// <summary>The places in a network where something can happen, or be recorded wrongly.</summary>
internal sealed class Places
{
    // The usual step of a distribution transformer's off-load tap changer.
    private const double OffLoadStep = 0.025;

    public Places(Feeder feeder, Metering metering)
    {
        (Feeder, Metering, Graph) = (feeder, metering, new FeederGraph(feeder));
        LoadsBehind = CountBehind(feeder.LoadPhases.DistinctBy(phase => phase.Load).Select(phase => feeder.Loads[phase.Load].Bus));
        MetersBehind = CountBehind(metering.Meters.Select(meter => meter.Bus));
    }

    public Feeder Feeder { get; }

    public Metering Metering { get; }

    public FeederGraph Graph { get; }

    /// <summary>For each bus, the loads at it and beyond it.</summary>
    public ImmutableArray<int> LoadsBehind { get; }

    /// <summary>For each bus, the estimation meters at it and beyond it.</summary>
    public ImmutableArray<int> MetersBehind { get; }

    /// <summary>The branch that feeds a bus.</summary>
    public NetworkElement? Into(int bus) => Graph.ParentBranch[bus] is >= 0 and var branch ? Feeder.Branches[branch].Element : null;

    /// <summary>The buses with loads behind them that an element of some class feeds.</summary>
    public IEnumerable<int> FedBy<T>() => Graph.Outward.Where(bus => LoadsBehind[bus] > 0 && Into(bus) is T);

    public int[] PhasesAt(int bus) => [.. Enumerable.Range(1, 3).Where(phase => Feeder.ToNeutral(bus, phase) is not null)];

    /// <summary>The buses from one to its source.</summary>
    public IEnumerable<int> Upstream(int bus)
    {
        for (; bus >= 0; bus = Graph.ParentBus[bus])
        {
            yield return bus;
        }
    }

    /// <summary>The buses whose feeding branches make the way between two buses.</summary>
    public HashSet<int> Between(int one, int other)
    {
        HashSet<int> way = [.. Upstream(one)];
        way.SymmetricExceptWith(Upstream(other));
        return way;
    }

    /// <summary>Every way to move an open point to another switch of its loop; to a line, in a loop that has no other switch.</summary>
    public IEnumerable<OpenPointMove> OpenPointMoves()
    {
        var metered = Metering.Meters.Where(meter => meter.Flow?.Kind == ElementKind.Branch).Select(meter => meter.Flow!.Index).ToHashSet();
        foreach (var branch in Feeder.Branches)
        {
            if (branch is { Element: Line tie, Terminals: [var near, var far] }
                && (!tie.IsInService || tie.Connections.Any(end => end.Open.Length == end.Conductors.Length))
                && PhasesAt(near.Bus).Length == 3 && PhasesAt(far.Bus).Length == 3 && tie.Type.Conductors >= 3)
            {
                List<Line> loop = [.. Between(near.Bus, far.Bus).Order()
                    .Where(bus => LoadsBehind[bus] > 0 && !metered.Contains(Graph.ParentBranch[bus])).Select(Into).OfType<Line>()];
                foreach (var cut in loop.Exists(line => line.IsSwitch) ? loop.FindAll(line => line.IsSwitch) : loop)
                {
                    yield return new(tie, cut);
                }
            }
        }
    }

    /// <summary>One step up or down: its own where a control moves the tap, and else 2.5%.</summary>
    public SetTap TapStep(Transformer transformer, Dice dice)
    {
        var control = Feeder.Description!.TapControls.FirstOrDefault(one => one.Transformer == transformer.FullName);
        var index = SwitchingTable.TappedWinding(Feeder, transformer);
        var winding = transformer.Windings[index];
        var step = control is null || winding.TapSteps == 0 ? OffLoadStep : (winding.MaxTap - winding.MinTap) / winding.TapSteps;
        var isUp = (dice.Happens(0.5) || winding.Tap - step < winding.MinTap) && winding.Tap + step <= winding.MaxTap;
        return new(transformer.FullName, index, Math.Round(winding.Tap + (isUp ? step : -step), 6));
    }

    private ImmutableArray<int> CountBehind(IEnumerable<int> buses)
    {
        var counts = new int[Feeder.Buses.Length];
        foreach (var bus in buses)
        {
            counts[bus]++;
        }

        foreach (var bus in Graph.Outward.Reverse().Where(bus => Graph.ParentBus[bus] >= 0))
        {
            counts[Graph.ParentBus[bus]] += counts[bus];
        }

        return [.. counts];
    }
}
