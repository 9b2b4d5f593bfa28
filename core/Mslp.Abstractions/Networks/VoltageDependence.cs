namespace Mslp.Networks;

/// <summary>How a load's power follows its voltage. The first eight are numbered as in OpenDSS.</summary>
public enum LoadModel
{
    /// <summary>Neither power changes.</summary>
    ConstantPower = 1,

    /// <summary>Both go with the square of the voltage.</summary>
    ConstantImpedance,

    /// <summary>Active power is constant, and reactive power goes with the square.</summary>
    Motor,

    /// <summary>Each goes with its one of <see cref="VoltageDependence.Exponents"/>.</summary>
    Exponential,

    /// <summary>Both go with the voltage.</summary>
    ConstantCurrent,

    /// <summary>As constant power, but outside the band the reactive part is the rated reactance.</summary>
    FixedReactivePower,

    /// <summary>As a motor, but outside the band the reactive part is the rated reactance.</summary>
    FixedReactance,

    /// <summary>A mix of impedance, current and power: <see cref="VoltageDependence.Zip"/>.</summary>
    Zip,

    /// <summary>An inverter: constant power down to <see cref="VoltageDependence.MinPerUnit"/>, and constant current below it.</summary>
    CurrentLimited,

    /// <summary>A generator that gives whatever reactive power holds <see cref="VoltageDependence.HeldPerUnit"/>.</summary>
    HoldsVoltage,

    /// <summary>
    /// One phase that draws <see cref="VoltageDependence.Amps"/>. Its power is what that comes to in the written power flow.
    /// </summary>
    FixedCurrent,
}

/// <summary>A load's model, which holds within a band of voltages. Outside the band the load tends to an impedance.</summary>
/// <param name="Model">The model within the band.</param>
/// <param name="RatedVolts">The voltage across one phase at which it draws its written power.</param>
public sealed record VoltageDependence(LoadModel Model, double RatedVolts)
{
    /// <summary>The bottom of the band.</summary>
    public double MinPerUnit { get; init; }

    /// <summary>The top of the band.</summary>
    public double MaxPerUnit { get; init; } = 1e6;

    /// <summary>Below this it is its rated impedance. From here to <see cref="MinPerUnit"/> its current is linear in voltage.</summary>
    public double LowPerUnit { get; init; }

    /// <summary>The exponents of active and reactive power.</summary>
    public (double Kw, double Kvar) Exponents { get; init; } = (1, 2);

    /// <summary>Shares of impedance, current and power in P, the same in Q, and the per-unit voltage at which the load drops out.</summary>
    public ImmutableArray<double> Zip { get; init; } = [];

    /// <summary>The fixed current, from its first conductor to its second.</summary>
    public Complex Amps { get; init; }

    /// <summary>The mean of its phases' voltages that a generator holds.</summary>
    public double HeldPerUnit { get; init; } = 1;

    /// <summary>The least and the most reactive power that all its phases give in order to hold that voltage.</summary>
    public (double Least, double Most) GivenKvar { get; init; } = (-1e9, 1e9);
}
