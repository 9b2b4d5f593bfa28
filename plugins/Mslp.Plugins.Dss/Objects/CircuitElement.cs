using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary>An object with terminals.</summary>
internal abstract class CircuitElement(Definition definition) : DssObject(definition)
{
    private readonly BusWiring?[] buses = new BusWiring?[DssLimits.Windings];
    private HashSet<(int Terminal, int Conductor)>? open;
    private bool isEnabled = true;

    public override int Size => Phases * Phases * Terminals;

    public bool IsInService => isEnabled;

    /// <summary>Whether it is enabled and wholly closed.</summary>
    public bool IsConnected => isEnabled && open is not { Count: > 0 };

    protected virtual int Phases { get; set; } = 3;

    protected virtual int Terminals => 2;

    protected virtual int Conductors => Phases;

    /// <summary>The frequency at which its reactances are given.</summary>
    protected double BaseHertz { get; set; } = definition.Circuit.Hertz;

    protected double FrequencyRatio => Circuit.Hertz / BaseHertz;

    protected double RatedAmps { get; set; }

    protected bool IsEnabled => isEnabled;

    public override void Set(DssValue value)
    {
        switch (value.Property)
        {
            case "bus1" or "bus2":
                SetBus(value.Property == "bus1" ? 0 : 1, value.Bus());
                break;
            case "phases":
                Phases = value.Integer(1, DssLimits.Conductors);
                break;
            case "normamps":
                RatedAmps = Math.Max(0, value.Number());
                break;
            case "basefreq":
                BaseHertz = value.Positive();
                break;
            case "enabled":
                isEnabled = value.Flag();
                break;
            case "like":
                var other = Like<CircuitElement>(value);
                (BaseHertz, isEnabled) = (other.BaseHertz, true);
                CopyFrom(other);
                Phases = other.Phases;
                break;
        }
    }

    /// <summary>Opens or closes one conductor of a terminal, or with 0 all its phases. Both count from 1.</summary>
    public virtual void Switch(int terminal, int conductor, bool isOpen)
    {
        if (terminal > Terminals || conductor > Conductors)
        {
            throw new DssFaultException(
                $"{FullName} has no terminal {terminal}, conductor {conductor}: it has {Terminals} terminal(s) of {Conductors}.");
        }

        var chosen = (conductor == 0 ? Enumerable.Range(0, Phases) : [conductor - 1]).Select(index => (terminal - 1, index));
        open ??= [];
        (isOpen ? open.UnionWith : (Action<IEnumerable<(int, int)>>)open.ExceptWith)(chosen);
    }

    /// <summary>Takes what OpenDSS's <c>like</c> takes, which is never the buses.</summary>
    protected abstract void CopyFrom(CircuitElement other);

    protected BusWiring? BusOf(int terminal) => buses[terminal];

    protected void SetBus(int terminal, BusWiring bus)
    {
        Circuit.CountBus(bus.Bus);
        buses[terminal] = bus;
    }

    protected Connection Connect(int terminal)
    {
        if (buses[terminal] is null)
        {
            Warn("has a terminal with no bus, which is left unconnected.");

            // OpenDSS makes up this name, and reads whatever follows a dot in it as conductors.
            var madeUp = BusWiring.Parse($"{Name}_{terminal + 1}");
            SetBus(terminal, madeUp ?? throw new DssFaultException($"terminal {terminal + 1} has no bus."));
        }

        return buses[terminal]!.Connect(Phases, Conductors) with
        {
            Open = [.. open?.Where(at => at.Terminal == terminal && at.Conductor < Conductors)
                .Select(at => at.Conductor).Order().ToArray() ?? []],
        };
    }

    protected void Add(NetworkElement element) => Circuit.Elements.Add(element with { Origin = (Place.File, Place.Line) });

    /// <summary>
    /// Adds a disabled branch as out of service, so that it can be closed later. OpenDSS never looks at one, so it has no faults.
    /// </summary>
    protected void AddDisabled(Func<NetworkElement> describe)
    {
        try
        {
            if (buses.Take(Terminals).All(bus => bus is not null))
            {
                Add(describe() with { IsInService = false });
            }
        }
        catch (DssFaultException fault) when (!fault.IsFatal)
        {
            Warn("is disabled and has a fault, so it can never be closed.");
        }
    }
}
