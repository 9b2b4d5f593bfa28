using Mslp.Estimation.Parts;

namespace Mslp.Engine.Simulation;

/// <summary>Tells a network of several feeders from one feeder that has a few customers behind transformers of their own.</summary>
internal static class Town
{
    private const int LoadPhasesOfAStreet = 10;

    /// <summary>The feeders that have loads; none unless two of them are as large as a street.</summary>
    public static ImmutableArray<SupplyArea> FeedersOf(Feeder network)
    {
        int LoadPhases(SupplyArea area) => area.Loads.Sum(load => network.PhasesOf(load).Count);
        var loaded = new SupplyAreas(network).All.RemoveAll(area => LoadPhases(area) == 0);
        return loaded.Count(area => LoadPhases(area) >= LoadPhasesOfAStreet) > 1 ? loaded : [];
    }
}
