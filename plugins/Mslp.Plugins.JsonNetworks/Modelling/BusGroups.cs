namespace Mslp.Plugins.JsonNetworks.Modelling;

/// <summary>Disjoint sets of buses, by name.</summary>
internal sealed class BusGroups
{
    private readonly Dictionary<string, string> parents = [];

    public void Join(string one, string other) => parents[Of(one)] = Of(other);

    /// <summary>The one bus that stands for all of a bus's group.</summary>
    public string Of(string bus)
    {
        while (parents.GetValueOrDefault(bus, bus) is var parent && parent != bus)
        {
            bus = parents[bus] = parents.GetValueOrDefault(parent, parent);
        }

        return bus;
    }
}
