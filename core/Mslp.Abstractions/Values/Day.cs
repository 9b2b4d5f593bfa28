using NodaTime;

namespace Mslp;

/// <summary>A local day to estimate, and all that may be learned for it: the 8 weeks before its midnight.</summary>
public sealed record Day
{
    /// <summary>The network as written.</summary>
    public required Feeder Feeder { get; init; }

    /// <summary>The estimation meters.</summary>
    public required Metering Metering { get; init; }

    /// <summary>The feeder's time zone.</summary>
    public required DateTimeZone Zone { get; init; }

    /// <summary>The start of the day.</summary>
    public required Instant Midnight { get; init; }

    /// <summary>The start of each of the day's steps, whether or not the run asks for it.</summary>
    public required ImmutableArray<Instant> Times { get; init; }

    /// <summary>Consumption before midnight. It may be empty, have gaps, or end days earlier.</summary>
    public required History History { get; init; }

    /// <summary>The channels' readings before midnight, one row a step. It may be empty or have gaps.</summary>
    public required TimeTable Readings { get; init; }
}
