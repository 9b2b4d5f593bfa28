using System.ComponentModel;

namespace Mslp.Formats.Tables;

internal enum DateOrder
{
    Auto,
    DayFirst,
    MonthFirst,
    YearFirst,
}

internal enum DecimalMark
{
    Auto,
    Point,
    Comma,
}

internal enum StampPlace
{
    Start,
    End,
}

internal enum PositivePower
{
    Consumption,
    Generation,
}

/// <summary>Whatever the files of a table do not say of themselves.</summary>
internal record TableFormat
{
    [Description("The file's header for each standard column, as in { time: Zeit, p_w: Leistung }. The standard name gives the unit.")]
    public IReadOnlyDictionary<string, string> Columns { get; init; } = ImmutableDictionary<string, string>.Empty;

    [Description("Units that replace those of the headers, such as W, MW, kWh or kV.")]
    public ImmutableArray<string> Units { get; init; } = [];

    [Description("What the columns hold when each is headed by a bare meter or load name, such as v1 or q_kvar. For history it is p_kw.")]
    public string? Quantity { get; init; }

    [Description("Which direction of power is written as positive.")]
    public PositivePower Positive { get; init; }

    [Description("The zone of this table's times that have no offset, when it is not the case's.")]
    public string? TimeZone { get; init; }

    [Description("Whether a time marks the start or the end of its interval.")]
    public StampPlace Stamps { get; init; }

    [Description("The length of each row's interval, such as 15min, when the rows do not show it.")]
    public string? Interval { get; init; }

    [Description("The order in dates such as 01/02/2025.")]
    public DateOrder Dates { get; init; }

    [Description("The decimal mark in numbers such as 1,234.")]
    public DecimalMark Decimal { get; init; }

    [Description("Texts that stand for a missing value besides NA and its kin, such as -9999.")]
    public ImmutableArray<string> Missing { get; init; } = [];

    [Description("The code page of a text file that is neither Unicode nor Windows-1252, such as windows-1254.")]
    public string? Encoding { get; init; }

    [Description("The sheet of a workbook.")]
    public string? Sheet { get; init; }

    [Description("Whether to pass over rows of loads and points that the case lacks, as in an export of a whole district.")]
    public bool SkipUnknown { get; init; }
}
