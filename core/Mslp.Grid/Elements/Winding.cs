namespace Mslp.Grid.Elements;

/// <summary>One winding of a transformer. The defaults are those of OpenDSS.</summary>
internal sealed record Winding
{
    public bool IsDelta { get; init; }

    /// <summary>Line to line for two or three phases; across the coil for one.</summary>
    public double Kv { get; init; } = 12.47;

    public double Kva { get; init; } = 1000;

    /// <summary>Turns over rated turns.</summary>
    public double Tap { get; init; } = 1;

    /// <summary>Per unit of the first winding's kVA.</summary>
    public double Resistance { get; init; } = 0.002;

    /// <summary>From a wye's star point to earth; a negative resistance means that there is no such path.</summary>
    public Complex NeutralOhms { get; init; } = -1;

    public double MinTap { get; init; } = 0.9;

    public double MaxTap { get; init; } = 1.1;

    public int TapSteps { get; init; } = 32;

    public double CoilVolts(int phases) => Kv * 1000 / (!IsDelta && phases is 2 or 3 ? Math.Sqrt(3) : 1);
}
