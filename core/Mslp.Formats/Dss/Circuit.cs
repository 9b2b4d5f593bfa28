using Mslp.Formats.Dss.Objects;
using Mslp.Formats.Dss.Syntax;
using Mslp.Grid.Elements;

namespace Mslp.Formats.Dss;

/// <summary>The objects and settings that a script has made so far, and the commands that would make them again.</summary>
internal sealed class Circuit(ModelReading reading, CircuitFrequency frequency)
{
    private readonly Dictionary<string, OrderedDictionary<string, DssObject>> classes = new(StringComparer.Ordinal);
    private readonly List<DssObject> objects = [];
    private readonly List<string> script = [];
    private readonly HashSet<string> busNames = new(StringComparer.Ordinal);
    private long scriptLength;

    public ModelReading Reading { get; } = reading;

    public CircuitFrequency Frequency { get; } = frequency;

    public double Hertz => Frequency.Hertz;

    /// <summary>Null until <c>new circuit</c>.</summary>
    public string? Name { get; private set; }

    public FeederBuilder Builder { get; } = new();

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
        script.InsertRange(0, [$"set defaultbasefrequency={DssValue.Format(Hertz)}", $"new {Tokeniser.Enclose($"circuit.{name}")}"]);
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

    /// <summary>Adds a command to <see cref="Feeder.Script"/>.</summary>
    public void Record(string command)
    {
        if ((scriptLength += command.Length) > (long)DssLimits.ScriptMegabytes << 20)
        {
            throw DssFaultException.PastLimit(DssLimits.ScriptMegabytes, "MB once it is written out");
        }

        script.Add(command);
    }

    public DssModel ToModel()
    {
        // Controls come first, because they set taps and open switches.
        foreach (var made in objects.OrderBy(made => made is not ControlObject).TakeWhile(_ => !Reading.IsStopped))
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
        var (feeder, withInduced) = Builder.Build(Name!, [.. script]);
        WarnOfDeadParts(feeder);
        return new DssModel(feeder, Reading.Warnings, Reading.Files.Paths) { AsWritten = withInduced };
    }

    private void WarnOfDeadParts(Feeder feeder)
    {
        var dead = feeder.Buses.Where(bus => !bus.Nodes.IsEmpty && !bus.Nodes.Any(node => feeder.Nodes[node].IsEnergised));
        Reading.Place = Reading.Place with { Line = null };
        foreach (var bus in dead)
        {
            Reading.Warn($"bus {Quoted.Text(bus.Name)}", "has no path to a source, so it is dead.");
        }

        foreach (var (index, load) in feeder.Loads.Index().Where(load => feeder.PhasesOf(load.Index).Count < load.Item.Ports.Length))
        {
            var where = feeder.PhasesOf(index).Count == 0 ? "is not supplied." : "has a phase that is not supplied.";
            Reading.Place = Find(load.Kind.ToString().ToLowerInvariant(), load.Name).Place;
            Reading.Warn($"{load.Kind.ToString().ToLowerInvariant()}.{load.Name}", where);
        }
    }
}
