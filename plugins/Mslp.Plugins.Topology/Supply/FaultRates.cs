using Mslp.Plugins.Topology.Hypotheses;
using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Supply;

/// <summary>How often meters fail so as to look like an outage: in general, and each by its own record.</summary>
internal sealed class FaultRates(Observed observed)
{
    // Logarithms of the rates of faults over that of an outage that looks the same. A phase that is open beside live ones keeps a
    // small induced voltage, which a dead channel seldom reads.
    private const double MeterReadsZero = 3.3;
    private const double PhaseReadsZero = 4;
    private const double PhaseReadsLittle = 2;
    private const double AllReadZero = -2;
    private const double FlowsReadZero = -1.2;
    private const double OneFallsSilent = 5;
    private const double SeveralFallSilent = 4;

    // The logarithm of the chance that another meter fails at that very step, and the least for any number of them.
    private const double AlsoReadsZero = -10;
    private const double AlsoFallsSilent = -6;
    private const double CommonCause = -8;

    // A meter that has failed like this more often in the past is not taken at its word: alone, and with others that have too.
    private const int Habit = 6;
    private const int SharedHabit = 40;

    private int[] silences = new int[observed.Meters];
    private int[] zeros = new int[observed.Meters];

    public FaultRates Copy() => new(observed) { silences = [.. silences], zeros = [.. zeros] };

    /// <summary>Notes that some channels failed, and their supply did not.</summary>
    public void Count(IEnumerable<int> channels, bool hasZero)
    {
        foreach (var meter in MetersOf(channels))
        {
            (hasZero ? zeros : silences)[meter]++;
        }
    }

    /// <summary>Whether it is no use looking into the failure of some channels.</summary>
    public bool IsHabit(IEnumerable<int> channels, bool hasZero) =>
        LeastCount(channels, hasZero) > (MetersOf(channels).Count() == 1 ? Habit : SharedHabit);

    /// <summary>Whether several meters are silent that seldom are.</summary>
    public bool IsRareSilence(IEnumerable<int> channels) => MetersOf(channels).Count() > 1 && LeastCount(channels, false) <= Habit;

    /// <summary>The logarithm of how much more often some channels fail as they have than their supply does.</summary>
    /// <param name="othersAreSilent">Whether meters elsewhere fell silent with them, which points to the link that they share.</param>
    public double LogOdds(Row row, Feeder feeder, int[] channels, bool othersAreSilent)
    {
        var (meters, dead) = (MetersOf(channels).ToList(), Array.FindAll(channels, channel => row.Presences[channel] == Presence.Dead));
        if (dead.Length == 0)
        {
            var hasStopped = !observed.IsVoltage(channels[0]);
            return Math.Log(1 + LeastCount(channels, hasStopped))
                + (hasStopped ? FlowsReadZero : meters.Count == 1 ? OneFallsSilent : SeveralFallSilent)
                - (othersAreSilent ? AlsoFallsSilent : 0);
        }

        var hasLivePhase = observed.Where(channel => meters.Contains(channel.Meter))
            .Any(channel => row.Presences[channel] == Presence.Live);
        var isInduced = dead.Any(channel => row.Readings[channel] != 0 && !row.IsPartial(channel));
        var first = !row.HasLiveVoltage || (!hasLivePhase && meters.TrueForAll(meter => IsStoppedHead(row, feeder, meter))) ? AllReadZero
            : Math.Log(1 + LeastCount(dead, true)) + (!hasLivePhase ? MeterReadsZero : isInduced ? PhaseReadsLittle : PhaseReadsZero);
        var count = MetersOf(dead).Count();
        return Math.Max(first + ((count - 1) * AlsoReadsZero) + (count < meters.Count ? AlsoFallsSilent : 0), CommonCause);
    }

    /// <summary>
    /// The logarithm of the chance of the faults that must have come with a cut, for the meters that it does not explain.
    /// </summary>
    public double LogChanceBeside(Cut cut, Row row, int[] channels) => channels.GroupBy(channel => observed[channel].Meter).Sum(meter =>
        meter.Where(channel => row.Presences[channel] != Presence.Silent).ToList() is { Count: > 0 } zero
            ? (zero.TrueForAll(channel => cut.Explains(observed, channel)) ? 0 : AlsoReadsZero)
            : (meter.Any(channel => cut.Explains(observed, channel)) ? 0 : AlsoFallsSilent));

    /// <summary>Whether a meter reads a transformer's flow, which has stopped. Meters of other transformers say nothing of it.</summary>
    private bool IsStoppedHead(Row row, Feeder feeder, int meter) =>
        observed.Metering.Meters[meter].Flow is { Kind: ElementKind.Branch } flow
        && feeder.Branches[flow.Index].Kind == BranchKind.Transformer
        && observed.Where(channel => channel.Meter == meter && !channel.IsVoltage) is { Length: > 0 } flows
        && Array.TrueForAll(flows, channel => row.Presences[channel] == Presence.Stopped);

    private IEnumerable<int> MetersOf(IEnumerable<int> channels) => channels.Select(channel => observed[channel].Meter).Distinct();

    private int LeastCount(IEnumerable<int> channels, bool hasZero) => MetersOf(channels).Min(meter => (hasZero ? zeros : silences)[meter]);
}
