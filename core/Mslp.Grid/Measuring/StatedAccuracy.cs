namespace Mslp.Grid.Measuring;

/// <summary>A channel's standard deviation by its meter's stated accuracy: <c>Floor + Share * |reading|</c>.</summary>
public static class StatedAccuracy
{
    private const double FloorKw = 0.05;
    private const double FloorAmps = 0.2;
    private const double FloorVolts = 1e-3;

    /// <summary>The part that does not grow with the reading, in the channel's unit.</summary>
    public static double Floor(Feeder feeder, Metering metering, Channel channel) => channel.Quantity switch
    {
        Quantity.Kw or Quantity.Kvar => FloorKw,
        Quantity.Amps => FloorAmps,
        _ => Math.Max(NominalVolts(feeder, metering, channel) * metering.Meters[channel.Meter].VoltageErrorPercent / 100, FloorVolts),
    };

    /// <summary>The part that does, as a share of the reading; zero for a voltage.</summary>
    public static double Share(Metering metering, Channel channel) => (metering.Meters[channel.Meter], channel) switch
    {
        (_, { IsVoltage: true }) => 0,
        ({ ReactiveErrorPercent: { } percent }, { Quantity: Quantity.Kvar }) => percent / 100,
        var (meter, _) => meter.FlowErrorPercent / 100,
    };

    /// <summary>The nominal value of a voltage channel: to neutral, or between phases.</summary>
    public static double NominalVolts(Feeder feeder, Metering metering, Channel channel) =>
        feeder.Buses[metering.Meters[channel.Meter].Bus].NominalVolts * (channel.Quantity == Quantity.LineVolts ? Math.Sqrt(3) : 1);
}
