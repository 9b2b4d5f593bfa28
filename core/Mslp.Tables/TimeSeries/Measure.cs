namespace Mslp.Tables.TimeSeries;

/// <summary>What a series holds. The first five are those of <see cref="Quantity"/>.</summary>
internal enum MeasureKind
{
    Volts,
    LineVolts,
    Kw,
    Kvar,
    Amps,
    PowerFactor,
    SpreadKw,
    SpreadKvar,
}

/// <summary>A standard column.</summary>
/// <param name="Phase">1 to 3; 0 for a total power, or for the voltage or current of a meter with one phase.</param>
internal readonly record struct Measure(MeasureKind Kind, int Phase = 0)
{
    public bool IsPower => Kind is MeasureKind.Kw or MeasureKind.Kvar;

    public string Column => Kind switch
    {
        MeasureKind.Volts when Phase == 0 => "v",
        MeasureKind.Amps when Phase == 0 => "i_a",
        MeasureKind.PowerFactor => Phase == 0 ? "pf" : $"pf{Phase}",
        MeasureKind.SpreadKw => "sd_kw",
        MeasureKind.SpreadKvar => "sd_kvar",
        _ => new Channel(0, (Quantity)Kind, Phase).Column,
    };
}

/// <summary>A measure as a file gives it.</summary>
/// <param name="Scale">
/// What turns a written value into the project's unit, or into that unit times hours; NaN when no unit is given.
/// </param>
internal sealed record WrittenMeasure(Measure Measure, double Scale)
{
    public const string Import = "import";
    public const string Export = "export";

    public bool IsEnergy { get; init; }

    /// <summary>
    /// Empty for the net value. Otherwise it starts with <see cref="Import"/> or <see cref="Export"/>, and the registers add up.
    /// </summary>
    public string Register { get; init; } = "";

    /// <summary>The unit, as messages give it.</summary>
    public string Unit { get; init; } = "";

    public override string ToString() =>
        $"{Measure.Column}{(Register == "" ? "" : $" ({Register})")}{(Scale == 1 && !IsEnergy ? "" : $" from {Unit}")}";
}
