using Mslp.Networks;

namespace Mslp;

/// <summary>What a load is.</summary>
public enum LoadKind
{
    /// <summary>A consumer.</summary>
    Load,

    /// <summary>A generator.</summary>
    Generator,

    /// <summary>A solar system.</summary>
    PvSystem,

    /// <summary>A battery.</summary>
    Storage,
}

/// <summary>Anything that draws or gives power. Consumption is positive.</summary>
/// <param name="Name">The name in the network model without its class, in lower case.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Bus">Index into <see cref="Feeder.Buses"/>.</param>
/// <param name="Ports">Where each of its phases is connected.</param>
/// <param name="Kw">Active power of all phases as the model writes it.</param>
/// <param name="Kvar">Reactive power of all phases as the model writes it.</param>
public sealed record Load(string Name, LoadKind Kind, int Bus, ImmutableArray<Port> Ports, double Kw, double Kvar)
{
    /// <summary>What it was derived from, in <see cref="Feeder.Description"/>.</summary>
    public LoadElement? Element { get; init; }

    /// <summary>How the written power depends on voltage; null for constant power. Estimates always use constant power.</summary>
    public VoltageResponse? Response { get; init; }
}

/// <summary>The current that one phase of a load draws as its model is written.</summary>
public abstract class VoltageResponse
{
    /// <summary>An admittance near the phase's own, which keeps a network without earth solvable.</summary>
    public abstract Complex NominalSiemens { get; }

    /// <summary>The current drawn at the given voltage across the phase.</summary>
    public abstract Complex Amps(Complex volts);
}

/// <summary>One energised phase of one load: the thing whose power an estimate finds.</summary>
/// <param name="Load">Index into <see cref="Feeder.Loads"/>.</param>
/// <param name="Port">Where it is connected.</param>
public readonly record struct LoadPhase(int Load, Port Port);
