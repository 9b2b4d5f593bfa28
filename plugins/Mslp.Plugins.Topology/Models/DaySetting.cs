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

    public DaySetting(TopologyRequest request)
    {
        var day = request.Day;
        (Written, PriorsOn) = (day.Feeder, request.PriorsOn);
        Steps = new Steps(day.Times[0], day.Readings.Step, day.Times.Length);
        Observed = new Observed(Written, day.Metering);
        Taps = TapChanger.AllOf(Written, Observed);
        Disturbances = Hypotheses.Disturbances.AllOf(this);
    }

    public Feeder Written { get; }

    public Func<Feeder, ImmutableArray<Prior>> PriorsOn { get; }

    public Steps Steps { get; }

    public Observed Observed { get; }

    public ImmutableArray<TapChanger> Taps { get; }

    /// <summary>Those that are possible on any configuration.</summary>
    public ImmutableArray<Disturbance> Disturbances { get; }

    public NetworkModel? ModelOf(Configuration configuration) =>
        models.GetOrAdd(configuration.Key, _ => new(() => NetworkModel.Of(this, configuration))).Value;
}
