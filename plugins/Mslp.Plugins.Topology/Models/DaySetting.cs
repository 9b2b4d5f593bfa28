using System.Collections.Concurrent;
using Mslp.Plugins.Topology.Hypotheses;
using Mslp.Plugins.Topology.Taps;

namespace Mslp.Plugins.Topology.Models;

/// <summary>
/// One day's network, channels and priors, without its past. Models are made when first asked for, and workers share them.
/// </summary>
internal sealed class DaySetting
{
    // Each switching costs with the square of the channels in every row, and with their cube in every period.
    private const int MostSwitchingsOfAll = 64;
    private const double ChannelsForAll = 120;
    private const int ManyChannels = 300;

    private readonly ConcurrentDictionary<string, Lazy<NetworkModel?>> models = [];
    private readonly MeteredNetwork network;

    public DaySetting(TopologyRequest request, MeteredNetwork network)
    {
        var day = request.Day;
        (this.network, Observed, Taps, PriorsOn) = (network, network.Observed, network.Taps, request.PriorsOn);
        var channels = Math.Max(ReadChannels(day.Readings), ChannelsForAll);
        MostSwitchings = channels > ManyChannels ? 0 : (int)(MostSwitchingsOfAll * Math.Pow(ChannelsForAll / channels, 2));
        Steps = new Steps(day.Times[0], day.Readings.Step, day.Times.Length, mostPeriods: channels > ManyChannels ? 2 : 6);
        Disturbances = [.. network.Faults, .. ExtraLoad.AllOf(network, PriorsOn(Written))];
    }

    public Feeder Written => network.Written;

    public Func<Feeder, ImmutableArray<Prior>> PriorsOn { get; }

    /// <summary>How many switchings are tried from any configuration.</summary>
    public int MostSwitchings { get; }

    public Steps Steps { get; }

    public Observed Observed { get; }

    public ImmutableArray<TapChanger> Taps { get; }

    /// <summary>Those that are possible on any configuration.</summary>
    public ImmutableArray<Disturbance> Disturbances { get; }

    public NetworkModel? ModelOf(Configuration configuration) =>
        models.GetOrAdd(configuration.Key, _ => new(() => NetworkModel.Of(this, network.With(configuration)))).Value;

    private static int ReadChannels(TimeTable past)
    {
        var count = 0;
        for (var channel = 0; channel < past.Columns; channel++)
        {
            var row = past.Rows - 1;
            while (row >= 0 && double.IsNaN(past[row, channel]))
            {
                row--;
            }

            count += row >= 0 ? 1 : 0;
        }

        return past.Rows > 0 ? count : past.Columns;
    }
}
