using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Mslp.Grid.Geometry;

namespace Mslp.Plugins.Cim;

internal enum CimUnits
{
    Auto,
    Kilovolts,
    Volts,
}

internal enum CimState
{
    Auto,
    Ssh,
    Sv,
}

internal enum GenerationSign
{
    Auto,
    Negative,
    Positive,
}

internal enum Clocks
{
    Auto,
    Applied,
    Ignored,
}

internal enum Neutrals
{
    Auto,
    Earthed,
    Kept,
}

internal sealed record CimSettings
{
    [Description("kilovolts for kV, MW and km as in CGMES; volts for V, W and m. auto goes by the rated voltages.")]
    public CimUnits Units { get; init; }

    [Description("Whether the inputs (ssh) or the solution (sv) win. auto takes the inputs, but a controlled tap or shunt as solved.")]
    public CimState State { get; init; }

    [Description("The frequency of a model that states none; 0 is 60 Hz with North American voltages, and 50 Hz otherwise.")]
    [Range(0.0, 1000.0)]
    public double Hertz { get; init; }

    [Description("The sign of the power that a machine or an inverter gives. auto is negative, and positive in OpenDSS's exports.")]
    public GenerationSign Generation { get; init; }

    [Description("Whether clock numbers turn the voltages. auto applies them, except in a balanced model whose solution does not.")]
    public Clocks Clocks { get; init; }

    [Description("Whether the low side of a delta-wye transformer leads by 30 degrees in an export of OpenDSS, which does not say.")]
    public bool ExportLeads { get; init; }

    [Description("The metres in the length unit of lines that had their own matrices in OpenDSS, whose export takes them for miles.")]
    [Range(0.001, 2000.0)]
    public double ExportUnitMetres { get; init; } = 1609.34;

    [Description("Whether a line's neutral is earthed all along or kept as conductor 4. auto keeps it if a wye load is not earthed.")]
    public Neutrals Neutrals { get; init; }

    [Description("Whether a balanced model's transformer to 400 V is taken as Dyn where its records give that side no earth.")]
    public bool EarthLowVoltage { get; init; } = true;

    [Description("A line's r0 over its r, where the model has no zero sequence.")]
    [Range(0.1, 20.0)]
    public double ZeroResistanceRatio { get; init; } = 4;

    [Description("A line's x0 over its x, where the model has no zero sequence.")]
    [Range(0.1, 20.0)]
    public double ZeroReactanceRatio { get; init; } = 4;

    [Description("A transformer's zero-sequence impedance over its positive one, where the model has none. A zigzag has a tenth of that.")]
    [Range(0.01, 20.0)]
    public double TransformerZeroRatio { get; init; } = 1;

    [Description("Whether a CGMES model with lengths in metres has a line's r and x taken as milliohms where only those are plausible.")]
    public bool Milliohms { get; init; } = true;

    [Description("The resistance of a closed switch; 0 for next to none.")]
    [Range(0.0, 1.0)]
    public double SwitchOhms { get; init; }

    [Description("The earth return of lines that are given by their geometry.")]
    public EarthModel EarthModel { get; init; } = EarthModel.Carson;

    [Description("The soil's resistivity under lines that are given by their geometry.")]
    [Range(0.1, 100_000.0)]
    public double EarthOhmMetres { get; init; } = 100;
}
