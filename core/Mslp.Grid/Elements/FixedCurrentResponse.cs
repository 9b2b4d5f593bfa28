namespace Mslp.Grid.Elements;

/// <summary>One phase that draws the same phasor at any voltage.</summary>
internal sealed class FixedCurrentResponse(Complex amps) : VoltageResponse
{
    public override Complex NominalSiemens => 0;

    public override Complex Amps(Complex volts) => amps;
}
