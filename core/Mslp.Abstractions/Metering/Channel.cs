namespace Mslp;

/// <summary>What a channel measures.</summary>
public enum Quantity
{
    /// <summary>Volts from the phase to neutral.</summary>
    Volts,

    /// <summary>Volts from the phase to the next one: 1 to 2, 2 to 3, or 3 to 1.</summary>
    LineVolts,

    /// <summary>Active power.</summary>
    Kw,

    /// <summary>Reactive power.</summary>
    Kvar,

    /// <summary>The magnitude of the phase's current.</summary>
    Amps,
}

/// <summary>One series that a meter gives.</summary>
/// <param name="Meter">Index into <see cref="Metering.Meters"/>.</param>
/// <param name="Quantity">What it measures.</param>
/// <param name="Phase">1 to 3, or 0 for the total of a power.</param>
public readonly record struct Channel(int Meter, Quantity Quantity, int Phase)
{
    /// <summary>Whether it measures a voltage and not a flow.</summary>
    public bool IsVoltage => Quantity is Quantity.Volts or Quantity.LineVolts;

    /// <summary>Its column in a table of readings, such as <c>v12</c> or <c>p1_kw</c>.</summary>
    public string Column => Quantity switch
    {
        Quantity.Volts => $"v{Phase}",
        Quantity.LineVolts => $"v{Phase}{(Phase % 3) + 1}",
        Quantity.Kw => Phase == 0 ? "p_kw" : $"p{Phase}_kw",
        Quantity.Kvar => Phase == 0 ? "q_kvar" : $"q{Phase}_kvar",
        _ => $"i{Phase}_a",
    };
}
