using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Hypotheses;

/// <summary>
/// Voltages of one-phase meters that are far from what the others give. Behind a broken neutral they are too few to prove it, and pass
/// for faults. But a wrong scale keeps its size and a spike is over at once, while a neutral's shift changes with every load.
/// </summary>
internal sealed class LoneShifts(DaySetting day)
{
    // Shares of the nominal voltage: the least shift, and the least change of it from one row to the next.
    private const double LeastShift = 0.025;
    private const double LeastChange = 0.01;

    // A shift that has been steady from its start is taken for a wrong scale, and the loads near its meter may move it this much.
    private const double LeastChangeOfSteady = 0.025;
    private const double MemoryHours = 1;
    private const double MostNominalVolts = 1000;

    private ImmutableArray<LoneShift> followed = [];

    public bool IsEmpty => followed.IsEmpty;

    /// <summary>Those that began or changed lately.</summary>
    public IEnumerable<LoneShift> Recent(int step) => followed.Where(each => IsRecent(each, step));

    public LoneShifts Copy() => new(day) { followed = followed };

    public void Advance(Tracker tracker)
    {
        if (followed.IsEmpty && !Array.Exists(tracker.Leader.Disturbances, disturbance => disturbance is MeterFault))
        {
            return;
        }

        var (step, shifts) = (tracker.Test.Row.Step, ShiftsOf(tracker));
        var next = ImmutableArray.CreateBuilder<LoneShift>();
        for (var channel = 0; channel < shifts.Length; channel++)
        {
            var (old, share) = (followed.FirstOrDefault(each => each.Channel == channel), shifts[channel]);
            var isRecent = old is not null && IsRecent(old, step);
            if (share != 0)
            {
                var leastChange = isRecent || old?.Changes > 0 ? LeastChange : LeastChangeOfSteady;
                next.Add(old is null ? new(channel, share, step, step, 0)
                    : Math.Abs(share - old.Share) < leastChange ? old with { Share = share }
                    : old with { Share = share, LastChange = step, Changes = isRecent ? old.Changes + 1 : 1 });
            }
            else if (isRecent && old!.Changes > 0)
            {
                next.Add(old with { Share = 0 });
            }
        }

        followed = next.ToImmutable();
    }

    private bool IsRecent(LoneShift shift, int step) => (step - shift.LastChange) * day.Steps.Hours <= MemoryHours;

    /// <summary>For each channel that the leader takes for faulty, its residual less the others' mean; else zero.</summary>
    private double[] ShiftsOf(Tracker tracker)
    {
        var (observed, shifts) = (day.Observed, new double[day.Observed.Metered]);
        int[] faulty = [.. tracker.Leader.Disturbances.OfType<MeterFault>().SelectMany(fault => fault.Spoils)
            .Where(channel => channel < observed.Metered)];
        bool IsLone(int channel) => observed[channel].Quantity == Quantity.Volts && observed.NominalVolts[channel] < MostNominalVolts
            && observed.Where(other => other.Meter == observed[channel].Meter && other.IsVoltage)
                .All(other => other == channel || tracker.Test.Row.Presences[other] == Presence.Silent);
        if (Array.FindAll(faulty, IsLone) is not { Length: > 0 } lone)
        {
            return shifts;
        }

        tracker.OpenOnLeader();
        double ShareOf(int channel) => tracker.Test.Residuals[channel] / observed.NominalVolts[channel];
        var level = observed.Where(channel => channel.IsVoltage).Except(faulty).Select(ShareOf).Where(double.IsFinite)
            .DefaultIfEmpty(double.NaN).Average();
        foreach (var channel in lone)
        {
            shifts[channel] = ShareOf(channel) - level is var share && Math.Abs(share) > LeastShift ? share : 0;
        }

        return shifts;
    }
}

/// <param name="Share">Of the nominal voltage; zero in a row in which it is small.</param>
/// <param name="Changes">How often it has changed, each time soon after the last.</param>
internal sealed record LoneShift(int Channel, double Share, int Since, int LastChange, int Changes);
