using Mslp.Grid.Geometry;
using Mslp.Plugins.Dss.Objects;
using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss;

/// <summary>The objects and settings that a script has made so far.</summary>
internal sealed class Circuit(ModelReading reading, CircuitFrequency frequency)
{
    private readonly Dictionary<string, OrderedDictionary<string, DssObject>> classes = new(StringComparer.Ordinal);
    private readonly List<DssObject> objects = [];
    private readonly OrderedDictionary<string, BusDetails> buses = new(StringComparer.Ordinal);
    private readonly HashSet<string> busNames = new(StringComparer.Ordinal);

    public ModelReading Reading { get; } = reading;

    public CircuitFrequency Frequency { get; } = frequency;

    public double Hertz => Frequency.Hertz;

    /// <summary>Null until <c>new circuit</c>.</summary>
    public string? Name { get; private set; }

    /// <summary>The elements that have been built.</summary>
    public List<NetworkElement> Elements { get; } = [];

    public List<TapControl> TapControls { get; } = [];

    public List<CapacitorControl> CapacitorControls { get; } = [];

    /// <summary>Whether every load and generator is its rated impedance: <c>set loadmodel=admittance</c>.</summary>
    public bool AreLoadsImpedances { get; set; }

    /// <summary>Whether a second <c>new</c> of one name makes a second element: <c>set allowduplicates=yes</c>.</summary>
    public bool AllowsDuplicates { get; set; }

    public CableTypes CableTypes { get; } = new();

    /// <summary>The voltage levels that the model lists, from phase to neutral.</summary>
    public ImmutableArray<double> BaseVolts { get; set; } = [];

    /// <summary>The earth model of the lines that are made from here on.</summary>
    public EarthModel EarthModel { get; set; } = EarthModel.Deri;

    /// <summary>The earth model of the last line that was worked out from its conductors.</summary>
    public EarthModel LastEarthModel { get; set; } = EarthModel.Deri;

    public double LoadMultiplier { get; set; } = 1;

    public double GenerationMultiplier { get; set; } = 1;

    public void Begin(string name)
    {
        Frequency.BeginCircuit();
        Name = name;
    }

    public DssObject Add(DssClass kind, string name)
    {
        if (objects.Count == DssLimits.Objects)
        {
            throw DssFaultException.PastLimit(DssLimits.Objects, "objects");
        }

        var made = kind.Make(new Definition(kind, name, this, Reading.Place));
        classes.TryAdd(kind.Name, new(StringComparer.Ordinal));
        classes[kind.Name].Add(name, made);
        objects.Add(made);
        return made;
    }

    public IReadOnlyList<DssObject> All(string kind) => classes.TryGetValue(kind, out var members) ? members.Values : [];

    public DssObject? TryFind(string kind, string name) => classes.GetValueOrDefault(kind)?.GetValueOrDefault(name);

    public DssObject Find(string kind, string name) => TryFind(kind, name) ?? throw new DssFaultException(
        $"no {kind} {Quoted.Text(name)} has been defined.{NearestName.Hint(name, All(kind).Take(5000).Select(known => known.Name))}");

    public T Find<T>(string kind, DssValue name)
        where T : DssObject => (T)Find(kind, name.Name());

    public void CountBus(string name)
    {
        if (busNames.Add(name) && busNames.Count > DssLimits.Buses)
        {
            throw DssFaultException.PastLimit(DssLimits.Buses, "buses");
        }
    }

    public void Describe(string bus, Func<BusDetails, BusDetails> change) => buses[bus] = change(buses.GetValueOrDefault(bus) ?? new(bus));

    public NetworkReading ToReading()
    {
        // Controls come first, because they open switches, and line codes last, because lines settle the types that they use.
        var inOrder = objects.OrderBy(made => made switch { ControlObject => 0, LineCodeObject => 2, _ => 1 });
        foreach (var made in inOrder.TakeWhile(_ => !Reading.IsStopped))
        {
            Reading.Place = made.Place;
            Reading.Try(made.FullName, made.Build);
        }

        Reading.Place = Find("vsource", "source").Place;
        Reading.Try(null, () =>
        {
            if (!All("vsource").Any(source => source is CircuitElement { IsConnected: true }))
            {
                throw new DssFaultException("every voltage source is disabled or open, so nothing is energised.");
            }
        });
        Reading.ThrowIfFaulty();
        var network = new NetworkDescription(Name!, Hertz, [.. Elements])
        {
            Buses = [.. buses.Values],
            CableTypes = [.. CableTypes.All],
            BaseVolts = BaseVolts,
            TapControls = [.. TapControls],
            CapacitorControls = [.. CapacitorControls],
        };
        return new NetworkReading(network) { Warnings = Reading.Warnings, Files = Reading.Files.Paths };
    }
}
