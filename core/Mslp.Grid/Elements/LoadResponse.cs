using Mslp.Networks;

namespace Mslp.Grid.Elements;

/// <summary>
/// One phase of a load or a generator. It follows its model within its band, and tends to an impedance outside it.
/// </summary>
/// <param name="dependence">The model and its band.</param>
/// <param name="voltAmps">The power drawn at rated voltage.</param>
internal sealed class LoadResponse(VoltageDependence dependence, Complex voltAmps) : VoltageResponse
{
    private readonly LoadModel model = dependence.Model;
    private readonly ImmutableArray<double> zip = dependence.Zip;
    private readonly double ratedVolts = dependence.RatedVolts;

    /// <summary>Scales the phase wherever it is an impedance. OpenDSS takes a third for a generator between two phases.</summary>
    public double ImpedanceShare { get; init; } = 1;

    public override Complex NominalSiemens => Complex.Conjugate(voltAmps) * ImpedanceShare / (ratedVolts * ratedVolts);

    public override Complex Amps(Complex volts)
    {
        var u = volts.Magnitude / ratedVolts;
        if (model == LoadModel.ConstantImpedance || u <= dependence.LowPerUnit || u == 0)
        {
            return NominalSiemens * volts;
        }

        var isInBand = u > dependence.MinPerUnit && u <= dependence.MaxPerUnit;
        return Complex.Conjugate((isInBand ? InBand(u) : OutOfBand(u) * ImpedanceShare) / volts);
    }

    private Complex InBand(double u) => model switch
    {
        LoadModel.Motor => Scaled(1, u * u),
        LoadModel.Exponential => Scaled(Math.Pow(u, dependence.Exponents.Kw), Math.Pow(u, dependence.Exponents.Kvar)),
        LoadModel.ConstantCurrent => voltAmps * u,
        LoadModel.FixedReactance => new Complex(voltAmps.Real, voltAmps.Imaginary * u * u * ImpedanceShare),
        LoadModel.Zip => Mixed(u, u, 1),
        _ => voltAmps,
    };

    private Complex OutOfBand(double u)
    {
        var (low, min) = (dependence.LowPerUnit, dependence.MinPerUnit);
        var edge = u <= min ? min : dependence.MaxPerUnit;

        // Per-unit power, given the per-unit current at the band's edge.
        double Power(double edgeAmps) => u <= min
            ? u * double.Lerp(low, edgeAmps, (u - low) / (min - low))
            : u * u * edgeAmps / edge;
        return model switch
        {
            LoadModel.ConstantCurrent => voltAmps * Power(1),
            LoadModel.FixedReactivePower or LoadModel.FixedReactance => Scaled(1 / (edge * edge), 1) * u * u,
            LoadModel.Zip => Mixed(u, Power(1), Power(1 / edge)),
            _ => voltAmps * Power(1 / edge),
        };
    }

    private Complex Mixed(double u, double current, double power) =>
        Scaled((zip[0] * u * u) + (zip[1] * current) + (zip[2] * power), (zip[3] * u * u) + (zip[4] * current) + (zip[5] * power))
        * (zip[6] > 0 ? 0.5 * (1 + Math.Tanh(500 * (u - zip[6]))) : 1);

    private Complex Scaled(double watts, double vars) => new(voltAmps.Real * watts, voltAmps.Imaginary * vars);
}
