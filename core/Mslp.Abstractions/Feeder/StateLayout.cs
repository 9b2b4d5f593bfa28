namespace Mslp;

/// <summary>
/// The order of a state vector: the kW of every load phase, then their kvar, then three offsets in volts for each source
/// (see <see cref="Source.Direction"/>).
/// </summary>
/// <param name="Phases">The number of <see cref="Feeder.LoadPhases"/>.</param>
/// <param name="Sources">The number of <see cref="Feeder.Sources"/>.</param>
public readonly record struct StateLayout(int Phases, int Sources)
{
    /// <summary>The length of a state vector.</summary>
    public int Count => (2 * Phases) + (3 * Sources);

    /// <summary>The index of a load phase's kvar. That of its kW is the phase's own.</summary>
    public int Kvar(int phase) => Phases + phase;

    /// <summary>The index of one of a source's three offsets.</summary>
    public int SourceVolts(int source, int offset) => (2 * Phases) + (3 * source) + offset;
}
