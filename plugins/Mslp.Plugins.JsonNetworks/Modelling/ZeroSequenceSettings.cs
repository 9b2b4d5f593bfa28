using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using static System.FormattableString;

namespace Mslp.Plugins.JsonNetworks.Modelling;

/// <summary>What is assumed of a line that has no zero-sequence data.</summary>
internal record ZeroSequenceSettings
{
    [Description("R0 / R1 of a line that has no zero-sequence data. 4 is a neutral like the phases that carries all the return current.")]
    [Range(1.0, 100.0)]
    public double ZeroResistanceRatio { get; init; } = 4;

    [Description("X0 / X1 of a line that has no zero-sequence data.")]
    [Range(1.0, 100.0)]
    public double ZeroReactanceRatio { get; init; } = 4;

    /// <summary>The zero-sequence impedance as given, with a warning for a part of it that is assumed.</summary>
    internal Complex ZeroOhms(Complex positive, double? resistance, double? reactance, Row row, ReadingLog log)
    {
        if (resistance is null || reactance is null)
        {
            log.Warn(row, Invariant(
                $"no zero-sequence impedance is given, so R0 = {ZeroResistanceRatio} R1 and X0 = {ZeroReactanceRatio} X1 ")
                + "are assumed. The reader's settings zero-resistance-ratio and zero-reactance-ratio change that.");
        }

        return new(resistance ?? ZeroResistanceRatio * positive.Real, reactance ?? ZeroReactanceRatio * positive.Imaginary);
    }
}
