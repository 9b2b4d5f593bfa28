namespace Mslp.Grid.Elements;

/// <summary>How a load's power follows its voltage, numbered as in OpenDSS.</summary>
internal enum LoadModel
{
    ConstantPower = 1,
    ConstantImpedance,
    Motor,
    Exponential,
    ConstantCurrent,
    FixedReactivePower,
    FixedReactance,
    Zip,
}

/// <summary>
/// One phase of a load or a generator. It follows its model between <see cref="MinPerUnit"/> and <see cref="MaxPerUnit"/>,
/// and tends to an impedance outside them.
/// </summary>
/// <param name="model">The model within the band.</param>
/// <param name="voltAmps">The power drawn at rated voltage.</param>
/// <param name="ratedVolts">The rated voltage across the phase.</param>
internal sealed class LoadResponse(LoadModel model, Complex voltAmps, double ratedVolts) : VoltageResponse
{
    public double MinPerUnit { get; init; }

    public double MaxPerUnit { get; init; }

    /// <summary>
    /// Below this the phase is its rated impedance. From here to <see cref="MinPerUnit"/> its current is linear in voltage.
    /// </summary>
    public double LowPerUnit { get; init; }

    /// <summary>The reactive power of the two fixed models, which no multiplier of the circuit scales.</summary>
    public double FixedVars { get; init; }

    /// <summary>The exponents of active and reactive power.</summary>
    public (double Watts, double Vars) Exponents { get; init; }

    /// <summary>Shares of impedance, current and power in P, the same in Q, and the per-unit voltage at which the load drops out.</summary>
    public ImmutableArray<double> Zip { get; init; }

    /// <summary>Scales the phase wherever it is an impedance. OpenDSS takes a third for a generator between two phases.</summary>
    public double ImpedanceShare { get; init; } = 1;

    public override Complex NominalSiemens => Complex.Conjugate(voltAmps) * ImpedanceShare / (ratedVolts * ratedVolts);

    public override Complex Amps(Complex volts)
    {
        var u = volts.Magnitude / ratedVolts;
        if (model == LoadModel.ConstantImpedance || u <= LowPerUnit || u == 0)
        {
            return NominalSiemens * volts;
        }

        return Complex.Conjugate((u > MinPerUnit && u <= MaxPerUnit ? InBand(u) : OutOfBand(u) * ImpedanceShare) / volts);
    }

    private Complex InBand(double u) => model switch
    {
        LoadModel.Motor => Scaled(1, u * u),
        LoadModel.Exponential => Scaled(Math.Pow(u, Exponents.Watts), Math.Pow(u, Exponents.Vars)),
        LoadModel.ConstantCurrent => voltAmps * u,
        LoadModel.FixedReactivePower => new Complex(voltAmps.Real, FixedVars),
        LoadModel.FixedReactance => new Complex(voltAmps.Real, FixedVars * u * u * ImpedanceShare),
        LoadModel.Zip => Mixed(u, u, 1),
        _ => voltAmps,
    };

    private Complex OutOfBand(double u)
    {
        var edge = u <= MinPerUnit ? MinPerUnit : MaxPerUnit;

        // Per-unit power, given the per-unit current at the band's edge.
        double Power(double edgeAmps) => u <= MinPerUnit
            ? u * double.Lerp(LowPerUnit, edgeAmps, (u - LowPerUnit) / (MinPerUnit - LowPerUnit))
            : u * u * edgeAmps / edge;
        return model switch
        {
            LoadModel.ConstantCurrent => voltAmps * Power(1),
            LoadModel.FixedReactivePower or LoadModel.FixedReactance => new Complex(voltAmps.Real / (edge * edge), FixedVars) * u * u,
            LoadModel.Zip => Mixed(u, Power(1), Power(1 / edge)),
            _ => voltAmps * Power(1 / edge),
        };
    }

    private Complex Mixed(double u, double current, double power) =>
        Scaled((Zip[0] * u * u) + (Zip[1] * current) + (Zip[2] * power), (Zip[3] * u * u) + (Zip[4] * current) + (Zip[5] * power))
        * (Zip[6] > 0 ? 0.5 * (1 + Math.Tanh(500 * (u - Zip[6]))) : 1);

    private Complex Scaled(double watts, double vars) => new(voltAmps.Real * watts, voltAmps.Imaginary * vars);
}
