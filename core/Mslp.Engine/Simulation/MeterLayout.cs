using Mslp.Grid;

namespace Mslp.Engine.Simulation;

/// <summary>
/// Places meters as the paper's feeder has them: one with powers at the head, one with powers in the middle, the others at far
/// ends, and evaluation meters at loads chosen by chance. A town has one with powers at each substation, and none in the middle.
/// </summary>
internal sealed class MeterLayout
{
    private const int MetersWithAMiddleOne = 4;

    private readonly Feeder feeder;
    private readonly FeederGraph graph;
    private readonly int[] loadsBeyond;
    private readonly ILookup<int, LoadPhase> phasesAt;

    public MeterLayout(Feeder feeder, SimulationOptions options)
    {
        (this.feeder, graph, loadsBeyond) = (feeder, new FeederGraph(feeder), new int[feeder.Buses.Length]);
        phasesAt = feeder.LoadPhases.ToLookup(phase => feeder.Loads[phase.Load].Bus);
        foreach (var bus in graph.Outward.Reverse())
        {
            loadsBeyond[bus] += phasesAt[bus].Count();
            if (graph.ParentBus[bus] >= 0)
            {
                loadsBeyond[graph.ParentBus[bus]] += loadsBeyond[bus];
            }
        }

        LoadBuses = [.. phasesAt.Select(group => group.Key).Where(bus => Phases(bus).Any()).Order()];
        var estimation = PlaceEstimation(options);
        var dice = new Dice(options.Seed, Chance.Placement);
        var evaluation = LoadBuses.Except(estimation.Select(meter => meter.Bus)).OrderBy(_ => dice.Next()).Take(options.EvaluationMeters);
        Evaluation = WithChannels([.. evaluation.Order().Select(bus => At(bus, null))]);
        foreach (var bus in options.ExtraMeterBuses.Select(Named).Except(estimation.Select(meter => meter.Bus)).ToList())
        {
            estimation.Add(At(bus, null) with { Name = "x" + feeder.Buses[bus].Name });
        }

        Estimation = WithChannels([.. estimation]);
    }

    public ImmutableArray<int> LoadBuses { get; }

    public Metering Estimation { get; }

    public Metering Evaluation { get; }

    private List<Meter> PlaceEstimation(SimulationOptions options)
    {
        List<Meter> meters = options.Meters == 0 ? [] : Substations() is { Count: > 1 } heads ? heads : [Head()];
        var wanted = options.Meters + Math.Max(0, meters.Count - 1);
        if (options.Meters >= MetersWithAMiddleOne && meters.Count == 1 && Middle(meters[0].Bus) is { } middle)
        {
            meters.Add(middle);
        }

        double[] metres = [.. feeder.Buses.Select(_ => double.PositiveInfinity)];
        meters.ForEach(meter => Approach(meter.Bus, metres));
        var free = LoadBuses.Except(meters.Select(meter => meter.Bus)).ToList();
        while (meters.Count < wanted && free.Count > Math.Min(1, options.EvaluationMeters))
        {
            var farthest = free.MaxBy(bus => metres[bus]);
            free.Remove(farthest);
            meters.Add(At(farthest, null));
            Approach(farthest, metres);
        }

        return meters;
    }

    private List<Meter> Substations() =>
    [
        .. Town.FeedersOf(feeder).SelectMany(area => area.Supplies).DistinctBy(supply => supply.Bus).Select(supply => At(
            supply.Bus,
            supply.Branch >= 0
                ? new MeterFlow(ElementKind.Branch, supply.Branch, Arrives: true)
                : new MeterFlow(
                    ElementKind.Source, feeder.Sources.Index().First(one => one.Item.Name == supply.Name).Index, Arrives: true))),
    ];

