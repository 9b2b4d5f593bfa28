namespace Mslp;

/// <summary>A voltage behind an impedance: the grid above the feeder.</summary>
/// <param name="Name">Class and name in lower case, as in <c>vsource.source</c>.</param>
/// <param name="Bus">Index into <see cref="Feeder.Buses"/>.</param>
/// <param name="Ports">Where each phase is connected.</param>
/// <param name="Volts">Each phase's open-circuit voltage.</param>
/// <param name="AdmittanceSiemens">The inverse of its impedance, phases by phases, row by row.</param>
public sealed record Source(
    string Name, int Bus, ImmutableArray<Port> Ports, ImmutableArray<Complex> Volts, ImmutableArray<Complex> AdmittanceSiemens)
{
    /// <summary>How a phase's open-circuit voltage moves per volt of one of the source's offsets.</summary>
    /// <param name="phase">Index into <see cref="Ports"/>.</param>
    /// <param name="offset">0 for the positive-sequence magnitude; 1 and 2 for the real and imaginary negative sequence.</param>
    public Complex Direction(int phase, int offset)
    {
        var unit = Volts[phase] == Complex.Zero ? Complex.Zero : Volts[phase] / Volts[phase].Magnitude;
        return offset == 0 ? unit
            : Ports.Length != 3 ? Complex.Zero
            : Complex.Conjugate(unit) * (offset == 1 ? Complex.One : Complex.ImaginaryOne);
    }
}
