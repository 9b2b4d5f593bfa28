using NodaTime;

namespace Mslp;

/// <summary>What can happen to a grid.</summary>
public enum GridEventKind
{
    /// <summary>A part has lost its supply, on some or all phases.</summary>
    Outage,

    /// <summary>A neutral is broken.</summary>
    Neutral,

    /// <summary>A branch is open or closed, against the records.</summary>
    Switch,

    /// <summary>A tap has moved.</summary>
    Tap,
}

/// <summary>
/// Something that holds of the grid at a step. Steps in a row with the same kind, element, phases and state are one event,
/// and so are those of a break whose element moves within its stretch.
/// </summary>
/// <param name="Kind">What happened.</param>
/// <param name="Element">Where, as in <c>line.l7</c>: the likeliest place.</param>
/// <param name="State">What the element is now, such as <c>open</c>, <c>closed</c> or a tap ratio.</param>
/// <param name="Probability">That it is so; 1 for what the utility has told.</param>
public sealed record GridEvent(GridEventKind Kind, string Element, string State, double Probability)
{
    /// <summary>The phases that it concerns, such as <c>2</c> or <c>123</c>; <c>n</c> is the neutral.</summary>
    public string Phases { get; init; } = "123";

    /// <summary>When it began, as far as the step can tell; null where it cannot.</summary>
    public Instant? Since { get; init; }

    /// <summary>Every branch at which it may lie, when the meters cannot tell them apart.</summary>
    public ImmutableArray<string> Stretch { get; init; } = [];

    /// <summary>Whether it comes from the case's <c>switching</c> table, and not from the readings.</summary>
    public bool IsTold { get; init; }
}
