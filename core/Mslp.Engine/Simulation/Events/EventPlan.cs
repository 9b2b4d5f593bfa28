using System.Globalization;
using Mslp.Estimation;
using Mslp.Grid;
using Mslp.Networks;
using NodaTime;

namespace Mslp.Engine.Simulation.Events;

/// <summary>Gives a wanted event its time and its place.</summary>
internal sealed class EventPlan(Places places, WantedEvent wanted, Dice dice, Instant start, Instant end)
{
    private const int LeastStepsEach = 4;

    public static ImmutableArray<SimulatedEvent> Of(Places places, SimulationOptions options)
    {
        var steps = options.Days * SimulationOptions.StepsPerDay / Math.Max(1, options.Events.Length);
        if (steps < LeastStepsEach)
        {
            throw new BadInputException($"{options.Events.Length} events do not fit in {options.Days} day(s): each needs an hour.");
        }

        return [.. options.Events.Select(Plan)];

        // A fault is mended within its share of the days. A switch or a tap stays until that share ends.
        SimulatedEvent Plan(WantedEvent wanted, int index)
        {
            var dice = new Dice(options.Seed, Chance.Events, index);
            var first = (steps / 4) + dice.Below(steps / 4);
            var shareEnd = index == options.Events.Length - 1
                ? options.To : options.From + (SimulationOptions.Step * (steps * (index + 1)));
            var start = wanted.Start ?? options.From + (SimulationOptions.Step * ((steps * index) + first));
            var mended = start + (SimulationOptions.Step * Math.Min(4 + dice.Below(13), steps / 2));
            var end = start + wanted.Lasts ?? (wanted.Kind is EventKind.OpenPointMoved or EventKind.TapStep ? shareEnd : mended);
            return new EventPlan(places, wanted, dice, start, end).Place();
        }
    }

    /// <summary>The rows of a <c>switching</c> table.</summary>
    public static ImmutableArray<Switching> Told(IEnumerable<SimulatedEvent> events, Instant to) =>
    [
        .. events.Where(one => !one.Undo.IsEmpty)
            .SelectMany(one => one.Changes.Select(change => new Switching(one.Start, change))
                .Concat(one.Undo.Select(change => new Switching(one.End, change))))
            .Where(row => row.Time < to).OrderBy(row => row.Time),
    ];

    private SimulatedEvent Place() => wanted.Kind switch
    {
        EventKind.Blackout => Blackout(),
        EventKind.PhaseLost => PhaseLost(),
        EventKind.BranchLost => Opened(Choose(places.FedBy<Line>().Where(IsOnlyWay), "line that is the only way to a load")),
        EventKind.BrokenNeutral => BrokenNeutral(),
        EventKind.OpenPointMoved => OpenPointMoved(),
        _ => TapStep(),
    };

    private SimulatedEvent Blackout()
    {
        List<int> heads =
            [.. places.Metering.Meters.Select(meter => meter.Bus).Where(bus => places.Into(bus) is Transformer && IsOnlyWay(bus))];
        return wanted.Element is null && heads.Count == 0
            ? new(start, end, [new(GridEventKind.Outage, places.Feeder.Sources[0].Name, "open", 1)], []) { StopsSources = true }
            : Opened(
                Choose(wanted.Element is null ? heads : places.FedBy<Transformer>().Where(IsOnlyWay), "transformer that feeds a load"));
    }

    private SimulatedEvent Opened(int bus)
    {
        var name = places.Into(bus)!.FullName;
        GridEvent row = new(GridEventKind.Outage, name, "open", 1) { Phases = string.Concat(places.PhasesAt(bus)) };
        return Opening(row, new SetOpen(name, true));
    }

    private SimulatedEvent Opening(GridEvent row, SetOpen change) =>
        new(start, end, [row], [change]) { Undo = [change with { IsOpen = false }] };

