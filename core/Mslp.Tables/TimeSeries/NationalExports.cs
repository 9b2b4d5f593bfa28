using Mslp.Tables.Cells;

namespace Mslp.Tables.TimeSeries;

/// <summary>The layouts of smart-meter data as national portals hand it out.</summary>
internal static class NationalExports
{
    public static SeriesLayout? Find(HeaderColumns header) =>
        header.Has("fradato") && header.Has("mængde") ? Eloverblik(header)
        : header.Has("vandatum") && header.Has("register") ? Fluvius(header)
        : null;

    private static SeriesLayout Eloverblik(HeaderColumns header) => new(header)
    {
        Description = "an export from Eloverblik",
        Name = header.Need("målepunktid", "målepunktsid"),
        Start = new TimeColumns(-1, header.Need("fradato")),
        End = new TimeColumns(-1, header.Need("tildato")),
        Zone = "Europe/Copenhagen",
        Dates = DateOrder.DayFirst,

        // A "Måling" is the total of a long period, which the hours already hold. "Mangler" marks an hour without a value.
        Labelled = new(
            header.Need("mængde"),
            [header.Need("måleenhed"), header.Take("type"), header.Take("kvalitet")],
            labels => Spelling.Fold(labels[1]) == "måling" || Spelling.Fold(labels[2]) == "mangler" ? null : Energy(labels[0])),
        Decimal = DecimalMark.Comma,
    };

    private static SeriesLayout Fluvius(HeaderColumns header) => new(header)
    {
        Description = "an export from Fluvius",
        Name = header.Need("eancode", "ean"),
        Start = new TimeColumns(header.Need("vandatum"), header.Need("vantijdstip")),
        End = new TimeColumns(header.Need("totdatum"), header.Need("tottijdstip")),
        Zone = "Europe/Brussels",
        Dates = DateOrder.DayFirst,
        Labelled = new(header.Need("volume"), [header.Need("eenheid"), header.Need("register")], labels => Energy(labels[0]) with
        {
            Register = Spelling.Words(labels[1]) switch
            {
                ["afname", .. var tariff] => string.Join(' ', [WrittenMeasure.Import, .. tariff]),
                ["injectie", .. var tariff] => string.Join(' ', [WrittenMeasure.Export, .. tariff]),
                _ => throw new FormatException($"the register {Quoted.Text(labels[1])} is neither Afname nor Injectie."),
            },
        })
        { ZeroWhen = (header.Take("validatiestatus"), "Geen verbruik") },
        Decimal = DecimalMark.Comma,
    };

    private static WrittenMeasure Energy(string name) => MeasureUnit.Find(name) is { Kind: MeasureKind.Kw or MeasureKind.Kvar } unit
        ? new(new Measure(unit.Kind), unit.Scale) { IsEnergy = unit.IsEnergy, Unit = unit.Name }
        : throw new FormatException($"the unit {Quoted.Text(name)} is not one of electricity, such as kWh.");
}
