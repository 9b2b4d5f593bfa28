namespace Mslp.Tables.TimeSeries;

/// <summary>A unit that a table may use.</summary>
/// <param name="Scale">Its size in volts, kW, kvar or amperes, or in kWh or kvarh for an energy.</param>
internal sealed record MeasureUnit(string Name, MeasureKind Kind, double Scale, bool IsEnergy = false)
{
    public static ImmutableArray<MeasureUnit> All { get; } =
    [
        new("V", MeasureKind.Volts, 1),
        new("kV", MeasureKind.Volts, 1e3),
        new("A", MeasureKind.Amps, 1),
        new("kA", MeasureKind.Amps, 1e3),
        .. Sizes("W", MeasureKind.Kw),
        .. Sizes("var", MeasureKind.Kvar),
    ];

    /// <summary>Letter case is not trusted, so <c>mw</c> is megawatts.</summary>
    public static MeasureUnit? Find(string name)
    {
        name = Spelling.Fold(name) switch
        {
            "volt" or "volts" => "v",
            "amp" or "amps" or "ampere" or "amperes" => "a",
            "watt" or "watts" => "w",
            var other => other,
        };
        return All.FirstOrDefault(unit => unit.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>The unit of reactive power of the same size.</summary>
    public MeasureUnit Reactive() => All.First(unit => unit.Kind == MeasureKind.Kvar && unit.Scale == Scale && unit.IsEnergy == IsEnergy);

    private static MeasureUnit[] Sizes(string name, MeasureKind kind) =>
    [
        new(name, kind, 1e-3), new("k" + name, kind, 1), new("M" + name, kind, 1e3),
        new(name + "h", kind, 1e-3, true), new($"k{name}h", kind, 1, true), new($"M{name}h", kind, 1e3, true),
    ];
}
