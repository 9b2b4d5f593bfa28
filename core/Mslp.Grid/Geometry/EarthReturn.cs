namespace Mslp.Grid.Geometry;

/// <summary>How the current in the earth is accounted for.</summary>
public enum EarthModel
{
    /// <summary>The first terms of Carson's series.</summary>
    Carson,

    /// <summary>Carson's series to the fourth power.</summary>
    FullCarson,

    /// <summary>Deri's complex depth, with the skin effect worked out from the resistance to direct current.</summary>
    Deri,
}

/// <summary>The earth as the return path of a line. Impedances are in ohms per metre.</summary>
/// <param name="Model">The approximation.</param>
/// <param name="OhmMetres">The soil's resistivity.</param>
/// <param name="Hertz">The frequency.</param>
public sealed record EarthReturn(EarthModel Model, double OhmMetres, double Hertz)
{
    private const double Mu0 = 4e-7 * Math.PI;

    /// <summary>ω μ0 / 2π: the reactance for each unit of the logarithm of a distance.</summary>
    internal double ReactancePerLog => Hertz * Mu0;

    /// <summary>The logarithm of the equivalent return conductor's depth in metres.</summary>
    public static double LogDepth(double ohmMetres, double hertz) => Math.Log(658.5 * Math.Sqrt(ohmMetres / hertz));

    /// <summary>The earth's part in the impedance between two conductors, which may be the same one.</summary>
    internal Complex Between(Conductor a, Conductor b) => ReactancePerLog * Model switch
    {
        EarthModel.Carson => new Complex(Math.PI / 4, LogDepth(OhmMetres, Hertz)),
        EarthModel.FullCarson => 2 * CarsonSeries(a, b),
        _ => Complex.ImaginaryOne * Complex.Log(ComplexDistance(a, b)),
    };

    internal double Resistance(Conductor conductor)
    {
        if (Model != EarthModel.Deri || conductor.DcOhms == 0)
        {
            return conductor.AcOhms;
        }

        // A round wire: Z = Rdc (α / 2) I0(α) / I1(α). The ratio of Bessel functions is taken from its continued fraction.
        var alpha = new Complex(1, 1) * Math.Sqrt(Hertz * Mu0 / conductor.DcOhms);
        var ratio = Complex.One;
        for (var order = alpha.Magnitude > 35 ? 0 : 100; order >= 1; order--)
        {
            ratio = (2 * order / alpha) + (1 / ratio);
        }

        return (conductor.DcOhms * alpha / 2 * ratio).Real;
    }

    private Complex ComplexDistance(Conductor a, Conductor b)
    {
        var depth = 1 / Complex.Sqrt(new Complex(0, 2 * Math.PI * Hertz * Mu0 / OhmMetres));
        var down = Math.Abs(a.Height) + Math.Abs(b.Height) + (2 * depth);
        return Complex.Sqrt((down * down) + ((a.X - b.X) * (a.X - b.X)));
    }

    private Complex CarsonSeries(Conductor a, Conductor b)
    {
        var image = a.DistanceToImageOf(b);
        var angle = Math.Atan2(Math.Abs(a.X - b.X), Math.Abs(a.Height) + Math.Abs(b.Height));
        var k = 2.8099e-3 * image * Math.Sqrt(Hertz / OhmMetres);
        double Plain(int n) => Math.Pow(k, n) * Math.Cos(n * angle);
        double Logarithmic(int n, double c) => ((c - Math.Log(k)) * Plain(n)) + (Math.Pow(k, n) * angle * Math.Sin(n * angle));

        var (b1, b2, c2) = (Math.Sqrt(2) / 6, 1.0 / 16, 1.3659315);
        var (b3, b4, c4) = (b1 / 15, b2 / 24, c2 + (1.0 / 4) + (1.0 / 6));
        var p = (Math.PI / 8) - (b1 * Plain(1)) + (b2 * Logarithmic(2, c2)) + (b3 * Plain(3)) - (b4 * Math.PI / 4 * Plain(4));
        var q = (0.5 * Math.Log(1.85138 * image / k)) + (b1 * Plain(1)) - (b2 * Math.PI / 4 * Plain(2)) + (b3 * Plain(3))
            - (b4 * Logarithmic(4, c4));
        return new Complex(p, q);
    }
}
