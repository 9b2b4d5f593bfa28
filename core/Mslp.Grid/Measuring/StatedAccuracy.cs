namespace Mslp.Grid.Measuring;

/// <summary>A channel's standard deviation by its meter's stated accuracy: <c>Floor + Share * |reading|</c>.</summary>
internal static class StatedAccuracy
{
    private const double FloorKw = 0.05;
    private const double FloorAmps = 0.2;
    private const double FloorVolts = 1e-3;

    public static double Floor(Feeder feeder, Metering metering, Channel channel) => channel.Quantity switch
    {
        Quantity.Kw or Quantity.Kvar => FloorKw,
        Quantity.Amps => FloorAmps,
        _ => Math.Max(NominalVolts(feeder, metering, channel) * metering.Meters[channel.Meter].VoltageErrorPercent / 100, FloorVolts),
    };

    public static double Share(Metering metering, Channel channel) =>
        channel.IsVoltage ? 0 : metering.Meters[channel.Meter].FlowErrorPercent / 100;

    public static double NominalVolts(Feeder feeder, Metering metering, Channel channel) =>
        feeder.Buses[metering.Meters[channel.Meter].Bus].NominalVolts * (channel.Quantity == Quantity.LineVolts ? Math.Sqrt(3) : 1);
}
