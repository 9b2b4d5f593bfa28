using Mslp.Grid.Algebra;
using Mslp.Plugins.Topology.Hypotheses;
using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Supply;

/// <summary>A row's readings less those expected with supply; NaN for a channel that has no say.</summary>
internal sealed record Observation(int Step, double[] Residuals)
{
    // A flow has changed when it has by so many standard deviations.
    private const double FlowChange = 1.5;

    /// <param name="cuts">Other outages, which are allowed for.</param>
    /// <param name="lost">The channels whose supply is in question.</param>
    public static Observation Of(Tracker tracker, double[] readings, int step, IEnumerable<Cut> cuts, int[] lost)
    {
        var (test, leader, observed) = (tracker.Test, tracker.Leader, tracker.Test.Day.Observed);
        test.OpenAt(leader.Network, [], tracker.Taps.Found);
        double[] residuals = [.. readings];
        test.ToWrittenTaps(residuals, tracker.Taps.Found);
        Kernels.AddScaled(-1, Cut.EffectOfAll(cuts, test.Day, step), residuals);
        Kernels.AddScaled(-1, test.Model.SmoothedAt(step), residuals);
        var offsets = leader.Network.In(test.Day.Steps.PeriodAt(step)).Offsets;
        var faulty = leader.Disturbances.OfType<MeterFault>().SelectMany(fault => fault.Spoils).ToList();
        for (var channel = 0; channel < observed.Metered; channel++)
        {
            // A flow that has stopped has no offset.
            var isZero = observed.IsZero(channel, readings[channel]);
            var isOut = (isZero && lost.Any(other => FailsWith(observed[channel], observed[other]))) || faulty.Contains(channel);
            residuals[channel] -= isOut || test.Model.IsDead[channel] ? double.NaN : isZero ? 0 : offsets[channel];
        }

        return new Observation(step, residuals);
    }

    public bool HasFlow(Observed observed) =>
        observed.Where(channel => !channel.IsVoltage).Any(channel => !double.IsNaN(Residuals[channel]));

    public bool HasFlowChanged(Observation before, ErrorModel errors, NetworkModel model)
    {
        var limit = FlowChange * Math.Sqrt(2 * (1 - errors.Persistence) * errors.LoadScale);
        return errors.Day.Observed.Where(channel => channel.Quantity is Quantity.Kw or Quantity.Amps)
            .Any(channel => Math.Abs(Residuals[channel] - before.Residuals[channel]) > limit * model.PeriodAt(Step).LoadSpreads[channel]);
    }

    /// <summary>A meter that has lost a voltage cannot measure its power, and one that has lost a current no flow at all.</summary>
    private static bool FailsWith(Channel flow, Channel lost) =>
        flow.Meter == lost.Meter && (flow.Phase == 0 || flow.Phase == lost.Phase) && (flow.Quantity != Quantity.Amps || !lost.IsVoltage);
}
