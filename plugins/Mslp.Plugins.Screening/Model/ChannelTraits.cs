using Mslp.Grid;
using Mslp.Grid.Measuring;

namespace Mslp.Plugins.Screening.Model;

/// <summary>What screening needs to know of one channel. Nothing in it depends on which other channels exist.</summary>
internal sealed class ChannelTraits
{
    // A flow that sums fewer consumers than this may truly stand still, or be far from its forecast.
    private const int FewestOfMany = 4;
    private const int StepLoadCount = 24;

    // Less than this for each kW is rounding, as in the flow of a phase that feeds no load.
    private const double LeastEffect = 1e-4;

    public ChannelTraits(Day day, FeederGraph graph, Sensitivities slopes, int index)
    {
        var feeder = day.Feeder;
        Channel = day.Metering.Channels[index];
        IsVoltage = Channel.IsVoltage;
        NominalVolts = IsVoltage ? StatedAccuracy.NominalVolts(feeder, day.Metering, Channel) : 0;
        StatedFloor = StatedAccuracy.Floor(feeder, day.Metering, Channel);
        StatedShare = StatedAccuracy.Share(day.Metering, Channel);
        Zone = graph.HeadOf(day.Metering.Meters[Channel.Meter].Bus);

        var loads = StrongestLoads(feeder, slopes, index, out var consumers);
        SumsManyLoads = !IsVoltage && consumers >= FewestOfMany;
        HasKnownSign =
            SumsManyLoads || (Channel.Quantity == Quantity.Kw && loads.Length == 1 && feeder.Loads[loads[0]].Kind != LoadKind.Storage);
        StepLoads = new int[Math.Min(loads.Length, StepLoadCount)];
        for (var i = 0; i < StepLoads.Length; i++)
        {
            StepLoads[i] = loads[i * loads.Length / StepLoads.Length];
        }
    }

    public Channel Channel { get; }

    public bool IsVoltage { get; }

    /// <summary>Zero for a flow.</summary>
    public double NominalVolts { get; }

    public double StatedFloor { get; }

    public double StatedShare { get; }

    /// <summary>The bus just below the nearest transformer upstream. Meters of one zone share a wrong tap.</summary>
    public int Zone { get; }

    public bool SumsManyLoads { get; }

    /// <summary>Whether the forecast can be trusted for the direction of the flow.</summary>
    public bool HasKnownSign { get; }

    /// <summary>A spread of the loads that move this channel most. A step in one of them is the alternative to a fault.</summary>
    public int[] StepLoads { get; }

    /// <summary>The loads with at least a third of the largest effect on a channel, strongest first.</summary>
    private static ReadOnlySpan<int> StrongestLoads(Feeder feeder, Sensitivities slopes, int channel, out int consumers)
    {
        var (keys, loads) = (new double[feeder.Loads.Length], new int[feeder.Loads.Length]);
        for (var phase = 0; phase < feeder.LoadPhases.Length; phase++)
        {
            var load = feeder.LoadPhases[phase].Load;
            var effect = Math.Abs(slopes[channel, phase]) + Math.Abs(slopes[channel, feeder.State.Kvar(phase)]);
            (keys[load], loads[load]) = (Math.Min(keys[load], -effect), load);
        }

        Array.Sort(keys, loads);
        var count = consumers = 0;
        for (; count < keys.Length && keys[count] < keys[0] / 3; count++)
        {
            consumers += feeder.Loads[loads[count]].Kind == LoadKind.Load && -keys[count] > LeastEffect ? 1 : 0;
        }

        return loads.AsSpan(0, count);
    }
}
