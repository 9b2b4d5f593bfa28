namespace Mslp.Grid.Elements;

/// <summary>
/// One phase of a generator that gives whatever reactive power, within its limits, holds the mean of its phases' voltages.
/// The power flow finds that power; by itself the phase draws only its active power.
/// </summary>
/// <param name="watts">The active power drawn.</param>
/// <param name="targetVolts">The voltage to hold across the phase.</param>
/// <param name="givenVars">The least and the most reactive power that the phase gives.</param>
internal sealed class VoltageHoldingResponse(double watts, double targetVolts, (double Least, double Most) givenVars) : VoltageResponse
{
    public double TargetVolts { get; } = targetVolts;

    public (double Least, double Most) GivenVars { get; } = givenVars;

    public override Complex NominalSiemens => watts / (TargetVolts * TargetVolts) / 100;

    public override Complex Amps(Complex volts) => volts == 0 ? 0 : Complex.Conjugate(watts / volts);
}
