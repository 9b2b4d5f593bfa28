namespace Mslp.Plugins.JsonNetworks.Modelling;

/// <summary>The parts of a network where no current can return through earth, other than by the cables' capacitance.</summary>
internal sealed class UnearthedLevels
{
    private const string Earth = "";

    // Per unit, in the zero sequence alone. It keeps rounding from shifting a level against earth, and moves nothing else.
    private const double Anchor = 1e-3;
    private const double AntiFloat = 1e-8;

    private readonly BusGroups groups = new();
    private readonly IReadOnlyList<NetworkElement> elements;

    public UnearthedLevels(IReadOnlyList<NetworkElement> elements)
    {
        this.elements = elements;
        foreach (var element in elements.Where(element => element.IsInService))
        {
            Add(element);
        }
    }

    /// <summary>The levels that have a transformer. Any other without an earth is dead, and may be switched to one that has.</summary>
    private HashSet<string> Fed => field ??=
    [
        .. elements.OfType<Transformer>().Where(transformer => transformer.IsInService && transformer.Connections.Count(IsClosed) > 1)
            .SelectMany(transformer => transformer.Connections).Where(IsClosed).Select(at => groups.Of(at.Bus)),
    ];

    /// <summary>
    /// A balanced file does not say how its loads are wired. On such a level they must lie between phases, or an estimate could put
    /// a load on one phase that the network cannot carry.
    /// </summary>
    public ImmutableArray<NetworkElement> AsBalanced() =>
    [
        .. elements.Select(element => element switch
        {
            LoadElement { At.Conductors: [1, 2, 3, 0], Dependence: { } dependence } load when Has(load.At) => load with
            {
                At = new Connection(load.At.Bus, [1, 2, 3]),
                Wiring = LoadWiring.Delta,
                Dependence = dependence with { RatedVolts = dependence.RatedVolts * Math.Sqrt(3) },
            },
            Transformer { Sequences: { Zero: var zero } sequences } transformer => transformer with
            {
                AntiFloat = AntiFloat,
                Sequences = sequences with
                {
                    Zero = zero with { Shunts = [.. zero.Shunts.Zip(transformer.Connections, (own, at) => own + (Has(at) ? Anchor : 0))] },
                },
            },
            _ => element,
        }),
    ];

    /// <summary>An unbalanced file's loads stay as they are written, with a warning where they cannot be so.</summary>
    public ImmutableArray<NetworkElement> AsWritten(ReadingLog log)
    {
        foreach (var load in elements.OfType<LoadElement>()
            .Where(load => load is { IsInService: true, Wiring: LoadWiring.Wye } && Has(load.At)))
        {
            log.Warn(load, "it returns to earth on a level that has none. Voltages to earth may have several solutions there, or none.");
        }

        return [.. elements];
    }

    private static bool IsClosed(Connection at) => at.Open.IsEmpty;

    private bool Has(Connection at) => Fed.Contains(groups.Of(at.Bus)) && groups.Of(at.Bus) != groups.Of(Earth);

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
                foreach (var (index, end) in ends.Index().Where(end => IsClosed(end.Item)))
                {
                    groups.Join(end.Bus, zero.Legs[index] is null ? end.Bus : core);
                    groups.Join(end.Bus, zero.Shunts[index] == 0 ? end.Bus : Earth);
                }

                break;
            case Line or Reactor when ends is [var near, var far] && IsClosed(near) && IsClosed(far):
                groups.Join(near.Bus, far.Conductors[0] == 0 ? Earth : far.Bus);
                break;
        }
    }
}
