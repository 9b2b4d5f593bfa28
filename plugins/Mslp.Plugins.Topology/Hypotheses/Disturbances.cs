using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Hypotheses;

/// <summary>
/// Lists the disturbances of sources, meters and taps. The list's effect does not depend on channels without readings.
/// </summary>
internal static class Disturbances
{
    private const double OneFault = 8;

    // Several channels that fail at once, each in its own way.
    private const double ManyFaults = 14;

    private static readonly int[][] Orders = [[2, 1, 3], [3, 2, 1], [1, 3, 2], [2, 3, 1], [3, 1, 2]];

    public static ImmutableArray<Disturbance> AllOf(MeteredNetwork network)
    {
        int[] controls = [.. Enumerable.Range(network.Observed.Metered, network.Observed.Controls.Length)];
        return
        [
            .. network.Written.Sources.Select((_, source) => new SourceDisturbance(source)),
            .. Enumerable.Range(0, network.Observed.Meters).SelectMany(meter => OfMeter(network.Observed, meter))
                .Where(fault => fault.Spoils.Length > 0),

            // A control that is off, or at the end of its range, says as little as a broken meter.
            .. controls.Select(control => new WrongValues([control], OneFault - 1)),
            new WrongValues(controls, OneFault - 1),
            .. network.Taps.Index().Where(tap => !tap.Item.IsControlled).Select(tap => new MovedTap(tap.Index)),
        ];
    }

    /// <summary>
    /// What a channel becomes when the phases are put in another order. Volts between phases go by the one that they lack.
    /// </summary>
    private static Channel Moved(Channel channel, int[] order) => channel with
    {
        Phase = channel.Quantity == Quantity.LineVolts ? (order[(channel.Phase + 1) % 3] % 3) + 1 : order[channel.Phase - 1],
    };

    private static IEnumerable<MeterFault> OfMeter(Observed observed, int meter)
    {
        var own = observed.Where(channel => channel.Meter == meter);
        int[] Where(Func<Channel, bool> test) => [.. own.Where(channel => test(observed[channel]))];
        foreach (var channel in own)
        {
            yield return new WrongValues([channel], OneFault);
        }

        yield return new WrongScale(Where(channel => channel.IsVoltage), OneFault);
        yield return new WrongValues(Where(channel => channel.IsVoltage), ManyFaults);
        yield return new WrongScale(Where(channel => !channel.IsVoltage), OneFault);
        yield return new WrongScale(Where(channel => channel.Quantity == Quantity.Kw), OneFault);
        yield return new WrongScale(Where(channel => channel.Quantity == Quantity.Kvar), OneFault);
        yield return new WrongValues(Where(channel => !channel.IsVoltage), ManyFaults);
        foreach (var phase in Enumerable.Range(1, 3))
        {
            yield return new WrongScale(Where(channel => !channel.IsVoltage && channel.Phase == phase), OneFault);
        }

        foreach (var order in Orders)
        {
            foreach (var kinds in (Func<Channel, bool>[])[channel => channel.IsVoltage, channel => !channel.IsVoltage, _ => true])
            {
                var moved = Where(channel => kinds(channel) && channel.Phase > 0 && Moved(channel, order) != channel);
                yield return new WrongPhases(moved, [.. moved.Select(index => observed[index]).Select(channel =>
                    Where(other => other == Moved(channel, order)).FirstOrDefault(-1))]);
            }
        }
    }
}
