namespace Mslp.Plugins.JsonNetworks.Pandapower;

/// <summary>What a tap changer does at its position.</summary>
/// <param name="Side"><c>hv</c>, <c>mv</c> or <c>lv</c>.</param>
/// <param name="Turns">The winding's turns over its rated turns, with the angle by which its voltage is advanced.</param>
internal sealed record TapChanger(string Side, Complex Turns)
{
    /// <summary>The turns at both ends of its range and the steps between, where those are equal steps of the ratio.</summary>
    public (double One, double Other, double Steps) Range { get; init; }
}

/// <summary>The tap changers of transformers, and short-circuit voltages that depend on them.</summary>
internal sealed class TapChangers(Net net)
{
    private readonly ILookup<(double?, double?), Row> steps =
        net.Tables["trafo_characteristic_table"].ToLookup(row => (row.Optional("id_characteristic"), row.Optional("step")));

    private Dictionary<long, Row> Curves => field ??= net.Tables["characteristic"].ToDictionary(row => row.Id!.Value);

    public List<TapChanger> Of(Row row) => [.. ((string[])["tap", "tap2"]).Select(tap => Changer(row, tap)).OfType<TapChanger>()];

    /// <summary>One of the <c>vk</c> and <c>vkr</c> columns at the tap's position, per unit.</summary>
    public double ShortCircuit(Row row, string column) => (IsTabular(row) ? Step(row).Number(column)
        : row.OptionalFlag("tap_dependent_impedance") == true && !row.HasColumn("tap_dependency_table")
            && row.Optional($"{column}_characteristic") is not null ? OnCurve(row, $"{column}_characteristic")
        : row.Number(column)) / 100;

    private static bool IsTabular(Row row) => row.OptionalFlag("tap_dependency_table") == true;

    private static Complex Turned(double size, double degrees) => Complex.FromPolarCoordinates(size, double.DegreesToRadians(degrees));

    private Row Step(Row row) => steps[(row.Number("id_characteristic_table"), row.Number("tap_pos"))].LastOrDefault()
        ?? throw row.Fault("trafo_characteristic_table has no row for its tap_pos.");

    private TapChanger? Changer(Row row, string tap)
    {
        if (row.Text($"{tap}_side") is not { } side)
        {
            return null;
        }

        if (side is not ("hv" or "lv") && (side, row.Table) != ("mv", "trafo3w"))
        {
            return row.Optional($"{tap}_pos") - row.Optional($"{tap}_neutral") is null or 0
                ? null
                : throw row.Wrong($"{tap}_side", "must name a winding");
        }

        var changer = tap == "tap" && IsTabular(row)
            ? new TapChanger(side, Turned(Step(row).Positive("voltage_ratio"), Step(row).Number("angle_deg")))
            : Stepped(row, tap, side);
        return changer is null || changer.Turns.Magnitude is > 0.01 and < 100 ? changer : throw row.Fault("its tap gives an absurd ratio.");
    }

    private TapChanger? Stepped(Row row, string tap, string side)
    {
        double? From(string column) => row.Optional($"{tap}_{column}") - row.Optional($"{tap}_neutral");
        var (offset, share, degrees) =
            (From("pos") ?? 0, row.Optional($"{tap}_step_percent") / 100 ?? 0, row.Optional($"{tap}_step_degree") ?? 0);
        var isAtStar = row.OptionalFlag("tap_at_star_point") == true;
        var type = !net.IsBeforeThree && row.HasColumn($"{tap}_changer_type") ? row.Text($"{tap}_changer_type")
            : row.OptionalFlag($"{tap}_phase_shifter") is { } isShifter ? isShifter ? "Ideal" : "Ratio"
            : !net.IsBeforeThree ? null
            : share == 0 ? "Ideal" : "Ratio";
        switch (type)
        {
            case "Ratio" or "Symmetrical" when isAtStar && row.HasColumn("tap_step_degree") && row.Optional("tap_step_degree") is null:
                return Idle(row, offset * share, "a tap at the star point does nothing without a tap_step_degree, as in pandapower.");
            case "Ratio" or "Symmetrical":
                return new TapChanger(side, 1 + Turned(offset * share, degrees))
                {
                    Range = degrees == 0 && (From("min"), From("max")) is ({ } min, { } max)
                        ? (1 + (min * share), 1 + (max * share), max - min)
                        : default,
                };
            case "Ideal" when share != 0 && degrees != 0:
                throw row.Fault($"an ideal phase shifter cannot have both {tap}_step_percent and {tap}_step_degree.");
            case "Ideal" when isAtStar && offset * (share + degrees) != 0:
                throw row.Fault("an ideal phase shifter at the star point is not supported.");
            case "Ideal":
                return new TapChanger(side, Turned(1, (offset * degrees) + double.RadiansToDegrees(2 * Math.Asin(offset * share / 2))));
            case null or "None" or "nan" or "Tabular":
                return Idle(row, offset * double.Hypot(share, degrees),
                    "a tap does nothing without a tap_changer_type or a table, as in pandapower.");
            default:
                throw row.Wrong($"{tap}_changer_type", "must be Ratio, Symmetrical, Ideal or Tabular");
        }
    }

    private TapChanger? Idle(Row row, double wouldMove, string doubt)
    {
        if (wouldMove != 0)
        {
            net.Log.Warn(row, doubt);
        }

        return null;
    }

    /// <summary>Before 3.0 a value may lie on a spline. Only the spline's own points are read.</summary>
    private double OnCurve(Row row, string column)
    {
        var curve = Curves.GetValueOrDefault(row.Whole(column))?.Text("object")
            ?? throw row.Wrong(column, "must be in the table \"characteristic\"");
        var values = Row.OfObject(row.Title, row.Line, JsonText.OfText(curve, $"{row.Title}: its characteristic", row.Line).Root);
        List<double?> Points(string name) => values.Cell(name) is { ValueKind: JsonValueKind.Array } list
            ? [.. list.EnumerateArray()
                .Select(point => row.NumberIn(Row.Member(point, "_object") is { ValueKind: > 0 } inner ? inner : point, name))]
            : [];
        return Points("y_vals").ElementAtOrDefault(Points("x_vals").IndexOf(row.Number("tap_pos")))
            ?? throw row.Fault($"tap_dependent_impedance is supported only where tap_pos is one of the points of {column}.");
    }
}
