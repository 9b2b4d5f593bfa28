namespace Mslp.Plugins.JsonNetworks.Modelling;

/// <summary>
/// A balanced file does not say how its loads are wired. Where no current can return through earth they must lie between phases,
/// or an estimate could put a load on one phase that the network cannot carry.
/// </summary>
internal sealed class UnearthedLevels
{
    private const string Earth = "";

    private readonly BusGroups groups = new();

    public static ImmutableArray<NetworkElement> WithDeltaLoads(IReadOnlyList<NetworkElement> elements)
    {
        var levels = new UnearthedLevels();
        foreach (var element in elements.Where(element => element.IsInService))
        {
            levels.Add(element);
        }

        return
        [
            .. elements.Select(element =>
                element is LoadElement { At.Conductors: [1, 2, 3, 0], Dependence: { } dependence } load
                && levels.groups.Of(load.At.Bus) != levels.groups.Of(Earth)
                    ? load with
                    {
                        At = new Connection(load.At.Bus, [1, 2, 3]),
                        Wiring = LoadWiring.Delta,
                        Dependence = dependence with { RatedVolts = dependence.RatedVolts * Math.Sqrt(3) },
                    }
                    : element),
        ];
    }

    private void Add(NetworkElement element)
    {
        var ends = element.Connections;
        switch (element)
        {
            case VoltageSource:
                groups.Join(ends[0].Bus, Earth);
                break;
            case Transformer { Sequences.Zero: var zero }:
                var core = zero.Core != 0 ? Earth : element.FullName;
                foreach (var (index, end) in ends.Index().Where(end => end.Item.Open.IsEmpty))
                {
                    groups.Join(end.Bus, zero.Legs[index] is null ? end.Bus : core);
                    groups.Join(end.Bus, zero.Shunts[index] == 0 ? end.Bus : Earth);
                }

                break;
            case Line or Reactor when ends is [var near, var far] && near.Open.IsEmpty && far.Open.IsEmpty:
                groups.Join(near.Bus, far.Conductors[0] == 0 ? Earth : far.Bus);
                break;
        }
    }
}
