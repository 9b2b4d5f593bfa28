using System.Globalization;
using Mslp.Networks;
using Mslp.Plugins.Topology.Hypotheses;
using Mslp.Plugins.Topology.Models;
using Mslp.Plugins.Topology.Supply;

namespace Mslp.Plugins.Topology;

/// <summary>Turns what a tracker believes at a step into the state of the grid: what is likeliest, and how unsure that leaves each voltage.</summary>
internal sealed class StateBuilder(DaySetting day, Tracker tracker)
{
    /// <summary>A rival network with this probability widens the bands.</summary>
    public const double Credible = 0.01;

    // Probabilities: from which another state makes a voltage unknown; from which an outage is sure; of a place that is ruled out.
    private const double Unknown = 0.05;
    private const double Sure = 0.9;
    private const double RuledOut = 0.002;

    // The share of a neutral's shift by which a bus may differ from the meter, with a neutral in the model and without.
    private const double ShiftError = 0.04;
    private const double ShiftErrorWithoutNeutral = 0.1;

    // The standard deviation, as a share, of a voltage above a control that no meter sees.
    private const double BeforeControl = 0.025;

    private readonly NetworkModel model = tracker.Leader.Network.Model;
    private readonly Row row = tracker.Test.Row;
    private readonly List<(Hypothesis Hypothesis, double Probability)> rivals = [.. tracker.Rivals.Credible(Credible)];
    private readonly List<NetworkChange> changes = [];
    private readonly List<GridEvent> events = [];
    private readonly List<int> unsupplied = [];
    private double[] variances = [];

    public GridState Build()
    {
        AddSwitching();
        AddTaps();
        foreach (var interruption in tracker.Supply.Interruptions)
        {
            AddOutage(interruption);
        }

        tracker.OpenOnLeader();
        var loads = UnusualLoads();
        var shifts = NeutralShifts();
        return new GridState
        {
            Changes = [.. changes],
            Events = [.. events],
            Unsupplied = [.. unsupplied],
            UnusualLoads = loads,
            NeutralShifts = shifts,
            AddedSpreadVolts = [.. variances.Select(Math.Sqrt)],
        };
    }

    private static string PhasesOf(Feeder feeder, int branch) => string.Concat(feeder.Branches[branch].Terminals[^1].Nodes
        .Where(node => node != Node.Earth).Select(node => feeder.Nodes[node].Conductor).Where(phase => phase <= 3).Order());

    private void Widen(int voltage, double variance)
    {
        variances = variances.Length == 0 ? new double[3 * model.Feeder.Buses.Length] : variances;
        variances[voltage] += variance;
    }

    private void WidenBuses(IEnumerable<int> buses, Func<int, double> spreadVolts, string phases = "123")
    {
        foreach (var bus in buses)
        {
            foreach (var phase in phases)
            {
                Widen((3 * bus) + phase - '1', Math.Pow(spreadVolts(bus), 2));
            }
        }
    }

    private void AddSwitching()
    {
        var found = model.Configuration.Found;
        changes.AddRange(found);
        foreach (var change in found)
        {
            // Where the meters are sure that the loop is open but not where, the event is sure and its stretch is long.
            var alike = rivals.Select(rival => (rival.Probability, Instead: rival.Hypothesis.Network.Model.Configuration.Found
                .Where(other => other == change || (other.IsOpen == change.IsOpen && !found.Contains(other))).ToList()))
                .Where(rival => rival.Instead.Count > 0).ToList();
            var places = alike.Select(rival => rival.Instead.Contains(change) ? change : rival.Instead[0]).Distinct().ToList();
            events.Add(new GridEvent(GridEventKind.Switch, change.Element, change.IsOpen ? "open" : "closed", alike.Sum(rival => rival.Probability))
            {
                Phases = PhasesOf(model.Feeder, model.Feeder.Branches.Index().First(branch => branch.Item.Name == change.Element).Index),
                Since = tracker.Since.TryGetValue(change, out var since) ? day.Steps.TimeOf(since) : null,
                Stretch = places.Count > 1 ? [.. places.Select(place => place.Element)] : [],
            });
        }

        var own = model.PeriodAt(row.Step).BusVolts;
        foreach (var rival in rivals.GroupBy(rival => rival.Hypothesis.Network.Model).Where(rival => rival.Key != model))
        {
            var (other, probability) = (rival.Key.PeriodAt(row.Step).BusVolts, rival.Sum(each => each.Probability));
            for (var voltage = 0; voltage < own.Length; voltage++)
            {
                var isEitherDead = float.IsNaN(own[voltage]) != float.IsNaN(other[voltage]);
                Widen(voltage, isEitherDead ? (probability >= Unknown ? double.PositiveInfinity : 0)
                    : float.IsNaN(own[voltage]) ? 0 : probability * Math.Pow(own[voltage] - other[voltage], 2));
            }
        }
    }

