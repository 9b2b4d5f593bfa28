namespace Mslp.Grid;

/// <summary>The loads whose power all passes one meter, and no other way.</summary>
public sealed class MeteredLoads
{
    internal MeteredLoads(ImmutableArray<int> loadPhases, int sign, bool hasCapacitor) =>
        (LoadPhases, Sign, HasCapacitor) = (loadPhases, sign, hasCapacitor);

    /// <summary>Indices into <see cref="Feeder.LoadPhases"/>.</summary>
    public ImmutableArray<int> LoadPhases { get; }

    /// <summary>1 where the meter reads their consumption as positive, else -1.</summary>
    public int Sign { get; }

    /// <summary>Whether a capacitor bank is among them, so that they may draw more kvar than the meter reads.</summary>
    public bool HasCapacitor { get; }
}
