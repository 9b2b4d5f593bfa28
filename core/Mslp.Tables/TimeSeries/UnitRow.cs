using Mslp.Tables.Cells;

namespace Mslp.Tables.TimeSeries;

/// <summary>A row of units under the header, as data loggers write one.</summary>
internal sealed class UnitRow(string[] cells)
{
    public static UnitRow None { get; } = new([]);

    /// <summary>Whether a row holds a unit or only dashes, and neither a time nor a value.</summary>
    public static bool Fits(string[] cells) =>
        (cells.Select(Bare).Any(cell => MeasureUnit.Find(cell) is not null) || cells.All(cell => Bare(cell) == ""))
        && cells.Select(Bare).All(cell => !cell.Any(char.IsAsciiDigit) || cell.Count(char.IsLetter) > cell.Count(char.IsAsciiDigit));

    /// <summary>What stands under a column; empty for nothing.</summary>
    public string this[int column] =>
        column >= 0 && column < cells.Length && Bare(cells[column]) is var text && !NumberText.IsBlank(text) ? text : "";

    /// <summary>A unit under no header belongs to a name further left, and its column would be lost.</summary>
    public void CheckHeaded(HeaderColumns header)
    {
        foreach (var column in Enumerable.Range(1, Math.Max(cells.Length - 1, 0))
            .Where(column => header.Names[column] == "" && MeasureUnit.Find(this[column]) is not null).Take(1))
        {
            header.Faults.Add($"column {column + 1} has the unit {Quoted.Text(this[column])} but no header. Repeat the name above it.");
        }
    }

    /// <summary>The zone that stands under a column of times, if one does.</summary>
    public string? ZoneOf(int column) => this[column] is not "" and var text && TimeSettings.Zone(text) is not null ? text : null;

    /// <summary>A column's measure in the unit that stands under it. A unit that contradicts its header is a fault.</summary>
    /// <param name="isAssumed">Whether the header names only a load, so that its measure is the table's usual one.</param>
    public WrittenMeasure Apply(int column, WrittenMeasure written, bool isAssumed, HeaderColumns header)
    {
        var kind = written.Measure.Kind switch
        {
            MeasureKind.LineVolts => MeasureKind.Volts,
            MeasureKind.SpreadKw => MeasureKind.Kw,
            MeasureKind.SpreadKvar => MeasureKind.Kvar,
            var other => other,
        };
        var unit = MeasureUnit.Find(this[column]);
        if (this[column] == "" || kind == MeasureKind.PowerFactor)
        {
            return written;
        }

        if (unit is not null && (isAssumed || (unit.Kind == kind && (written.Unit == "" || written.Unit == unit.Name))))
        {
            var measure = isAssumed ? new Measure(unit.Kind) : written.Measure;
            return written with { Measure = measure, Scale = unit.Scale, IsEnergy = unit.IsEnergy, Unit = unit.Name };
        }

        header.Faults.Add($"the unit under {Quoted.Text(header.Names[column])} is {Quoted.Text(this[column])}, which "
            + $"{(unit is null ? "is unknown" : "contradicts the header")}. Correct one of them, or set the table's \"units\".");
        return written;
    }

    private static string Bare(string cell) => cell.Trim('[', ']', '(', ')', ' ', '-');
}
