using Mslp.Grid.Measuring;

namespace Mslp.Engine.Simulation;

/// <summary>Reads a solved state as real meters would: with a constant error of gain, with noise, and rounded.</summary>
internal sealed class ImperfectMeters
{
    private const double GainError = 0.001;
    private const double NoisePerVolt = 0.05 / 230;
    private const double PowerError = 0.01;

    private readonly MeterModel model;
    private readonly double errorScale;
    private readonly Dice[] dice;
    private readonly double[] gains;

    public ImperfectMeters(Feeder feeder, Metering metering, SimulationOptions options)
    {
        (model, errorScale) = (new MeterModel(feeder, metering), options.MeterErrorScale);

        // A channel's errors go with its bus, whichever other meters there are.
        dice = [.. metering.Channels.Select(channel =>
            new Dice(options.Seed, Chance.Readings,
                (metering.Meters[channel.Meter].Bus * 32) + ((int)channel.Quantity * 4) + channel.Phase))];
        gains = [.. metering.Channels.Select(
            (channel, index) => channel.IsVoltage ? 1 + (errorScale * GainError * dice[index].Normal()) : 1)];
    }

    public ImmutableArray<int> WatchedNodes => model.WatchedNodes;

    public static int Decimals(Channel channel) => channel.IsVoltage ? 2 : 3;

    public double[] Read(ReadOnlySpan<Complex> volts, ReadOnlySpan<double> state)
    {
        var readings = new double[gains.Length];
        model.Evaluate(volts, state, readings);
        foreach (var (index, channel) in model.Metering.Channels.Index())
        {
            var noise = errorScale * (channel.IsVoltage ? NoisePerVolt : PowerError) * dice[index].Normal();
            readings[index] = Math.Round(readings[index] * (gains[index] + noise), Decimals(channel));
        }

        return readings;
    }
}
