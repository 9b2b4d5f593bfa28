using NodaTime;

namespace Mslp.Estimation.Auditing;

/// <summary>Live meters with their phases, clocks and scales put right. One whose phase is still unknown has no readings.</summary>
internal sealed class CorrectedMeters
{
    // For each corrected channel, the one that was read, and what its readings were multiplied by.
    private readonly (int Channel, double Factor)[] origins;
    private readonly bool[] unplaced;

    public CorrectedMeters(MeterReadings read, MeterCorrection[] corrections, IEnumerable<Finding> phases)
    {
        var placed = phases.Select(finding => finding.Meter?.Meter).ToHashSet();
        unplaced = [.. read.Metering.Meters.Select((meter, index) => meter.HasUnknownPhase && !placed.Contains(index))];
        MeterCorrection[] byMeter = [.. read.Metering.Meters.Select((_, meter) =>
            corrections.Where(correction => correction.Meter == meter).Aggregate(new MeterCorrection(meter), Joined))];
        (int Index, Channel Channel)[] channels =
            [.. read.Metering.Channels.Select((channel, index) => (index, byMeter[channel.Meter].Corrected(channel)))
            .OrderBy(own => (own.Item2.Meter, own.Item2.Quantity, own.Item2.Phase))];
        origins = Array.ConvertAll(channels, own =>
            (own.Index, own.Channel.IsVoltage ? byMeter[own.Channel.Meter].VoltsFactor : byMeter[own.Channel.Meter].FlowFactor));
        var meters = read.Metering.Meters.Zip(byMeter, (meter, own) => meter with
        {
            FlowErrorPercent = Math.Max(meter.FlowErrorPercent, own.FlowErrorPercent),
            HasUnknownPhase = unplaced[own.Meter],
        });
        var metering = new Metering([.. meters], [.. channels.Select(own => own.Channel)]);
        Corrected = new(metering, Readings(read, byMeter));
    }

    public MeterReadings Corrected { get; }

    /// <summary>An estimate whose channels are those that were read. Its array of them is changed in place.</summary>
    public StepEstimate AsRead(StepEstimate step)
    {
        foreach (var (channel, estimated) in step.Estimated.ToArray().Index())
        {
            step.Estimated[origins[channel].Channel] = estimated / origins[channel].Factor;
        }

        var unused = Corrected.Metering.Channels.Index().Where(channel => unplaced[channel.Item.Meter] && channel.Item.Phase > 0)
            .Select(channel => new Rejection(channel.Index, "unknown phase", step.Time));
        return step with
        {
            Rejections =
                [.. step.Rejections.Concat(unused).Select(rejection => rejection with { Channel = origins[rejection.Channel].Channel })],
        };
    }

    private static MeterCorrection Joined(MeterCorrection first, MeterCorrection second) => first with
    {
        Phases = [.. first.Phases.Select(phase => second.Phases[phase - 1])],
        LateMinutes = first.LateMinutes + second.LateMinutes,
        VoltsFactor = first.VoltsFactor * second.VoltsFactor,
        FlowFactor = first.FlowFactor * second.FlowFactor,
        FlowErrorPercent = Math.Max(first.FlowErrorPercent, second.FlowErrorPercent),
    };

    private TimeTable Readings(MeterReadings meters, MeterCorrection[] byMeter)
    {
        var read = meters.Readings;
        var values = new double[read.Rows * read.Columns];
        foreach (var (channel, (origin, factor)) in origins.Index())
        {
            var own = meters.Metering.Channels[origin];
            var (late, isUsable) =
                ((int)(Duration.FromMinutes(byMeter[own.Meter].LateMinutes) / read.Step), !(unplaced[own.Meter] && own.Phase > 0));
            for (var row = 0; row < read.Rows; row++)
            {
                values[(row * read.Columns) + channel] = isUsable && (uint)(row + late) < (uint)read.Rows
                    ? factor * read[row + late, origin] : double.NaN;
            }
        }

        return new TimeTable(read.Start, read.Step, read.Rows, read.Columns, values);
    }
}