    private void AddTaps()
    {
        var taps = tracker.Taps;
        foreach (var (index, tap) in day.Taps.Index())
        {
            var (spread, probability) = taps.Doubts[index];
            if (taps.Found[index] != taps.Recorded[index])
            {
                var change = tap.Change(taps.Found[index], day.Written, tracker.Told);
                changes.Add(change);
                events.Add(new GridEvent(GridEventKind.Tap, tap.Element, change.Tap.ToString("0.#####", CultureInfo.InvariantCulture), probability)
                {
                    Phases = PhasesOf(model.Feeder, tap.Branch),
                    Since = day.Steps.TimeOf(taps.Since[index]),
                });
            }

            var terminals = model.Feeder.Branches[tap.Branch].Terminals;
            var top = terminals.Select(end => end.Bus).FirstOrDefault(bus => terminals.Any(end => end.Bus == model.Graph.ParentBus[bus]), -1);
            if (spread == 0 || top < 0)
            {
                continue;
            }

            // Without a meter above it, a wrong tap is taken for the source's voltage, and only the buses above are wrong.
            var isSeen = LiveBuses().Any(bus => !model.Tree.IsBelow(bus, top));
            WidenBuses(
                isSeen ? model.Tree.Below(top) : model.Tree.Order.Where(bus => !model.Tree.IsBelow(bus, top)),
                bus => (isSeen ? spread : BeforeControl) * model.Feeder.Buses[bus].NominalVolts,
                PhasesOf(model.Feeder, tap.Branch));
        }
    }

    private void AddOutage(Interruption interruption)
    {
        if (interruption.Probability < Interruption.Doubtful)
        {
            AddUnplacedOutage(interruption);
            return;
        }

        var isLikely = interruption.Probability > 0.5;
        List<Stretch> stretches =
        [
            .. interruption.Candidates.Where(each => each.Probability >= (isLikely ? RuledOut : Unknown) || each.Stretch == interruption.Likeliest)
                .Select(each => each.Stretch),
        ];
        var sure = interruption.Probability < Sure ? []
            : stretches.Select(stretch => stretch.Cuts[0].Voltages).Aggregate((all, next) => all.Intersect(next)).ToHashSet();
        foreach (var voltage in stretches.SelectMany(stretch => stretch.Cuts[^1].Voltages).Distinct().Except(sure))
        {
            Widen(voltage, double.PositiveInfinity);
        }

        if (isLikely)
        {
            var cut = interruption.Likeliest!.Middle;
            changes.AddRange(cut.Changes);
            unsupplied.AddRange(cut.IsAtSource ? cut.Voltages : []);
            ImmutableArray<string> places =
                [.. stretches.SelectMany(stretch => stretch.Cuts).Reverse().Select(each => each.Element).Distinct()];
            events.Add(new GridEvent(GridEventKind.Outage, cut.Element, "open", interruption.Probability)
            {
                Phases = cut.Phases,
                Since = day.Steps.TimeOf(interruption.Since),
                Stretch = places.Length > 1 ? places : [],
            });
        }
    }

    /// <summary>
    /// Several meters read zero, but no one cut explains it, as in a mesh. They are believed, and all is unknown that no live meter
    /// is nearest to.
    /// </summary>
    private void AddUnplacedOutage(Interruption interruption)
    {
        if (interruption.Candidates.Length > 0 || interruption.WasPlaced || interruption.LogOddsOfFault > -3)
        {
            return;
        }

        int[] dead = [.. interruption.Channels.Where(channel => row.Presences[channel] == Presence.Dead)];
        int[] buses = [.. dead.Select(day.Observed.BusOf).Distinct()];
        var phases = string.Concat(dead.Select(channel => day.Observed[channel].Phase).Distinct().Order());
        if (buses.Length > 0)
        {
            unsupplied.AddRange(dead.Select(channel => (3 * day.Observed.BusOf(channel)) + day.Observed[channel].Phase - 1));
            var between = Reach(buses, LiveBuses().ToHashSet());
            WidenBuses(between.Except(buses), _ => double.PositiveInfinity, phases);
            events.Add(new GridEvent(GridEventKind.Outage, $"bus.{model.Feeder.Buses[buses[0]].Name}", "open", 1 / (1 + Math.Exp(interruption.LogOddsOfFault)))
            {
                Phases = phases,
                Since = day.Steps.TimeOf(interruption.Since),
            });
        }
    }

