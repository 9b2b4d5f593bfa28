using Mslp.Grid.Measuring;

namespace Mslp.Estimation;

/// <summary>How wrong each channel is: the constant part that calibration found, and the spread of the rest.</summary>
internal sealed class ChannelErrors
{
    private readonly double[] floors;
    private readonly double[] shares;

    public ChannelErrors(Feeder feeder, Metering metering, Calibration calibration)
    {
        var channels = metering.Channels;
        Offsets = calibration.ChannelOffsets.IsEmpty ? [.. channels.Select(_ => 0.0)] : calibration.ChannelOffsets;
        BusSpreadsVolts = calibration.BusSpreadsVolts;
        floors = [.. channels.Select(channel => StatedAccuracy.Floor(feeder, metering, channel))];
        shares = [.. channels.Select(channel => StatedAccuracy.Share(metering, channel))];
        IsCalibrated =
            [.. channels.Select((_, channel) => !calibration.ChannelSpreads.IsEmpty && !double.IsNaN(calibration.ChannelSpreads[channel]))];
        for (var channel = 0; channel < channels.Length; channel++)
        {
            if (IsCalibrated[channel])
            {
                (floors[channel], shares[channel]) = (calibration.ChannelSpreads[channel], 0);
            }
        }
    }

    public ImmutableArray<double> Offsets { get; }

    /// <summary>By bus, the constant error that may be the meters' or the model's; empty for none.</summary>
    public ImmutableArray<double> BusSpreadsVolts { get; }

    /// <summary>Whether calibration, and not the meter's stated accuracy, gives the channel's spread.</summary>
    public ImmutableArray<bool> IsCalibrated { get; }

    public double Spread(int channel, double reading) => floors[channel] + (shares[channel] * Math.Abs(reading));
}
