using Mslp.Grid.Algebra;
using Mslp.Plugins.Topology.Hypotheses;
using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Supply;

/// <summary>Opens an interruption when voltages or flows go to zero or meters fall silent, follows it, and ends it when one is live again.</summary>
internal sealed class SupplyWatch(ErrorModel errors)
{
    // Logarithms of the rates of faults over that of an outage that looks the same. A phase that is open beside live ones keeps a
    // small induced voltage, which a dead channel seldom reads.
    private const double OneReadsZero = 3.3;
    private const double OnePhaseReadsZero = 4;
    private const double OnePhaseReadsLittle = 2;
    private const double AllReadZero = -2;
    private const double FlowsReadZero = -1.2;
    private const double OneFallsSilent = 5;
    private const double SeveralFallSilent = 4;

    // The logarithm of the chance that another meter fails at that very step, and the least for any number of them.
    private const double AlsoReadsZero = -10;
    private const double AlsoFallsSilent = -6;
    private const double CommonCause = -8;

    // A meter that has dropped out more often than this in the past is not taken at its word: alone, and with others that have too.
    private const int Habit = 6;
    private const int SharedHabit = 40;

    // A flow that stops was at least so many times its meter's least error.
    private const double WasFlowing = 4;

    // A flow has changed when it has by so many standard deviations.
    private const double FlowChange = 1.5;

    private readonly Observed observed = errors.Day.Observed;
    private double[] previous = [.. Enumerable.Repeat(double.NaN, errors.Day.Observed.Count)];
    private bool[] wasLive = new bool[errors.Day.Observed.Metered];
    private int[] falseAlarms = new int[errors.Day.Observed.Meters];
    private int previousStep;

    public ImmutableArray<Interruption> Interruptions { get; private set; } = [];

    /// <summary>Whether an outage is too likely to be ignored.</summary>
    public bool IsInDoubt => !Interruptions.IsEmpty && Interruptions.Any(each => each.IsCredible);

    /// <summary>The likeliest cut of each interruption that is more likely an outage than not.</summary>
    public IEnumerable<Cut> Cuts => Interruptions.Where(each => each.Probability > 0.5).Select(each => each.Likeliest!.Middle);

    public SupplyWatch Copy() => new(errors)
    {
        previous = [.. previous],
        wasLive = [.. wasLive],
        falseAlarms = [.. falseAlarms],
        previousStep = previousStep,
        Interruptions = Interruptions,
    };

    /// <summary>What the loss of the loads behind some cuts does to each channel at a step.</summary>
    public double[] Effect(IEnumerable<Cut> cuts, int step)
    {
        var (all, effect) = (cuts.ToList(), new double[observed.Count]);
        foreach (var cut in all.Where(cut => !all.Exists(other => other.Bus != cut.Bus && other.Runs is null && cut.Model.Tree.IsBelow(cut.Bus, other.Bus))))
        {
            var mean = cut.Model.Priors[errors.Day.Steps.WithinDay(step)].Mean;
            Kernels.AddScaled(1, cut.Effect(cut.Model.PeriodAt(step), mean.Span), effect);
        }

        return effect;
    }

    public void Advance(RowTest test, Hypothesis leader, double[] taps)
    {
        var (row, model) = (test.Row, leader.Network.Model);
        if (row.HasNewPresence || !Interruptions.IsEmpty)
        {
            var ended = Interruptions.Where(each => each.Model != model || each.Channels.Any(channel => HasReturned(row, channel)))
                .ToList();
            foreach (var interruption in ended.Where(each => each.Probability < 0.5))
            {
                CountFalseAlarm(interruption.Channels);
            }

            Interruptions = Interruptions.RemoveRange(ended);
            Begin(test, leader, taps);
            foreach (var interruption in Interruptions)
            {
                var next = interruption.After(errors, row, () => Observe(test, leader, taps, row.Usable, row.Step, interruption));
                Interruptions = ReferenceEquals(next, interruption) ? Interruptions : Interruptions.Replace(interruption, next);
            }

            for (var channel = 0; channel < wasLive.Length; channel++)
            {
                wasLive[channel] = row.Presences[channel] == Presence.Live;
            }
        }

        row.Usable.CopyTo(previous, 0);
        previousStep = row.Step;
    }

