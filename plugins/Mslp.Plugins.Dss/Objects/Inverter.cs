namespace Mslp.Plugins.Dss.Objects;

/// <summary>What an inverter makes of the active power that it is offered. Output is positive.</summary>
/// <param name="Kva">Its rating.</param>
internal sealed record Inverter(double Kva)
{
    /// <summary>Negative when reactive power flows against active power.</summary>
    public double PowerFactor { get; init; } = 1;

    /// <summary>A set reactive power, which overrides the power factor.</summary>
    public double? Kvar { get; init; }

    public double MaxKvarGiven { get; init; } = Kva;

    public double MaxKvarTaken { get; init; } = Kva;

    /// <summary>Below this active power it gives no reactive power.</summary>
    public double NoVarsBelowKw { get; init; }

    /// <summary>Below this active power its reactive limits shrink in proportion.</summary>
    public double FullVarsFromKw { get; init; }

    /// <summary>At its rating it keeps active power; otherwise it keeps reactive power.</summary>
    public bool KeepsWatts { get; init; }

    /// <summary>At a limit it keeps the power factor, whatever <see cref="KeepsWatts"/> says.</summary>
    public bool KeepsPowerFactor { get; init; }

    /// <summary>kW + j kvar.</summary>
    public Complex Output(double kw)
    {
        var wanted = Math.Abs(kw) < NoVarsBelowKw
            ? 0
            : Kvar ?? kw * Math.Sqrt((1 / (PowerFactor * PowerFactor)) - 1) * Math.Sign(PowerFactor);
        var ramp = Math.Abs(kw) < FullVarsFromKw ? Math.Abs(kw) / FullVarsFromKw : 1;
        var kvar = Math.Max(Math.Min(wanted, MaxKvarGiven * ramp), -MaxKvarTaken * ramp);
        var output = new Complex(KeepsPowerFactor && ramp == 1 && kvar != wanted ? kw * kvar / wanted : kw, kvar);
        double Rest(double kept, double sign) => Math.CopySign(Math.Sqrt(Math.Max(0, (Kva * Kva) - (kept * kept))), sign);
        return output.Magnitude <= Kva ? output
            : KeepsPowerFactor ? output * Kva / output.Magnitude
            : KeepsWatts ? new Complex(Math.CopySign(Math.Min(Math.Abs(kw), Kva), kw), Rest(kw, kvar))
            : new Complex(Rest(kvar, kw), kvar);
    }
}
