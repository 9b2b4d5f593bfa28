using Mslp.Networks;
using Mslp.Plugins.Topology.Hypotheses;
using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.States;

/// <summary>
/// Turns what a tracker believes at a step into the state of the grid: what is likeliest, and how unsure each voltage is.
/// </summary>
internal sealed class StateBuilder(Tracker tracker)
{
    /// <summary>A rival with this probability widens the bands.</summary>
    public const double Credible = 0.01;

    /// <summary>From this probability on, a rival in which a voltage is quite another makes it unknown.</summary>
    public const double Unknown = 0.05;

    private double[] variances = [];

    public Tracker Tracker => tracker;

    public DaySetting Day => tracker.Test.Day;

    public Row Row => tracker.Test.Row;

    /// <summary>The leader's network.</summary>
    public NetworkModel Model => tracker.Leader.Network.Model;

    public List<(Hypothesis Hypothesis, double Probability)> Rivals { get; } = [.. tracker.Rivals.Credible(Credible)];

    public List<NetworkChange> Changes { get; } = [];

    public List<GridEvent> Events { get; } = [];

    public List<int> Unsupplied { get; } = [];

    public List<NeutralShift> NeutralShifts { get; } = [];

    public IEnumerable<int> LiveBuses =>
        Enumerable.Range(0, Day.Observed.Metered).Where(channel => Row.Presences[channel] == Presence.Live).Select(Day.Observed.BusOf);

    public GridState Build()
    {
        tracker.OpenOnLeader();
        this.AddSwitching();
        this.AddTaps();
        this.AddOutages();
        this.AddBrokenNeutrals();
        this.AddLoneShifts();
        return new GridState
        {
            Changes = [.. Changes],
            Events = [.. Events],
            Unsupplied = [.. Unsupplied],
            UnusualLoads = UnusualLoads(),
            NeutralShifts = [.. NeutralShifts],
            AddedSpreadVolts = [.. Array.ConvertAll(variances, Math.Sqrt)],
        };
    }

    /// <summary>When a found change or a broken neutral began.</summary>
    public NodaTime.Instant? SinceOf(object found) => tracker.Since.TryGetValue(found, out var step) ? Day.Steps.TimeOf(step) : null;

    public string PhasesOf(int branch) => string.Concat(Model.Feeder.Branches[branch].Terminals[^1].Nodes
        .Where(node => node != Node.Earth).Select(node => Model.Feeder.Nodes[node].Conductor).Where(phase => phase <= 3).Order());

    /// <param name="voltage"><c>3 * bus + phase - 1</c>.</param>
    /// <param name="variance">Infinite to make it unknown.</param>
    public void Widen(int voltage, double variance)
    {
        variances = variances.Length == 0 ? new double[3 * Model.Feeder.Buses.Length] : variances;
        variances[voltage] += variance;
    }

    public void WidenBuses(IEnumerable<int> buses, Func<int, double> spreadVolts, string phases = "123")
    {
        foreach (var bus in buses)
        {
            foreach (var phase in phases)
            {
                Widen((3 * bus) + phase - '1', Math.Pow(spreadVolts(bus), 2));
            }
        }
    }

    /// <summary>The leader's, and without a size those of its rivals, so that the estimate may put the power at either place.</summary>
    private ImmutableArray<UnusualLoad> UnusualLoads()
    {
        var own = tracker.Leader.Disturbances.OfType<ExtraLoad>().ToDictionary(load => load, load => load.Kw(tracker.Test));
        var largest = own.Values.Select(Math.Abs).DefaultIfEmpty().Max();
        return own.Count == 0 ? [] :
        [
            .. own.Select(load => new UnusualLoad(load.Key.Phases, load.Value, 0.5 * Math.Abs(load.Value))),
            .. from rival in Rivals
               from load in rival.Hypothesis.Disturbances.OfType<ExtraLoad>()
               where !own.ContainsKey(load)
               select new UnusualLoad(load.Phases, 0, Math.Sqrt(rival.Probability) * largest),
        ];
    }
}
