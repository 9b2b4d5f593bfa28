using System.Collections.Concurrent;
using Mslp.Plugins.Topology.Hypotheses;
using Mslp.Plugins.Topology.Taps;

namespace Mslp.Plugins.Topology.Models;

/// <summary>
/// One day's network, channels and priors, without its past. Models are made when first asked for, and workers share them.
/// </summary>
internal sealed class DaySetting
{
    private readonly ConcurrentDictionary<string, Lazy<NetworkModel?>> models = [];
    private readonly MeteredNetwork network;

    public DaySetting(TopologyRequest request, MeteredNetwork network)
    {
        var day = request.Day;
        (this.network, Observed, Taps, PriorsOn) = (network, network.Observed, network.Taps, request.PriorsOn);
        Steps = new Steps(day.Times[0], day.Readings.Step, day.Times.Length);
        Disturbances = [.. network.Faults, .. ExtraLoad.AllOf(network, PriorsOn(Written))];
    }

    public Feeder Written => network.Written;

    public Func<Feeder, ImmutableArray<Prior>> PriorsOn { get; }

    public Steps Steps { get; }

    public Observed Observed { get; }

    public ImmutableArray<TapChanger> Taps { get; }

    /// <summary>Those that are possible on any configuration.</summary>
    public ImmutableArray<Disturbance> Disturbances { get; }

    public NetworkModel? ModelOf(Configuration configuration) =>
        models.GetOrAdd(configuration.Key, _ => new(() => NetworkModel.Of(this, network.With(configuration)))).Value;
}
