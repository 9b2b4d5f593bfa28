using Mslp.Plugins.Topology.Hypotheses;
using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Supply;

/// <summary>Opens an interruption when voltages or flows go to zero or meters fall silent, and follows it until one is back.</summary>
internal sealed class SupplyWatch(ErrorModel errors)
{
    // Multiples of a flow's least error: what it was before it stopped, and what it may still read.
    private const double WasFlowing = 4;
    private const double Stopped = 0.2;

    // Meters that fail within so many hours of each other may show one outage.
    private const double TogetherHours = 1;

    private readonly Observed observed = errors.Day.Observed;
    private FaultRates rates = new(errors.Day.Observed);
    private double[] previous = [.. Enumerable.Repeat(double.NaN, errors.Day.Observed.Count)];
    private int previousStep;

    public ImmutableArray<Interruption> Interruptions { get; private set; } = [];

    /// <summary>Whether an outage is too likely to be ignored.</summary>
    public bool IsInDoubt => !Interruptions.IsEmpty && Interruptions.Any(each => each.IsCredible);

    /// <summary>The likeliest cut of each interruption that is more likely an outage than not.</summary>
    public IEnumerable<Cut> Cuts => CutsAt(int.MaxValue, null);

    public SupplyWatch Copy() =>
        new(errors) { rates = rates.Copy(), previous = [.. previous], previousStep = previousStep, Interruptions = Interruptions };

    /// <summary>Takes the tracker's latest row.</summary>
    public void Advance(Tracker tracker)
    {
        var row = tracker.Test.Row;
        if (row.HasNewPresence || !Interruptions.IsEmpty)
        {
            End(row, tracker.Leader.Network.Model);
            Begin(tracker);
            foreach (var each in Interruptions)
            {
                var next = each.After(
                    errors, row, () => Observation.Of(tracker, row.Usable, row.Step, CutsAt(row.Step, each), each.Channels));
                Interruptions = ReferenceEquals(next, each) ? Interruptions : Interruptions.Replace(each, next);
            }
        }

        row.Usable.CopyTo(previous, 0);
        previousStep = row.Step;
    }

    private IEnumerable<Cut> CutsAt(int step, Interruption? except) => Interruptions
        .Where(each => each.Channels != except?.Channels && each.IsLikely && each.Since <= step).Select(each => each.Likeliest!.Middle);

    private void End(Row row, NetworkModel model)
    {
        foreach (var each in Interruptions)
        {
            var isBack = each.Channels.Any(
                channel => row.Presences[channel] == (observed.IsVoltage(channel) ? Presence.Live : Presence.Unclear));
            if (isBack && !each.IsLikely)
            {
                rates.Count(each.Channels, each.HasZero);
            }

            Interruptions = isBack || each.Model != model ? Interruptions.Remove(each) : Interruptions;
        }
    }

    private void Begin(Tracker tracker)
    {
        var (row, model) = (tracker.Test.Row, tracker.Leader.Network.Model);
        var lost = NewlyLost(row, model);
        if (lost.Count == 0)
        {
            return;
        }

        // Silence needs a flow to speak for it. Unless it is rare and of several meters, that flow must have changed at once.
        var isSilence = !IsInDoubt && lost.TrueForAll(channel => row.Presences[channel] == Presence.Silent);
        var before = isSilence && rates.IsHabit(lost, false) ? null : Observation.Of(tracker, previous, previousStep, Cuts, []);
        var now = isSilence && before is not null ? Observation.Of(tracker, row.Usable, row.Step, Cuts, []) : null;
        if (before is null
            || (now is not null && !(rates.IsRareSilence(lost) ? now.HasFlow(observed) : now.HasFlowChanged(before, errors, model))))
        {
            rates.Count(lost, false);
            return;
        }

        var silent = lost.FindAll(channel => row.Presences[channel] == Presence.Silent);
        while (lost.Count > 0)
        {
            Open(row, model, lost, silent, before);
        }
    }

