using Mslp.Plugins.Cim.Rdf;

namespace Mslp.Plugins.Cim.Topology;

/// <summary>A bus: a connectivity node, or a topological node where the model has only those.</summary>
internal sealed class CimNode(CimObject source)
{
    public CimObject Source { get; } = source;

    public string Name { get; set; } = "";

    /// <summary>The topological node that it is part of, to which a solution refers.</summary>
    public CimObject? Topological { get; set; }

    public List<CimTerminal> Terminals { get; } = [];

    public VoltageLevel Level { get; set; } = null!;

    /// <summary>Whether the neutral is its conductor 4, and not earth.</summary>
    public bool HasNeutral { get; set; }

    /// <summary>The number of conductors above 4 that star points have taken.</summary>
    public int StarPoints { get; set; }

    /// <summary>Where its wye loads return.</summary>
    public int Return => HasNeutral ? 4 : 0;

    /// <summary>The solution's magnitude, in the model's unit, and its angle in degrees.</summary>
    public (double Size, double Degrees)? Solved => Topological?.Solved<(double, double)>(
        "SvVoltage", "TopologicalNode", state => state.Choice("phase") is null && state.AboveZero("v") is { } size
            ? (size, state.Number("angle") ?? 0) : null);
}

/// <summary>The nodes that lines and switches join, open or not.</summary>
/// <param name="doubtsBase">OpenDSS writes the nearest base voltage of its list, which may be far from what feeds the level.</param>
internal sealed class VoltageLevel(bool doubtsBase)
{
    /// <summary>The base voltage that the model states, between phases.</summary>
    public double? BaseKv { get => doubtsBase && RatedKv / field is < 0.93 or > 1.12 ? null : field; set; }

    /// <summary>That of a winding or a source on it, between phases.</summary>
    public double? RatedKv { get; set; }

    /// <summary>Whether its two phases are the halves of one winding.</summary>
    public bool IsSplit { get; set; }

    public double? Kv => BaseKv ?? RatedKv;

    /// <summary>Whether a source or a transformer gives zero-sequence current a path.</summary>
    public bool IsEarthed { get; set; }
}

/// <summary>One end of a piece of equipment.</summary>
internal sealed record CimTerminal(CimObject Source, CimObject Equipment, CimNode Node, bool IsConnected)
{
    /// <summary>Its phase code, or null if it states none.</summary>
    public PhaseCode? Phases => PhaseCode.Of(Source, "phases");

    public Connection At(ImmutableArray<int> conductors) =>
        new(Node.Name, conductors) { Open = IsConnected ? [] : [.. Enumerable.Range(0, conductors.Length)] };
}
