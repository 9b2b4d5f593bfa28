namespace Mslp.Engine.Simulation;

/// <summary>What a stream of random numbers is for. Each has its own, so that a change to one leaves the others as they were.</summary>
internal enum Chance
{
    Weather = 1,
    Loads,
    Source,
    Lengths,
    Placement,
    Readings,
    History,
    Events,
    Records,
    HomeVolts,
    ForeignLoads,
}

/// <summary>
/// SplitMix64. <see cref="Random"/> may change between releases of .NET, and its neighbouring seeds give related numbers.
/// </summary>
internal sealed class Dice(int seed, Chance purpose, int item = 0)
{
    private ulong state = Mix(Mix(Mix((ulong)seed) + (ulong)purpose) + (ulong)item);

    /// <summary>Uniform from 0 up to 1.</summary>
    public double Next() => (Mix(state += 0x9E37_79B9_7F4A_7C15) >> 11) * (1.0 / (1UL << 53));

    public double Between(double low, double high) => low + ((high - low) * Next());

    public int Below(int count) => (int)(count * Next());

    public T Pick<T>(IReadOnlyList<T> among) => among[Below(among.Count)];

    public T[] Shuffled<T>(IEnumerable<T> items) => [.. items.OrderBy(_ => Next())];

    public bool Happens(double probability) => Next() < probability;

    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - Next())) * Math.Cos(2 * Math.PI * Next());

    /// <summary>A positive factor with mean 1.</summary>
    public double Factor(double spread) => Math.Exp((spread * Normal()) - (spread * spread / 2));

    /// <summary>The next value of a wander of standard deviation 1 that forgets its past over some steps.</summary>
    public double Wander(double last, double memorySteps)
    {
        var kept = 1 - (1 / memorySteps);
        return (kept * last) + (Math.Sqrt(1 - (kept * kept)) * Normal());
    }

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58_476D_1CE4_E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D0_49BB_1331_11EB;
        return bits ^ (bits >> 31);
    }
}
