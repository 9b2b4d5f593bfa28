namespace Mslp.Networks;

/// <summary>Which of its phases' values a control goes by.</summary>
public enum PhaseChoice
{
    /// <summary>The one that it names.</summary>
    One,

    /// <summary>The highest.</summary>
    Highest,

    /// <summary>The lowest.</summary>
    Lowest,

    /// <summary>Their mean.</summary>
    Mean,
}

/// <summary>A relay that moves a tap so as to hold a voltage within a band.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Transformer">The transformer's <see cref="NetworkElement.FullName"/>.</param>
/// <param name="Winding">The index of the winding whose voltage it measures.</param>
/// <param name="TargetVolts">The middle of the band, across one coil of that winding.</param>
/// <param name="BandVolts">The band's whole width.</param>
public sealed record TapControl(string Name, string Transformer, int Winding, double TargetVolts, double BandVolts)
{
    /// <summary>The index of the winding whose tap it moves.</summary>
    public int TappedWinding { get; init; } = Winding;

    /// <summary>The index of the coil that it measures.</summary>
    public int Coil { get; init; }

    /// <summary>Whether it goes by <see cref="Coil"/>, or by the highest or the lowest.</summary>
    public PhaseChoice Choice { get; init; }

    /// <summary>Line-drop compensation: the drop of the coil's current in this impedance is taken off the voltage.</summary>
    public Complex CompensationOhms { get; init; }

    /// <summary>Where it measures the voltage, if not at the winding. With no conductors, phases 1 to 3 are meant.</summary>
    public Connection? Remote { get; init; }

    /// <summary>The voltage that the winding itself may not exceed.</summary>
    public double? LimitVolts { get; init; }

    /// <summary>How long it waits. Of several controls that want to act, the quickest do so first.</summary>
    public double DelaySeconds { get; init; } = 15;

    /// <summary>The most steps that it takes before it measures again.</summary>
    public int StepsAtOnce { get; init; } = 16;

    /// <summary>The file and the line that define it, for messages.</summary>
    public (string File, int? Line)? Origin { get; init; }
}

/// <summary>What a capacitor control measures.</summary>
public enum ControlQuantity
{
    /// <summary>A step is added above the on setting, and taken out below the off setting.</summary>
    Amps,

    /// <summary>
    /// To earth, or between phases for a bank in delta. A step is added below the on setting, and taken out above the off one.
    /// </summary>
    Volts,

    /// <summary>Into the terminal, over all phases. The settings are as for amperes.</summary>
    Kvar,

    /// <summary>
    /// Counted on from 1 to 2 where it leads. The settings are as for volts, and a step needs half its kvar to be wanted.
    /// </summary>
    PowerFactor,
}

/// <summary>A relay that switches a capacitor bank's steps by what it measures at a terminal of a branch.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Capacitor">The bank's <see cref="NetworkElement.FullName"/>.</param>
/// <param name="Branch">That of the branch where it measures.</param>
/// <param name="Quantity">What it measures.</param>
/// <param name="On">The value at which it adds a step.</param>
/// <param name="Off">The value at which it takes one out.</param>
public sealed record CapacitorControl(string Name, string Capacitor, string Branch, ControlQuantity Quantity, double On, double Off)
{
    /// <summary>The index of the branch's terminal.</summary>
    public int Terminal { get; init; }

    /// <summary>The index of the conductor whose current or voltage it measures.</summary>
    public int Conductor { get; init; }

    /// <summary>Whether it goes by <see cref="Conductor"/>, or by all phases.</summary>
    public PhaseChoice Choice { get; init; }

    /// <summary>The voltages outside which it switches whatever its quantity says.</summary>
    public (double Least, double Most)? OverrideVolts { get; init; }

    /// <summary>How long it waits to add a step and to take one out.</summary>
    public (double On, double Off) DelaySeconds { get; init; } = (15, 15);

    /// <summary>The file and the line that define it, for messages.</summary>
    public (string File, int? Line)? Origin { get; init; }
}