    /// <summary>Looks at the channels that no interruption has yet, and that read zero or have just fallen silent.</summary>
    private void Begin(RowTest test, Hypothesis leader, double[] taps)
    {
        var (row, model) = (test.Row, leader.Network.Model);
        List<int> lost =
        [
            .. Enumerable.Range(0, observed.Metered).Where(channel => !model.IsDead[channel]
                && (row.Presences[channel] == Presence.Dead || (wasLive[channel] && IsSilent(row, observed[channel].Meter)))
                && !Interruptions.Any(each => each.Channels.Contains(channel))),
        ];
        lost.AddRange(lost.Count > 0 || IsInDoubt ? [] : observed.Where(channel => channel.Quantity is Quantity.Kw or Quantity.Amps)
            .Where(channel => HasStopped(row, model, channel)));
        if (lost.Count == 0)
        {
            return;
        }

        var isSilence = lost.TrueForAll(channel => row.Presences[channel] == Presence.Silent) && !IsInDoubt;
        var before = isSilence && IsHabit(lost) ? null : Observe(test, leader, taps, previous, previousStep, null);
        if (before is null || (isSilence && !IsWorthTesting(lost, model, before, Observe(test, leader, taps, row.Usable, row.Step, null))))
        {
            CountFalseAlarm(lost);
            return;
        }

        while (lost.Count > 0)
        {
            // The group is what the widest cut above its first channel would explain. It takes in what that cut already explained.
            var above = Stretch.Above(model, observed, row, [.. lost]).SelectMany(stretch => stretch.Cuts).ToList();
            var widest = above.Where(cut => cut.Explains(observed, lost[0])).MaxBy(cut => (model.Tree.Below(cut.Bus).Length, cut.Runs is null));
            var group = lost.FindAll(channel => widest is null
                ? !above.Exists(cut => cut.Explains(observed, channel))
                : widest.Explains(observed, channel) || observed[channel].Meter == observed[lost[0]].Meter);
            lost.RemoveAll(group.Contains);
            var joined = Interruptions.Where(each => widest is not null && !each.Candidates.IsEmpty
                && (row.Step - each.Since) * errors.Day.Steps.Hours <= 1 && each.Channels.Any(channel => widest.Explains(observed, channel))).ToList();
            var first = joined.MinBy(each => each.Since);
            int[] channels = [.. group.Concat(joined.SelectMany(each => each.Channels))];
            Interruptions = Interruptions.RemoveRange(joined).Add(new Interruption
            {
                Model = model,
                Channels = channels,
                Since = first?.Since ?? row.Step,
                Before = first is null ? before : first.Before,
                Candidates = IsHabit(channels) && LogOddsOfFault(row, channels) > 0 ? [] : [.. CandidatesFor(model, row, channels)],
                HasZero = channels.Any(channel => row.Presences[channel] != Presence.Silent),
                LogOddsOfFault = LogOddsOfFault(row, channels),
            });
        }
    }

    private IEnumerable<Candidate> CandidatesFor(NetworkModel model, Row row, int[] channels) =>
        from stretch in Stretch.Above(model, observed, row, channels)
        let unexplained = channels.GroupBy(channel => observed[channel].Meter).Sum(meter =>
            meter.Any(channel => row.Presences[channel] == Presence.Dead)
                ? (meter.All(channel => stretch.Middle.Explains(observed, channel) || row.Presences[channel] != Presence.Dead) ? 0 : AlsoReadsZero)
                : (meter.Any(channel => stretch.Middle.Explains(observed, channel)) ? 0 : AlsoFallsSilent))
        select new Candidate(stretch, Math.Log(stretch.Share) + unexplained);

    private double LogOddsOfFault(Row row, int[] channels)
    {
        var meters = channels.GroupBy(channel => observed[channel].Meter).ToList();
        var zeros = meters.Count(meter => meter.Any(channel => row.Presences[channel] == Presence.Dead));
        var habit = Math.Log(1 + meters.Min(meter => falseAlarms[meter.Key]));
        var dead = channels.Where(channel => row.Presences[channel] == Presence.Dead).ToList();
        var hasLivePhase = observed.Where(channel => meters.Exists(meter => meter.Key == channel.Meter))
            .Any(channel => row.Presences[channel] == Presence.Live);
        var first = !row.HasLiveVoltage ? AllReadZero
            : habit + (!hasLivePhase ? OneReadsZero : dead.Exists(channel => row.Readings[channel] != 0 && !row.IsPartial(channel)) ? OnePhaseReadsLittle : OnePhaseReadsZero);
        return !observed.IsVoltage(channels[0]) && zeros == 0 ? FlowsReadZero + habit
            : zeros == 0 ? (meters.Count == 1 ? OneFallsSilent : SeveralFallSilent) + habit
            : Math.Max(first + ((zeros - 1) * AlsoReadsZero) + (zeros < meters.Count ? AlsoFallsSilent : 0), CommonCause);
    }

    private bool HasReturned(Row row, int channel) =>
        row.Presences[channel] == (observed.IsVoltage(channel) ? Presence.Live : Presence.Unclear);

