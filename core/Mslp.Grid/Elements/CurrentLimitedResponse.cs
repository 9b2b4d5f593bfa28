namespace Mslp.Grid.Elements;

/// <summary>One phase of an inverter that holds its power down to a least voltage, and its current below that.</summary>
/// <param name="voltAmps">The power drawn.</param>
/// <param name="limitedVoltAmps">The power drawn at the least voltage once the limit holds.</param>
/// <param name="ratedVolts">The rated voltage across the phase.</param>
/// <param name="minPerUnit">The least voltage over the rated one.</param>
internal sealed class CurrentLimitedResponse(
    Complex voltAmps, Complex limitedVoltAmps, double ratedVolts, double minPerUnit) : VoltageResponse
{
    public override Complex NominalSiemens => Complex.Conjugate(voltAmps) / (ratedVolts * ratedVolts);

    public override Complex Amps(Complex volts)
    {
        var share = volts.Magnitude / (ratedVolts * minPerUnit);
        return volts == 0 ? 0 : Complex.Conjugate((share < 1 ? limitedVoltAmps * share : voltAmps) / volts);
    }
}