    private SimulatedEvent PhaseLost()
    {
        var line = places.Into(Choose(ThreePhaseLines(), "three-phase line that is the only way to a load"))!;
        var phase = 1 + dice.Below(3);
        GridEvent row = new(GridEventKind.Outage, line.FullName, "open", 1) { Phases = phase.ToString(CultureInfo.InvariantCulture) };
        return Opening(row, new SetOpen(line.FullName, true) { Conductor = phase });
    }

    private SimulatedEvent BrokenNeutral()
    {
        var transformers = places.FedBy<Transformer>().SelectMany(places.Upstream).ToHashSet();
        var bus = Choose(
            ThreePhaseLines().Where(bus => places.LoadsBehind[bus] >= 3 && !transformers.Contains(bus)),
            "three-phase line with three loads and no transformer behind it");
        var line = places.Into(bus)!;
        var supplied = places.Graph.SuppliedWithout(places.Graph.ParentBranch[bus]);
        GridEvent row = new(GridEventKind.Neutral, line.FullName, "open", 1) { Phases = "n" };
        var broken = line.Connections[0].Conductors.Contains(4)
            ? Opening(row, new SetOpen(line.FullName, true) { Conductor = 4 })
            : new(start, end, [row], []);
        return broken with { FloatingBuses = [.. places.Graph.Outward.Where(other => !supplied[other])] };
    }

    private SimulatedEvent OpenPointMoved()
    {
        var (tie, cut) = dice.Shuffled(places.OpenPointMoves().Where(move => IsWanted(move.Cut))).FirstOrDefault(KeepsSupply)
            ?? throw Lacks("line in a loop that an open switch breaks");
        return new(
            start,
            end,
            [new(GridEventKind.Switch, tie.FullName, "closed", 1), new(GridEventKind.Switch, cut.FullName, "open", 1)],
            new OpenPointMove(tie, cut).Changes)
        {
            Undo = new OpenPointMove(cut, tie).Changes,
        };

        bool KeepsSupply(OpenPointMove move) => places.Feeder.With(move.Changes).LoadPhases.Length == places.Feeder.LoadPhases.Length;
    }

    private SimulatedEvent TapStep()
    {
        var transformer = (Transformer)places.Into(Choose(places.FedBy<Transformer>(), "transformer that feeds a load"))!;
        var step = places.TapStep(transformer, dice);
        return new(start, end, [new(GridEventKind.Tap, step.Element, step.Tap.ToString(CultureInfo.InvariantCulture), 1)], [step])
        {
            Undo = [step with { Tap = transformer.Windings[step.Winding].Tap }],
        };
    }

    private IEnumerable<int> ThreePhaseLines() => places.FedBy<Line>()
        .Where(bus => places.Into(bus)!.Connections[0].Conductors.Count(conductor => conductor is >= 1 and <= 3) == 3 && IsOnlyWay(bus));

    private bool IsOnlyWay(int bus) => !places.Graph.SuppliedWithout(places.Graph.ParentBranch[bus])[bus];

    private bool IsWanted(NetworkElement element) =>
        wanted.Element is null || string.Equals(wanted.Element, element.FullName, StringComparison.OrdinalIgnoreCase);

    /// <summary>One of some buses, with a meter behind it if any has.</summary>
    private int Choose(IEnumerable<int> buses, string needed)
    {
        List<int> fit = [.. buses.Where(bus => IsWanted(places.Into(bus)!))];
        var seen = fit.FindAll(bus => places.MetersBehind[bus] > 0);
        return fit.Count == 0 ? throw Lacks(needed) : dice.Pick(seen.Count > 0 ? seen : fit);
    }

    private BadInputException Lacks(string needed) => new(
        $"The event {KindNames.Of(wanted.Kind)} needs a {needed}, but "
        + (wanted.Element is null ? "the network has none."
            : places.Feeder.Description?.Find(wanted.Element) is not null ? $"{Quoted.Text(wanted.Element)} is not one."
            : $"the network lacks {Quoted.Text(wanted.Element)}."
                + NearestName.Hint(wanted.Element, places.Feeder.Branches.Select(branch => branch.Name))));
}
