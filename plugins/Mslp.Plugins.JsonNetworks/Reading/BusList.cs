namespace Mslp.Plugins.JsonNetworks.Reading;

/// <summary>A bus with three phases.</summary>
/// <param name="Name">Its index or id.</param>
/// <param name="Kv">Its rated voltage between phases.</param>
internal sealed record NamedBus(string Name, double Kv)
{
    private static readonly ImmutableArray<int> Abc = [1, 2, 3];

    public bool IsInService { get; init; } = true;

    public double PhaseVolts => Kv * 1000 / Math.Sqrt(3);

    public Connection Phases(bool isOpen = false) => new(Name, Abc) { Open = isOpen ? [0, 1, 2] : [] };

    public Connection PhasesAndEarth(bool isOpen = false) => Phases(isOpen) with { Conductors = [1, 2, 3, 0] };

    public bool IsLevelWith(NamedBus other) => Math.Abs((Kv / other.Kv) - 1) < 1e-6;
}

/// <summary>The buses of a file by their ids.</summary>
internal sealed class BusList
{
    private readonly Dictionary<long, NamedBus> buses = [];

    public List<BusDetails> Details { get; } = [];

    public void Add(Row row, NamedBus bus, ImmutableArray<string> aliases, (double X, double Y)? position = null)
    {
        if (buses.Count == Limits.Buses)
        {
            throw row.Fault($"there are more than {Limits.Buses} buses, which is the limit.");
        }

        buses[row.Id!.Value] = bus;
        Details.Add(new BusDetails(bus.Name) { NominalVolts = bus.PhaseVolts, Aliases = aliases.Remove(bus.Name), Position = position });
    }

    public NamedBus At(Row row, string column) =>
        buses.GetValueOrDefault(row.Whole(column)) ?? throw row.Fault($"{column} is {row.Whole(column)}, which the network lacks.");
}