    /// <summary>Whether all of a meter's flows on a phase have just gone to zero, where that cannot be the loads' own doing.</summary>
    private bool HasStopped(Row row, NetworkModel model, int channel)
    {
        if (row.Presences[channel] != Presence.Stopped || !(Math.Abs(previous[channel]) > WasFlowing * observed.Floors[channel])
            || model.IsDead[channel] || Interruptions.Any(each => each.Channels.Contains(channel)))
        {
            return false;
        }

        var own = observed[channel];
        var flows = observed.Where(other => other.Meter == own.Meter && other.Phase == own.Phase && !other.IsVoltage)
            .Where(other => row.Presences[other] != Presence.Silent).ToList();

        // Solar can take a flow through zero, but hardly to the last digit.
        return flows.TrueForAll(other => row.Readings[other] == 0 || (flows.Count > 1 && Math.Abs(row.Readings[other]) < 0.2 * observed.Floors[other]))
            && (flows.Count > 1 || own.Quantity == Quantity.Amps) && model.BusShownBy(channel) >= 0;
    }

    private bool IsSilent(Row row, int meter)
    {
        for (var channel = 0; channel < observed.Metered; channel++)
        {
            if (observed[channel].Meter == meter && row.Presences[channel] != Presence.Silent)
            {
                return false;
            }
        }

        return true;
    }

    private bool IsHabit(IEnumerable<int> channels) =>
        channels.Select(channel => observed[channel].Meter).Distinct().ToList() is var meters
        && meters.Min(meter => falseAlarms[meter]) > (meters.Count == 1 ? Habit : SharedHabit);

    private void CountFalseAlarm(IEnumerable<int> channels)
    {
        foreach (var meter in channels.Select(channel => observed[channel].Meter).Distinct())
        {
            falseAlarms[meter]++;
        }
    }

    /// <summary>Silence needs a flow to speak for it. Unless it is rare and of several meters, that flow must have changed at once.</summary>
    private bool IsWorthTesting(List<int> silent, NetworkModel model, Observation before, Observation now)
    {
        int[] meters = [.. silent.Select(channel => observed[channel].Meter).Distinct()];
        return meters.Length > 1 && meters.Min(meter => falseAlarms[meter]) <= Habit
            ? observed.Where(channel => !channel.IsVoltage).Any(channel => !double.IsNaN(now.Residuals[channel]))
            : HasFlowChanged(model, before, now);
    }

    private bool HasFlowChanged(NetworkModel model, Observation before, Observation now)
    {
        var spreads = model.PeriodAt(now.Step).LoadSpreads;
        var share = 2 * (1 - (errors.Learned?.Persistence ?? 0.5)) * errors.LoadScale;
        return Enumerable.Range(0, observed.Metered).Any(channel => observed[channel].Quantity is Quantity.Kw or Quantity.Amps
            && Math.Abs(now.Residuals[channel] - before.Residuals[channel]) > FlowChange * Math.Sqrt(share) * spreads[channel]);
    }

    /// <summary>The residuals of the channels that can speak on an interruption, with the other outages allowed for.</summary>
    private Observation Observe(RowTest test, Hypothesis leader, double[] taps, double[] readings, int step, Interruption? about)
    {
        var (row, model) = (test.Row, leader.Network.Model);
        test.OpenAt(leader.Network, [], taps);
        double[] residuals = [.. readings];
        test.ToWrittenTaps(residuals, taps);
        var others = Interruptions.Where(each => each.Channels != about?.Channels && each.Probability > 0.5 && each.Since <= step);
        Kernels.AddScaled(-1, Effect(others.Select(each => each.Likeliest!.Middle), step), residuals);
        Kernels.AddScaled(-1, model.SmoothedAt(step), residuals);
        var offsets = leader.Network.In(errors.Day.Steps.PeriodAt(step)).Offsets;
        var faulty = leader.Disturbances.OfType<MeterFault>().SelectMany(fault => fault.Spoils).ToList();
        for (var channel = 0; channel < observed.Metered; channel++)
        {
            // A flow that has stopped has no offset. A meter that has lost a voltage cannot measure the power that goes with it.
            var isZero = observed.IsZero(channel, readings[channel]);
            var isBlind = isZero && (about?.Channels ?? []).Any(lost =>
                observed[lost].Meter == observed[channel].Meter && (observed[channel].Quantity != Quantity.Amps || !observed.IsVoltage(lost))
                && (observed[channel].Phase == 0 || observed[lost].Phase == observed[channel].Phase));
            residuals[channel] -= isBlind || model.IsDead[channel] || faulty.Contains(channel) ? double.NaN : isZero ? 0 : offsets[channel];
        }

        return new Observation(step, residuals);
    }
}