    /// <summary>
    /// The voltages that no interruption has yet, and that read zero or have just fallen silent; else flows that have stopped.
    /// </summary>
    private List<int> NewlyLost(Row row, NetworkModel model)
    {
        List<int> voltages = [], flows = [];
        for (var channel = 0; channel < observed.Metered; channel++)
        {
            var isLost = row.Presences[channel] switch
            {
                Presence.Dead => true,
                Presence.Silent => observed.IsVoltage(channel) && !double.IsNaN(previous[channel]) && row.IsSilent(observed[channel].Meter),
                Presence.Stopped => HasStopped(row, model, channel),
                _ => false,
            };
            if (isLost && !model.IsDead[channel] && !IsFollowed(channel))
            {
                (observed.IsVoltage(channel) ? voltages : flows).Add(channel);
            }
        }

        return voltages.Count > 0 || IsInDoubt ? voltages : flows;
    }

    private bool IsFollowed(int channel) => Interruptions.Any(each => each.Channels.Contains(channel));

    /// <summary>
    /// Whether all of a meter's flows on a phase have just gone to zero. Solar takes a flow through zero, but not its kvar too.
    /// </summary>
    private bool HasStopped(Row row, NetworkModel model, int channel)
    {
        var own = observed[channel];
        if (own.Quantity == Quantity.Kvar || !(Math.Abs(previous[channel]) > WasFlowing * observed.Floors[channel]))
        {
            return false;
        }

        var flows = Array.FindAll(
            observed.Where(other => other.Meter == own.Meter && other.Phase == own.Phase && !other.IsVoltage),
            other => row.Presences[other] != Presence.Silent);
        return flows.All(other => Math.Abs(row.Readings[other]) < Stopped * observed.Floors[other])
            && (flows.Length > 1 || own.Quantity == Quantity.Amps) && model.BusShownBy(channel) >= 0;
    }

    /// <summary>
    /// Opens an interruption for the channels that the widest cut above the first would explain, and takes them off the list. It takes
    /// in any recent one that the same cut explains.
    /// </summary>
    /// <param name="silent">All that have fallen silent in this row.</param>
    private void Open(Row row, NetworkModel model, List<int> lost, List<int> silent, Observation before)
    {
        var stretches = Stretch.Above(model, observed, row, [.. lost]);
        var (first, tops) = (lost[0], stretches.ConvertAll(stretch => stretch.Cuts[^1]));
        var widest = tops.Where(cut => cut.Explains(observed, first)).MaxBy(cut => (model.Tree.Below(cut.Bus).Length, cut.Runs is null));
        var group = lost.FindAll(channel => widest is null
            ? !tops.Exists(cut => cut.Explains(observed, channel))
            : widest.Explains(observed, channel) || observed[channel].Meter == observed[first].Meter);
        var joined = Interruptions.RemoveAll(each => widest is null || each.Candidates.IsEmpty
            || (row.Step - each.Since) * errors.Day.Steps.Hours > TogetherHours
            || !each.Channels.Any(channel => widest.Explains(observed, channel)));
        int[] channels = [.. group, .. joined.SelectMany(each => each.Channels)];
        stretches = channels.SequenceEqual(lost) ? stretches : Stretch.Above(model, observed, row, channels);
        lost.RemoveAll(group.Contains);

        var hasZero = channels.Any(channel => row.Presences[channel] != Presence.Silent);
        var odds = rates.LogOdds(row, model.Feeder, channels, othersAreSilent: silent.Except(channels).Any());
        var earliest = joined.MinBy(each => each.Since);
        Interruptions = Interruptions.RemoveRange(joined).Add(new Interruption
        {
            Model = model,
            Channels = channels,
            Since = earliest?.Since ?? row.Step,
            Before = earliest?.Before ?? before,
            Candidates = odds > 0 && rates.IsHabit(channels, hasZero) ? [] :
                [.. stretches.Select(
                    each => new Candidate(each, Math.Log(each.Share) + rates.LogChanceBeside(each.Middle, row, channels)))],
            HasZero = hasZero,
            LogOddsOfFault = odds,
        });
    }
}
