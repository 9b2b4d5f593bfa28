using Mslp.Tables.Cells;

namespace Mslp.Tables.TimeSeries;

/// <summary>A column of values.</summary>
/// <param name="Name">The index of the meter or load that heads it; -1 when each row names its own.</param>
internal sealed record ValueColumn(int Column, int Name, WrittenMeasure Measure);

/// <summary>A column of values whose measure each row gives.</summary>
/// <param name="Labels">The columns whose texts decide the measure.</param>
/// <param name="Measure">
/// The measure of those texts; null for a row to pass over. It throws <see cref="FormatException"/> for unknown ones.
/// </param>
internal sealed record LabelledColumn(int Column, int[] Labels, Func<string[], WrittenMeasure?> Measure)
{
    /// <summary>A column and its text that make an empty value a zero.</summary>
    public (int Column, string Text)? ZeroWhen { get; init; }
}

/// <summary>What a header says about where the times, the names and the values are.</summary>
internal sealed record SeriesLayout(HeaderColumns Header)
{
    public string Description { get; init; } = "";

    public TimeColumns Start { get; init; } = new(-1, -1);

    public TimeColumns End { get; init; } = new(-1, -1);

    /// <summary>The column of names; -1 when the names head the columns.</summary>
    public int Name { get; init; } = -1;

    public ImmutableArray<ValueColumn> Values { get; init; } = [];

    public LabelledColumn? Labelled { get; init; }

    /// <summary>The zone that the header or the kind of export implies, if any.</summary>
    public string? Zone { get; init; }

    public DateOrder Dates { get; init; }

    public DecimalMark Decimal { get; init; }

    public ImmutableArray<string> Doubts { get; init; } = [];

    public bool IsUsable => (Start.Exists || End.Exists) && (!Values.IsEmpty || Labelled is not null);
}
