using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace Mslp.Tables;

/// <summary>The order in dates such as 01/02/2025.</summary>
public enum DateOrder
{
    /// <summary>Told from the values, where only one order fits them.</summary>
    Auto,

    /// <summary>1 February.</summary>
    DayFirst,

    /// <summary>2 January.</summary>
    MonthFirst,

    /// <summary>The year, the month and the day.</summary>
    YearFirst,
}

/// <summary>The decimal mark in numbers such as 1,234.</summary>
public enum DecimalMark
{
    /// <summary>Told from the values.</summary>
    Auto,

    /// <summary>A point.</summary>
    Point,

    /// <summary>A comma.</summary>
    Comma,
}

/// <summary>What a row's time marks.</summary>
public enum StampPlace
{
    /// <summary>The start of its interval.</summary>
    Start,

    /// <summary>The end of its interval.</summary>
    End,
}

/// <summary>The direction of power that is written as positive.</summary>
public enum PositivePower
{
    /// <summary>Into the load.</summary>
    Consumption,

    /// <summary>Out of the load.</summary>
    Generation,
}

/// <summary>Whatever the files of a table do not say of themselves.</summary>
public record TableFormat
{
    /// <summary>The file's header for each standard column.</summary>
    [Description("The file's header for each standard column, as in { time: Zeit, p_w: Leistung }. The standard name gives the unit.")]
    public IReadOnlyDictionary<string, string> Columns { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>Units that replace those of the headers.</summary>
    [Description("Units that replace those of the headers, such as W, MW, kWh or kV.")]
    public ImmutableArray<string> Units { get; init; } = [];

    /// <summary>What columns that are headed by a bare name hold.</summary>
    [Description("What the columns hold when each is headed by a bare meter or load name, such as v1 or q_kvar. For history it is p_kw.")]
    public string? Quantity { get; init; }

    /// <summary>Which direction of power is positive.</summary>
    [Description("Which direction of power is written as positive.")]
    public PositivePower Positive { get; init; }

    /// <summary>The zone of times that have no offset.</summary>
    [Description("The zone of this table's times that have no offset, when it is not the case's.")]
    public string? TimeZone { get; init; }

    /// <summary>What a time marks.</summary>
    [Description("Whether a time marks the start or the end of its interval.")]
    public StampPlace Stamps { get; init; }

    /// <summary>The length of each row's interval.</summary>
    [Description("The length of each row's interval, such as 15min, when the rows do not show it.")]
    public string? Interval { get; init; }

    /// <summary>The order in dates.</summary>
    [Description("The order in dates such as 01/02/2025.")]
    public DateOrder Dates { get; init; }

    /// <summary>The decimal mark.</summary>
    [Description("The decimal mark in numbers such as 1,234.")]
    [SuppressMessage("Naming", "CA1720", Justification = "It is the key decimal of a case's table.")]
    public DecimalMark Decimal { get; init; }

    /// <summary>Further texts that stand for a missing value.</summary>
    [Description("Texts that stand for a missing value besides NA and its kin, such as -9999.")]
    public ImmutableArray<string> Missing { get; init; } = [];

    /// <summary>The code page of a text file.</summary>
    [Description("The code page of a text file that is neither Unicode nor Windows-1252, such as windows-1254.")]
    public string? Encoding { get; init; }

    /// <summary>The sheet of a workbook.</summary>
    [Description("The sheet of a workbook.")]
    public string? Sheet { get; init; }

    /// <summary>Whether rows of unknown names are passed over.</summary>
    [Description("Whether to pass over rows of loads and points that the case lacks, as in an export of a whole district.")]
    public bool SkipUnknown { get; init; }
}
