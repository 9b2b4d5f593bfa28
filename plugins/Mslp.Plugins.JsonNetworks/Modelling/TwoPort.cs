namespace Mslp.Plugins.JsonNetworks.Modelling;

/// <summary>A π section in one sequence.</summary>
/// <param name="Series">The impedance between its ends; null where no current passes.</param>
/// <param name="Near">The admittance to earth at the first end.</param>
/// <param name="Far">The same at the second.</param>
internal readonly record struct TwoPort(Complex? Series, Complex Near, Complex Far)
{
    public static TwoPort Pi(Complex series, Complex shunt) => new(series, shunt / 2, shunt / 2);

    /// <summary>The equal of a T section, whose shunt lies between two impedances.</summary>
    public static TwoPort Tee(Complex near, Complex far, Complex shunt)
    {
        var series = near + far + (near * far * shunt);
        return new(series, far * shunt / series, near * shunt / series);
    }

    /// <summary>Three sections whose far ends meet.</summary>
    public static StarCircuit Star(IReadOnlyList<TwoPort> legs) => new([.. legs.Select(leg => leg.Series)])
    {
        Core = legs.Aggregate(Complex.Zero, (sum, leg) => sum + leg.Far),
        Shunts = [.. legs.Select(leg => leg.Near)],
    };

    /// <summary>An impedance from its size and its resistance. The size's sign is the reactance's.</summary>
    public static Complex Impedance(double size, double resistance) =>
        new(resistance, Math.CopySign(Math.Sqrt(Math.Max((size * size) - (resistance * resistance), 0)), size));

    /// <summary>A core's admittance from its no-load current and loss.</summary>
    public static Complex Core(double current, double loss) => Impedance(-Math.Abs(current), loss);

    public TwoPort Reversed() => new(Series, Far, Near);

    /// <summary>With every impedance multiplied, as by a change of base.</summary>
    public TwoPort Scaled(double factor) => new(Series * factor, Near / factor, Far / factor);

    public StarCircuit AsStar() => new([Series / 2, Series / 2]) { Shunts = [Near, Far] };
}
