using Mslp.Networks;

namespace Mslp.Tests.Events;

/// <summary>What is true of a simulated grid from one step up to another. Steps count from the first that is estimated.</summary>
internal sealed record Happening(int From, int To)
{
    public ImmutableArray<NetworkChange> Changes { get; init; } = [];

    /// <summary>The factor on the source's voltage; 0 for a blackout.</summary>
    public double Supply { get; init; } = 1;

    /// <summary>Whether a meter without any voltage falls silent, and does not read zero.</summary>
    public bool SilencesMeters { get; init; }

    /// <summary>A three-phase solar plant that no record has.</summary>
    public (string Bus, double Kw)? Plant { get; init; }

    public static SetOpen Open(string line, int? conductor = null) => new($"line.{line}", IsOpen: true) { Conductor = conductor };

    public static SetOpen Close(string line) => new($"line.{line}", IsOpen: false);
}
