using Mslp.Networks;

namespace Mslp;

/// <summary>The ways in which records can be wrong.</summary>
public enum FindingKind
{
    /// <summary>A load or a one-phase meter is on another phase.</summary>
    Phase,

    /// <summary>A load is at another bus.</summary>
    Bus,

    /// <summary>A load is fed from elsewhere.</summary>
    ForeignLoad,

    /// <summary>A bus draws power that no record explains.</summary>
    MissingLoad,

    /// <summary>A line has another impedance.</summary>
    Cable,

    /// <summary>A branch is open where it is written closed, or the reverse.</summary>
    Switch,

    /// <summary>A transformer is at another tap.</summary>
    Tap,

    /// <summary>A meter's phases are in another order.</summary>
    MeterPhases,

    /// <summary>A meter's stamps are late or early.</summary>
    MeterClock,

    /// <summary>A meter's readings are off by a factor.</summary>
    MeterScale,
}

/// <summary>One place where the records are wrong: a row of <c>findings.csv</c>.</summary>
/// <param name="Kind">What is wrong.</param>
/// <param name="Element">Where, as in <c>load.c30</c>, <c>bus.420</c> or <c>meter.m3</c>.</param>
/// <param name="Written">What the records say.</param>
/// <param name="Found">What the measurements say.</param>
/// <param name="Probability">That the measurements are right.</param>
public sealed record Finding(FindingKind Kind, string Element, string Written, string Found, double Probability)
{
    /// <summary>Whether estimates are made with it.</summary>
    public bool IsApplied { get; init; }

    /// <summary>How far it moves the voltages.</summary>
    public double EffectVolts { get; init; }

    /// <summary>One line that a fitter could act on.</summary>
    public string Evidence { get; init; } = "";

    /// <summary>What puts the network right; empty for a finding on a meter.</summary>
    public ImmutableArray<NetworkChange> Changes { get; init; } = [];

    /// <summary>What puts a meter right; null for a finding on the network.</summary>
    public MeterCorrection? Meter { get; init; }

    /// <summary>The past of the load that it adds: two hourly columns, of kW and kvar.</summary>
    public TimeTable? AddedPower { get; init; }

    /// <summary>The name of the customer whose load it adds, and whose history that load takes.</summary>
    public string? Customer { get; init; }

    /// <summary>Findings with the same group are applied together or not at all, as the two halves of a moved open point must be.</summary>
    public string? Group { get; init; }

    /// <summary>Where to show it: an index into <see cref="Feeder.Buses"/>.</summary>
    public int? Bus { get; init; }

    /// <summary>The measurements that show it.</summary>
    public EvidencePlot? Plot { get; init; }
}
