namespace Mslp.Grid.Elements;

/// <summary>Where a terminal is wired.</summary>
/// <param name="Bus">The bus's name in lower case.</param>
/// <param name="Conductors">The bus's conductor for each of the terminal's own; 0 is earth.</param>
internal sealed record Connection(string Bus, ImmutableArray<int> Conductors)
{
    /// <summary>The current that each conductor may carry; 0 when unknown.</summary>
    public double RatedAmps { get; init; }

    /// <summary>A winding's rated voltage from phase to neutral; 0 for anything that does not transform.</summary>
    public double RatedVolts { get; init; }
}
