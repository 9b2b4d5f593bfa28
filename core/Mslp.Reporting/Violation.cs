using MathNet.Numerics;

namespace Mslp.Reporting;

internal enum ViolationKind
{
    Outage,
    Undervoltage,
    Overvoltage,
    Unbalance,
    Overload,
}

/// <summary>One estimated value beyond its limit.</summary>
/// <param name="Element">The index of the bus, or of the branch for an overload.</param>
/// <param name="Phase">1 to 3 for a voltage, else 0.</param>
/// <param name="Value">Volts for a voltage, else per cent, like <paramref name="Limit"/>.</param>
/// <param name="Sigmas">How many standard deviations it lies beyond the limit; NaN without a band.</param>
internal readonly record struct Violation(ViolationKind Kind, int Element, int Phase, double Value, double Limit, double Sigmas)
{
    public bool IsVoltage => Kind is ViolationKind.Outage or ViolationKind.Undervoltage or ViolationKind.Overvoltage;

    /// <summary>How far beyond the limit it lies, as a share of the limit.</summary>
    public double Excess => Math.Abs(Value - Limit) / Math.Max(Limit, 1e-9);

    /// <summary>The normal distribution function.</summary>
    public static double ProbabilityOf(double sigmas) =>
        double.IsNaN(sigmas) ? double.NaN : 0.5 * SpecialFunctions.Erfc(-sigmas / Math.Sqrt(2));
}
