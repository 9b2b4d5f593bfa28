using Mslp.Grid.Measuring;

namespace Mslp.Estimation;

/// <summary>
/// Writes into a solved step what its network does not hold: lost supply, shifted neutrals, wider bands and unknown values.
/// </summary>
internal sealed class SupplyMarks
{
    // An open conductor beside live ones keeps an induced voltage of about this much.
    private const double UnsuppliedSpreadVolts = 1;

    private readonly FittedDay day;
    private readonly Metering withheld;
    private readonly PhaseVoltages phases;

    // The voltages that are live as written, and dead on this network.
    private readonly ImmutableArray<int> lost;
    private readonly int[] deadChannels;

    /// <param name="day">On the step's network.</param>
    public SupplyMarks(FittedDay day, Metering withheld, PhaseVoltages phases)
    {
        (this.day, this.withheld, this.phases) = (day, withheld, phases);
        lost = day.Feeder.Nodes == day.Written.Nodes ? [] :
        [
            .. Enumerable.Range(0, phases.Ports.Length)
                .Where(index => !phases.Exists(index) && day.Written.ToNeutral(index / 3, (index % 3) + 1) is not null),
        ];
        deadChannels = [.. ChannelsAt(day.Metering, index => !phases.Exists(index))];
    }

    /// <summary>The channels that the stages cannot use: those without supply, and those behind a broken neutral.</summary>
    public int[] Unusable(GridState found) => found.Unsupplied.IsEmpty && found.NeutralShifts.IsEmpty ? deadChannels :
    [
        .. deadChannels,
        .. ChannelsAt(day.Metering, found.Unsupplied.Contains),
        .. ChannelsAt(day.Metering, index => found.NeutralShifts.Any(shift => shift.Buses.Contains(index / 3)))
            .Where(channel => day.Metering.Channels[channel].Quantity is not (Quantity.LineVolts or Quantity.Amps)),
    ];

    /// <param name="estimate">One whose arrays nobody else has yet.</param>
    /// <param name="measured">The calibrated readings that screening kept.</param>
    public StepEstimate Apply(StepEstimate estimate, GridState found, ReadOnlySpan<double> measured, double unexplained)
    {
        if (estimate.Status == StepStatus.Failed || (ReferenceEquals(found, GridState.AsTold) && lost.IsEmpty && unexplained == 1))
        {
            return estimate;
        }

        foreach (var shift in found.NeutralShifts)
        {
            Shift(estimate, shift, measured);
        }

        var (volts, spreads) = (estimate.Volts, estimate.SpreadVolts);
        for (var index = 0; index < spreads.Length; index++)
        {
            var (own, added) = (unexplained * spreads[index], found.AddedSpreadVolts.IsEmpty ? 0 : found.AddedSpreadVolts[index]);
            spreads[index] = Math.Sqrt((own * own) + (added * added));
        }

        ImmutableArray<int> unknown = !found.AddedSpreadVolts.Contains(double.PositiveInfinity) ? [] :
        [
            .. Enumerable.Range(0, volts.Length).Where(index =>
                double.IsPositiveInfinity(found.AddedSpreadVolts[index]) && day.Feeder.FindNode(index / 3, (index % 3) + 1) is not null),
        ];
        ImmutableArray<int> unsupplied = [.. lost.Union(found.Unsupplied).Except(unknown).Order()];
        Set(unsupplied, 0, UnsuppliedSpreadVolts);
        Set(unknown, double.NaN, double.NaN);
        return estimate with { Unsupplied = unsupplied, Unknown = unknown, Unexplained = unexplained };

        void Set(ImmutableArray<int> indices, double value, double spread)
        {
            var all = indices.ToHashSet();
            foreach (var index in all)
            {
                volts[index] = value;
                spreads.AsSpan(spreads.Length == 0 ? 0 : index, Math.Min(spreads.Length, 1)).Fill(spread);
            }

            foreach (var (metering, values) in new[] { (day.Metering, estimate.Estimated), (withheld, estimate.Withheld) })
            {
                foreach (var channel in all.Count == 0 ? [] : ChannelsAt(metering, all.Contains))
                {
                    values[channel] = value;
                }
            }
        }
    }

    /// <summary>The channels on some voltages. A total is on all of its bus's, and volts between phases are on either.</summary>
    private IEnumerable<int> ChannelsAt(Metering metering, Func<int, bool> isAmong) =>
        Enumerable.Range(0, metering.Channels.Length).Where(index =>
        {
            var (meter, quantity, phase) = metering.Channels[index];
            var bus = metering.Meters[meter].Bus;
            return phase == 0 ? Enumerable.Range(0, 3).All(each => isAmong((3 * bus) + each) || day.Feeder.FindNode(bus, each + 1) is null)
                : isAmong((3 * bus) + phase - 1) || (quantity == Quantity.LineVolts && isAmong((3 * bus) + (phase % 3)));
        });

    /// <summary>Moves the star point, and then each phase by what is left between it and the meters there.</summary>
    private void Shift(StepEstimate estimate, NeutralShift shift, ReadOnlySpan<double> measured)
    {
        int[] shifted = [.. shift.Buses.SelectMany(bus => Enumerable.Range(3 * bus, 3)).Where(phases.Exists)];
        foreach (var index in shifted)
        {
            estimate.Volts[index] = (phases.Ports[index].Across(estimate.NodeVolts) - shift.Volts).Magnitude;
        }

        var (sums, counts) = (new double[3], new int[3]);
        foreach (var (channel, index) in VoltsAt(day.Metering))
        {
            if (!double.IsNaN(measured[channel]))
            {
                (sums[index % 3], counts[index % 3]) = (sums[index % 3] + measured[channel] - estimate.Volts[index], counts[index % 3] + 1);
            }
        }

        foreach (var index in shifted)
        {
            estimate.Volts[index] += sums[index % 3] / Math.Max(counts[index % 3], 1);
        }

        foreach (var (metering, values) in new[] { (day.Metering, estimate.Estimated), (withheld, estimate.Withheld) })
        {
            foreach (var (channel, index) in VoltsAt(metering))
            {
                values[channel] = estimate.Volts[index];
            }
        }

        IEnumerable<(int Channel, int Index)> VoltsAt(Metering metering) =>
            from each in metering.Channels.Index()
            let index = (3 * metering.Meters[each.Item.Meter].Bus) + each.Item.Phase - 1
            where each.Item.Quantity == Quantity.Volts && shifted.Contains(index)
            select (each.Index, index);
    }
}
