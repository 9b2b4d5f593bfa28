using Mslp.Grid.Measuring;
using Mslp.Networks;
using Mslp.Plugins.Topology.Taps;

namespace Mslp.Plugins.Topology.Models;

/// <summary>
/// The channels that hypotheses are tested on: the meters' own, then one for each tap control, which "reads" its target voltage.
/// </summary>
internal sealed class Observed
{
    public Observed(Feeder feeder, Metering metering)
    {
        var (meters, channels) = (metering.Meters.ToList(), metering.Channels.ToList());
        var controls = ImmutableArray.CreateBuilder<RegulatedVoltage>();
        foreach (var control in feeder.Description?.TapControls ?? [])
        {
            if (RegulatedVoltage.Of(feeder, control, meters.Count) is { } regulated)
            {
                controls.Add(regulated);
                meters.Add(regulated.Meter);
                channels.Add(regulated.Channel);
            }
        }

        (Metered, Meters, Controls) = (metering.Channels.Length, metering.Meters.Length, controls.ToImmutable());
        Metering = new Metering([.. meters], [.. channels]);
        NominalVolts = [.. channels.Select(channel => channel.IsVoltage ? StatedAccuracy.NominalVolts(feeder, Metering, channel) : 0)];
        Floors = [.. channels.Select(channel => StatedAccuracy.Floor(feeder, Metering, channel))];
        Shares = [.. channels.Select(channel => StatedAccuracy.Share(Metering, channel))];
        HasCurrents = channels.Exists(channel => channel.Quantity == Quantity.Amps);
    }

    public Metering Metering { get; }

    public int Count => Metering.Channels.Length;

    /// <summary>The number of channels that are real meters'. They come first.</summary>
    public int Metered { get; }

    /// <summary>The number of real meters.</summary>
    public int Meters { get; }

    public ImmutableArray<RegulatedVoltage> Controls { get; }

    public bool HasCurrents { get; }

    /// <summary>Zero for a flow.</summary>
    public double[] NominalVolts { get; }

    /// <summary>With <see cref="Shares"/>, each channel's stated accuracy.</summary>
    public double[] Floors { get; }

    public double[] Shares { get; }

    public Channel this[int channel] => Metering.Channels[channel];

    public bool IsVoltage(int channel) => NominalVolts[channel] > 0;

    /// <summary>Whether a flow is too small to be told from none.</summary>
    public bool IsZero(int channel, double flow) => Math.Abs(flow) < 2 * Floors[channel];

    public int BusOf(int channel) => Metering.Meters[this[channel].Meter].Bus;

    /// <summary>The real meters' channels that pass a test.</summary>
    public int[] Where(Func<Channel, bool> test) => [.. Enumerable.Range(0, Metered).Where(channel => test(this[channel]))];

    public TapControl? ControlOf(string transformer) =>
        Controls.FirstOrDefault(regulated => regulated.Control.Transformer == transformer)?.Control;
}
