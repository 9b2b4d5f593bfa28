using System.Collections.Concurrent;
using Mslp.Plugins.Topology.Hypotheses;
using Mslp.Plugins.Topology.Taps;

namespace Mslp.Plugins.Topology.Models;

/// <summary>What depends on the written network and its meters alone, and so serves day after day. Workers share it.</summary>
internal sealed class MeteredNetwork
{
    // A long run of switching would otherwise keep every configuration that it ever tried.
    private const int MostKept = 200;

    private readonly ConcurrentDictionary<string, SwitchedNetwork> switched = [];
    private readonly Metering metering;

    public MeteredNetwork(Day day)
    {
        (Written, metering, Observed) = (day.Feeder, day.Metering, new Observed(day.Feeder, day.Metering));
        Taps = TapChanger.AllOf(Written, Observed);
        Faults = Disturbances.AllOf(this);
        LoadPlaces = [.. ExtraLoad.Places(Written, With(Configuration.AsTold([])).Graph)];
    }

    public Feeder Written { get; }

    public Observed Observed { get; }

    public ImmutableArray<TapChanger> Taps { get; }

    /// <summary>The disturbances of sources, meters and taps.</summary>
    public ImmutableArray<Disturbance> Faults { get; }

    /// <summary>Where unforeseen power is looked for.</summary>
    public ImmutableArray<LoadPhase[]> LoadPlaces { get; }

    public bool Serves(Day day) => ReferenceEquals(day.Feeder, Written) && ReferenceEquals(day.Metering, metering)
        && switched.Count <= MostKept;

    public SwitchedNetwork With(Configuration configuration) =>
        switched.GetOrAdd(configuration.Key, _ => new SwitchedNetwork(Written, Observed, configuration));
}
