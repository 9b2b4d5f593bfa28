using Mslp.Grid.Measuring;

namespace Mslp.Engine.Simulation;

/// <summary>Reads a solved state as real meters would: with a constant error of gain, with noise, and rounded.</summary>
internal sealed class ImperfectMeters
{
    private const double GainError = 0.001;
    private const double NoisePerVolt = 0.05 / 230;
    private const double PowerError = 0.01;

    private readonly Metering metering;
    private readonly bool fallSilent;
    private readonly double errorScale;
    private readonly Dice[] dice;
    private readonly double[] gains;
    private readonly double[] nominalVolts;
    private MeterModel model;

    public ImperfectMeters(Feeder feeder, Metering metering, SimulationOptions options)
    {
        (model, errorScale) = (new MeterModel(feeder, metering), options.MeterErrorScale);
        (this.metering, fallSilent) = (metering, options.DeadMetersAreSilent);
        nominalVolts = [.. metering.Channels.Select(channel => feeder.Buses[metering.Meters[channel.Meter].Bus].NominalVolts)];

        // A channel's errors go with its bus, whichever other meters there are.
        dice = [.. metering.Channels.Select(channel =>
            new Dice(options.Seed, Chance.Readings,
                (metering.Meters[channel.Meter].Bus * 32) + ((int)channel.Quantity * 4) + channel.Phase))];
        gains = [.. metering.Channels.Select(
            (channel, index) => channel.IsVoltage ? 1 + (errorScale * GainError * dice[index].Normal()) : 1)];
    }

    public ImmutableArray<int> WatchedNodes => model.WatchedNodes;

    public static int Decimals(Channel channel) => channel.IsVoltage ? 2 : 3;

    public double[] Read(TrueState grid)
    {
        model = ReferenceEquals(model.Feeder, grid.Feeder) ? model : new MeterModel(grid.Feeder, metering);
        var (readings, isPowered) = (new double[gains.Length], new bool[metering.Meters.Length]);
        model.Evaluate(grid.Volts.Span, grid.State, readings);
        foreach (var (index, channel) in metering.Channels.Index())
        {
            var noise = errorScale * (channel.IsVoltage ? NoisePerVolt : PowerError) * dice[index].Normal();
            var isDead = channel.IsVoltage && readings[index] == 0;
            isPowered[channel.Meter] |= !isDead;
            readings[index] = Math.Round(
                isDead ? Math.Abs(noise) * nominalVolts[index] : readings[index] * (gains[index] + noise), Decimals(channel));
        }

        // A meter of flows stands in a substation or a cabinet, where it has a battery.
        return fallSilent
            ? [.. readings.Select((value, index) => isPowered[metering.Channels[index].Meter] ? value : double.NaN)] : readings;
    }
}
