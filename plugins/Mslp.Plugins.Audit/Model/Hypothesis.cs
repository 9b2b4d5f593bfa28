using Mslp.Networks;

namespace Mslp.Plugins.Audit.Model;

/// <summary>One version of all the records. A search makes new ones, and changes no array of an old one.</summary>
internal sealed record Hypothesis
{
    /// <summary>For each home. A one-phase home on phase 0 is not yet placed.</summary>
    public required Place[] Places { get; init; }

    /// <summary>For each home, the phase of each series of its volts; empty while that is unknown.</summary>
    public required int[][] VoltsPhases { get; init; }

    /// <summary>For each live meter.</summary>
    public required MeterCorrection[] Meters { get; init; }

    /// <summary>Switches and taps that differ from the records.</summary>
    public ImmutableArray<NetworkChange> Changes { get; init; } = [];

    /// <summary>Each branch's impedance over the written one; empty for all as written.</summary>
    public ImmutableArray<double> LengthFactors { get; init; } = [];

    /// <summary>Live channels that are left out as faulty.</summary>
    public ImmutableHashSet<int> Ignored { get; init; } = [];

    /// <summary>A factor on all consumption.</summary>
    public double DemandScale { get; init; } = 1;

    public static Hypothesis AsWritten(Past past) => new()
    {
        Places = Array.ConvertAll(past.Homes, home => home.Written ?? Place.Elsewhere),
        VoltsPhases = Array.ConvertAll(past.Homes, home =>
            home is { LogsOwnPhase: true, Written.Phase: > 0 } ? [home.Written.Value.Phase] : Array.Empty<int>()),
        Meters = [.. past.Metering.Meters.Select((_, meter) => new MeterCorrection(meter))],
    };

    public Hypothesis With(MeterCorrection correction) =>
        this with { Meters = [.. Meters.Select(old => old.Meter == correction.Meter ? correction : old)] };
}
