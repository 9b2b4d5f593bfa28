namespace Mslp;

/// <summary>A live meter.</summary>
/// <param name="Name">Its name in the case.</param>
/// <param name="Bus">Index into <see cref="Feeder.Buses"/>.</param>
public sealed record Meter(string Name, int Bus)
{
    /// <summary>The element whose power and current it measures, if any.</summary>
    public MeterFlow? Flow { get; init; }

    /// <summary>Whether it gives one voltage at a bus with several phases, and not which. Its channel is then named as the first.</summary>
    public bool HasUnknownPhase { get; init; }

    /// <summary>One standard deviation of a voltage channel's error, in per cent of the nominal voltage.</summary>
    public double VoltageErrorPercent { get; init; } = 0.1;

    /// <summary>One standard deviation of a power or current channel's error, in per cent of the reading.</summary>
    public double FlowErrorPercent { get; init; } = 1;

    /// <summary>The same for a channel of reactive power, where it differs from <see cref="FlowErrorPercent"/>.</summary>
    public double? ReactiveErrorPercent { get; init; }
}

/// <summary>Which of a feeder's lists holds an element.</summary>
public enum ElementKind
{
    /// <summary><see cref="Feeder.Branches"/>.</summary>
    Branch,

    /// <summary><see cref="Feeder.Loads"/>.</summary>
    Load,

    /// <summary><see cref="Feeder.Sources"/>.</summary>
    Source,
}

/// <summary>Where a meter's power flows.</summary>
/// <param name="Kind">The list that holds the element.</param>
/// <param name="Index">The element's index in that list.</param>
/// <param name="Arrives">True for what arrives at the bus through it (<c>fed_by</c>), false for what leaves (<c>feeds</c>).</param>
public sealed record MeterFlow(ElementKind Kind, int Index, bool Arrives);
