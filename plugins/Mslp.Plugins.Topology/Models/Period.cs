namespace Mslp.Plugins.Topology.Models;

/// <summary>One of a prior's causes, by its index, with its effect on the channels.</summary>
internal sealed record SharedCause(int Cause, double[] Effect);

/// <summary>One network, linearised at the prior of one part of the day. Matrices are channels by channels, with padded rows.</summary>
internal sealed record Period
{
    public required Prior Prior { get; init; }

    public required Sensitivities Slopes { get; init; }

    /// <summary>What the channels read at the prior.</summary>
    public required double[] Expected { get; init; }

    /// <summary>What the loads' spreads alone do to the channels.</summary>
    public required double[] LoadCovariance { get; init; }

    /// <summary>The causes in it that move several loads together.</summary>
    public required SharedCause[] Shared { get; init; }

    /// <summary>The standard deviation that this gives each channel.</summary>
    public required double[] LoadSpreads { get; init; }

    /// <summary>The least that each channel is expected to read in the period.</summary>
    public required double[] Least { get; init; }

    /// <summary>What all the expected demand does to each channel.</summary>
    public required double[] Drops { get; init; }

    /// <summary>For each tap changer, each channel's change per unit of the tap's logarithm.</summary>
    public required double[][] TapEffects { get; init; }

    /// <summary>For each of the sources' offsets, each channel's change when it is as large as the source's voltage.</summary>
    public required double[][] SourceEffects { get; init; }

    /// <summary>The voltage of each channel's phase to neutral.</summary>
    public required Complex[] Phasors { get; init; }

    /// <summary>Every channel's change per unit of one number of the state.</summary>
    public ReadOnlySpan<double> SlopesOf(int variable) => Slopes.Values.Span.Slice(variable * Slopes.Channels, Slopes.Channels);
}
