using Mslp.Grid.Algebra;
using Mslp.Plugins.Topology.Hypotheses;
using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology;

/// <summary>
/// Refers a row to the usual network: what the meters would read there with the same loads and the same errors of their own. Screening
/// then judges them alike whatever the grid does.
/// </summary>
internal sealed class UsualReadings(ErrorModel errors, WeightedModel usual)
{
    /// <summary>Whether the row needs no more than its taps undone.</summary>
    public bool IsExact(Tracker tracker) =>
        IsOnUsual(tracker) && !Array.Exists(tracker.Leader.Disturbances, disturbance => disturbance is ExtraLoad);

    /// <summary>Whether it is on the usual network, and that is whole.</summary>
    public bool IsOnUsual(Tracker tracker) => tracker.Leader.Network == usual && !tracker.Supply.IsInDoubt
        && !Array.Exists(tracker.Leader.Disturbances, disturbance => disturbance is BrokenNeutral);

    /// <summary>Whether it needs nothing at all.</summary>
    public bool IsAsRead(Tracker tracker)
    {
        for (var tap = 0; tap < errors.Day.Taps.Length; tap++)
        {
            if (tracker.Taps.Found[tap] != errors.Day.Taps[tap].Winding.Tap)
            {
                return false;
            }
        }

        return IsExact(tracker);
    }

    public void Write(Tracker tracker, Span<double> into)
    {
        tracker.OpenOnLeader();
        var (test, observed) = (tracker.Test, errors.Day.Observed);
        var change = new double[observed.Count];
        Kernels.AddScaled(-1, test.KnownChange, change);
        foreach (var disturbance in tracker.Leader.Disturbances)
        {
            if (disturbance is ExtraLoad load)
            {
                Kernels.AddScaled(-load.Kw(test), load.EffectPerKw(test), change);
            }

            foreach (var channel in (disturbance as BrokenNeutral)?.Channels ?? [])
            {
                change[channel] = double.NaN;
            }
        }

        if (tracker.Leader.Network != usual)
        {
            AddSwitching(tracker.Leader.Network, test, change);
        }

        test.Row.Readings.CopyTo(into);
        test.ToWrittenTaps(into, tracker.Taps.Found);
        for (var channel = 0; channel < into.Length; channel++)
        {
            into[channel] += test.Model.IsDead[channel] || usual.Model.IsDead[channel] ? double.NaN : change[channel];
        }
    }

    private void AddSwitching(WeightedModel network, RowTest test, double[] change)
    {
        var (step, observed) = (test.Row.Step, errors.Day.Observed);
        var (index, state) = (errors.Day.Steps.PeriodAt(step), test.Model.StateChange(test.Period, test.Misfit.Pulls, errors.LoadScale));
        foreach (var (side, sign) in new[] { (usual, 1), (network, -1) })
        {
            Kernels.AddScaled(sign, side.Model.ExpectedAt(step), change);
            Kernels.AddScaled(sign, side.In(index).Offsets, change);
            side.Model.AddEffect(sign, test.Model, state, side.Model.Periods[index], change);
        }

        for (var channel = 0; channel < observed.Metered; channel++)
        {
            change[channel] += test.Model.IsIdle(test.Period, channel) ? double.NaN : 0;
        }
    }
}
