using NodaTime;

namespace Mslp.Tables.TimeSeries;

/// <summary>What one kind of table holds: history, readings, truth or forecasts.</summary>
/// <param name="Names">What its rows may be of.</param>
/// <param name="NameKeys">The headers of the column of names, the standard one first.</param>
/// <param name="Takes">The measures that it has a use for.</param>
/// <param name="Zone">The zone of times without an offset.</param>
internal sealed record SeriesSchema(NameIndex Names, string[] NameKeys, Func<Measure, bool> Takes, DateTimeZone Zone)
{
    /// <summary>A standard column, for messages.</summary>
    public required string Example { get; init; }

    /// <summary>Whether a column headed by a bare name holds <see cref="Example"/>, and a table is of no use without that.</summary>
    public bool HasMainColumn { get; init; }

    /// <summary>Whether rows of unknown names are only a doubt, as when a meter has been taken off the list.</summary>
    public bool SkipsUnknown { get; init; }

    /// <summary>Whether rows of unknown names are kept when the table has volts: see <see cref="UnlistedNames"/>.</summary>
    public bool KeepsUnlisted { get; init; }

    public static SeriesSchema History(NameIndex names, DateTimeZone zone) => new(
        names,
        ["load", "point", "loadname", "loadid", "meteringpoint", "pointid", "ean", "mpan", "customer", "name", "meter", "meterid", "id"],
        measure => measure is { Phase: 0, Kind: MeasureKind.Kw or MeasureKind.Kvar or MeasureKind.PowerFactor }
            or { Kind: MeasureKind.Volts },
        zone)
    { Example = "p_kw", HasMainColumn = true, KeepsUnlisted = !names.IsOpen };

    public static SeriesSchema Forecasts(NameIndex names, DateTimeZone zone) => History(names, zone) with
    {
        Takes = measure => measure is { Phase: 0, Kind: not (MeasureKind.Volts or MeasureKind.Amps) },
        KeepsUnlisted = false,
    };

    public static SeriesSchema Readings(NameIndex names, DateTimeZone zone) =>
        new(names, ["meter", "meterid", "metername", "device", "name", "id"], measure => measure.Kind <= MeasureKind.PowerFactor, zone)
        { Example = "v1", SkipsUnknown = true };

    public static SeriesSchema Truth(NameIndex names, DateTimeZone zone) =>
        new(names, ["bus", "name"], measure => measure is { Kind: MeasureKind.Volts, Phase: > 0 }, zone) { Example = "v1" };
}