    /// <summary>The buses that can be reached from some others without passing a live one, or one that feeds a live one.</summary>
    private HashSet<int> Reach(int[] starts, HashSet<int> live)
    {
        var (reached, waiting) = (new HashSet<int>(starts), new Stack<int>(starts));
        while (waiting.TryPop(out var bus))
        {
            foreach (var (next, _) in model.Graph.LinksOf(bus))
            {
                var isFed = live.Contains(next) || live.Any(other => model.Tree.IsBelow(other, next) && model.Tree.IsOnlyWayTo(next));
                if (!isFed && reached.Add(next))
                {
                    waiting.Push(next);
                }
            }
        }

        return reached;
    }

    private IEnumerable<int> LiveBuses() =>
        Enumerable.Range(0, day.Observed.Metered).Where(channel => row.Presences[channel] == Presence.Live).Select(day.Observed.BusOf);

    /// <summary>The leader's, and without a size those of its rivals, so that the estimate may put the power at either place.</summary>
    private ImmutableArray<UnusualLoad> UnusualLoads()
    {
        var own = tracker.Leader.Disturbances.OfType<ExtraLoad>().ToDictionary(load => load, load => load.Kw(tracker.Test));
        var largest = own.Values.Select(Math.Abs).DefaultIfEmpty().Max();
        return own.Count == 0 ? [] :
        [
            .. own.Select(load => new UnusualLoad(load.Key.Phases, load.Value, 0.5 * Math.Abs(load.Value))),
            .. from rival in rivals
               from load in rival.Hypothesis.Disturbances.OfType<ExtraLoad>()
               where !own.ContainsKey(load)
               select new UnusualLoad(load.Phases, 0, Math.Sqrt(rival.Probability) * largest),
        ];
    }

    private ImmutableArray<NeutralShift> NeutralShifts()
    {
        var shifts = ImmutableArray.CreateBuilder<NeutralShift>();
        var breaks = rivals.SelectMany(rival => rival.Hypothesis.Disturbances.OfType<BrokenNeutral>(), (rival, each) => (each, rival.Probability))
            .GroupBy(each => each.each, each => each.Probability);
        foreach (var (broken, probability) in breaks.Select(each => (each.Key, each.Sum())))
        {
            var isLeading = tracker.Leader.Disturbances.Contains(broken);
            var inside = LiveBuses().Where(bus => model.Tree.IsBelow(bus, broken.Bus)).Distinct().ToList();
            if (inside.Count == 0 || !(isLeading || probability >= Unknown))
            {
                continue;
            }

            // The break lies above all the meters that show it, and below any that does not.
            var outside = LiveBuses().Except(inside).ToList();
            List<int> path = [];
            for (var bus = inside[0]; model.Tree.IsFedByLine(bus) && !outside.Exists(other => model.Tree.IsBelow(other, bus)); bus = model.Graph.ParentBus[bus])
            {
                path.AddRange(inside.TrueForAll(other => model.Tree.IsBelow(other, bus)) ? [bus] : []);
            }

            path = path.Count == 0 ? [broken.Bus] : path;
            var sure = isLeading ? Behind(path[0]) : [];
            WidenBuses(Behind(path[^1]).Except(sure), _ => double.PositiveInfinity);
            if (isLeading)
            {
                var shift = broken.Fit(tracker.Test).Shift;
                var error = model.Feeder.FindNode(broken.Bus, 4) is null ? ShiftErrorWithoutNeutral : ShiftError;
                WidenBuses(sure, bus => (inside.Contains(bus) ? 0.002 : error) * shift.Magnitude);
                shifts.Add(new NeutralShift(sure, shift));
                ImmutableArray<string> places = [.. path.Select(bus => model.Feeder.Branches[model.Graph.ParentBranch[bus]].Name).Reverse()];
                events.Add(new GridEvent(GridEventKind.Neutral, places[(places.Length - 1) / 2], "open", probability)
                {
                    Phases = "n",
                    Since = tracker.Since.TryGetValue(broken, out var since) ? day.Steps.TimeOf(since) : null,
                    Stretch = places.Length > 1 ? places : [],
                });
            }
        }

        return shifts.ToImmutable();

        ImmutableArray<int> Behind(int top) => model.Tree.Below(top).RemoveAll(bus => model.Graph.HeadOf(bus) != model.Graph.HeadOf(top));
    }
}