    /// <summary>Behind the last transformer that all loads hang on; at the source when there is none.</summary>
    private Meter Head()
    {
        var source = feeder.Sources.Index().MaxBy(one => loadsBeyond[one.Item.Bus]);
        var bus = graph.Outward.LastOrDefault(
            bus => loadsBeyond[bus] == feeder.LoadPhases.Length && FedOnlyBy(bus, BranchKind.Transformer), defaultValue: -1);
        return bus < 0
            ? At(source.Item.Bus, new MeterFlow(ElementKind.Source, source.Index, Arrives: true))
            : At(bus, new MeterFlow(ElementKind.Branch, graph.ParentBranch[bus], Arrives: true));
    }

    /// <summary>At the start of the three-phase line that carries nearest to a quarter of the loads.</summary>
    private Meter? Middle(int head) => graph.Outward
        .Where(bus => FedOnlyBy(bus, BranchKind.Line) && graph.ParentBus[bus] != head && Phases(bus).Count() == 3)
        .Where(bus => loadsBeyond[bus] > 0 && loadsBeyond[bus] < feeder.LoadPhases.Length)
        .OrderBy(bus => Math.Abs(loadsBeyond[bus] - (feeder.LoadPhases.Length / 4.0)))
        .Select(bus => At(graph.ParentBus[bus], new MeterFlow(ElementKind.Branch, graph.ParentBranch[bus], Arrives: false)))
        .FirstOrDefault();

    private bool FedOnlyBy(int bus, BranchKind kind) =>
        graph.ParentBranch[bus] >= 0 && feeder.Branches[graph.ParentBranch[bus]].Kind == kind && Phases(bus).Any()
        && graph.LinksOf(bus).Count(link => link.Bus == graph.ParentBus[bus]) == 1;

    /// <summary>Lowers each bus's distance from the nearest meter for a new one. A branch counts a metre more than it is long.</summary>
    private void Approach(int meterBus, double[] metres)
    {
        var waiting = new PriorityQueue<int, double>([(meterBus, 0)]);
        while (waiting.TryDequeue(out var bus, out var way))
        {
            if (way < metres[bus])
            {
                metres[bus] = way;
                waiting.EnqueueRange(graph.LinksOf(bus).Select(link => (link.Bus, way + 1 + feeder.Branches[link.Branch].LengthMetres)));
            }
        }
    }

    private int Named(string name) =>
        Enumerable.Range(0, feeder.Buses.Length).FirstOrDefault(
            bus => string.Equals(feeder.Buses[bus].Name, name, StringComparison.OrdinalIgnoreCase)
                && Phases(bus).Any(), -1) is var bus and >= 0
            ? bus
            : throw new BadInputException(
                $"A meter is wanted at bus {Quoted.Text(name)}, but the network has no live bus of that name."
                + NearestName.Hint(name, graph.Outward.Select(live => feeder.Buses[live].Name)));

    private Meter At(int bus, MeterFlow? flow) => new("m" + feeder.Buses[bus].Name, bus) { Flow = flow };

    private IEnumerable<int> Phases(int bus) => Enumerable.Range(1, 3).Where(phase => feeder.ToNeutral(bus, phase) is not null);

    private Metering WithChannels(ImmutableArray<Meter> meters) => new(meters, [.. meters.SelectMany(Channels)]);

    /// <summary>Where all loads lie between phases there may be no neutral, so meters read line to line, and total powers.</summary>
    private IEnumerable<Channel> Channels(Meter meter, int index)
    {
        var isThreeWire =
            Phases(meter.Bus).Count() == 3 && feeder.LoadPhases.All(phase => IsPhase(phase.Port.From) && IsPhase(phase.Port.To));
        var volts = Phases(meter.Bus).Select(phase => new Channel(index, isThreeWire ? Quantity.LineVolts : Quantity.Volts, phase));
        Quantity[] powers = meter.Flow is null ? [] : [Quantity.Kw, Quantity.Kvar];
        return volts.Concat(
            powers.SelectMany(power => (isThreeWire ? [0] : Phases(meter.Bus)).Select(phase => new Channel(index, power, phase))));

        bool IsPhase(int node) => node != Node.Earth && feeder.Nodes[node].Conductor <= 3;
    }
}
