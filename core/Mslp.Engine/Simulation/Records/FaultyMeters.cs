namespace Mslp.Engine.Simulation.Records;

/// <summary>What is wrong with one meter's records.</summary>
internal sealed record MeterFault(int Meter)
{
    /// <summary>The real phase of each that it records.</summary>
    public string Phases { get; init; } = "123";

    public int StepsLate { get; init; }

    public double FlowFactor { get; init; } = 1;
}

/// <summary>Turns what meters read into what is recorded of them.</summary>
internal sealed class FaultyMeters
{
    private readonly (int Channel, int StepsLate, double Factor)[] origins;
    private readonly List<double[]> latest = [];
    private readonly int stepsKept;

    public FaultyMeters(Metering real, ImmutableArray<MeterFault> faults)
    {
        MeterFault FaultOf(int meter) => faults.FirstOrDefault(fault => fault.Meter == meter) ?? new(meter);
        Recorded = new(
            [.. real.Meters.Select((meter, index) => meter with { HasUnknownPhase = FaultOf(index).Phases.Length == 1 })],
            real.Channels.RemoveAll(channel => channel.Phase > FaultOf(channel.Meter).Phases.Length));
        origins =
        [
            .. from channel in Recorded.Channels
               let fault = FaultOf(channel.Meter)
               let read = channel with { Phase = channel.Phase == 0 ? 0 : fault.Phases[channel.Phase - 1] - '0' }
               select (real.Channels.IndexOf(read), fault.StepsLate, channel.IsVoltage ? 1 : fault.FlowFactor),
        ];
        stepsKept = 1 + faults.Select(fault => fault.StepsLate).DefaultIfEmpty().Max();
    }

    public Metering Recorded { get; }

    /// <summary>Call it for each step in turn.</summary>
    public double[] Record(double[] readings)
    {
        latest.Insert(0, readings);
        latest.RemoveRange(Math.Min(stepsKept, latest.Count), Math.Max(0, latest.Count - stepsKept));
        return
        [
            .. origins.Zip(Recorded.Channels, (origin, channel) => origin.StepsLate < latest.Count
                ? Math.Round(origin.Factor * latest[origin.StepsLate][origin.Channel], ImperfectMeters.Decimals(channel))
                : double.NaN),
        ];
    }
}
