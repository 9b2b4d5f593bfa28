using System.Globalization;

namespace Mslp.Plugins.JsonNetworks.Reading;

/// <summary>One element as its file gives it. A cell that is absent, null or NaN has no value.</summary>
/// <param name="table">The name of its table.</param>
/// <param name="line">Its line in the file.</param>
/// <param name="cell">A column's cell, which is undefined where there is no such column.</param>
internal sealed class Row(string table, int line, Func<string, JsonElement> cell)
{
    // Far beyond any real value, and small enough for products of several to stay finite.
    private const double Largest = 1e50;

    public string Table { get; } = table;

    public int Line { get; } = line;

    /// <summary>Its index or id; null for a row that is a set of options, or whose id is not read yet.</summary>
    public long? Id { get; init; }

    public string Name => Id?.ToString(CultureInfo.InvariantCulture) ?? "";

    public string Title => $"{Table} {Name}".TrimEnd();

    public static Row OfObject(string table, int line, JsonElement cells) => new(table, line, column => Member(cells, column));

    /// <summary>An object's member; undefined where there is none.</summary>
    public static JsonElement Member(JsonElement of, string name) =>
        of.ValueKind == JsonValueKind.Object && of.TryGetProperty(name, out var member) ? member : default;

    public Row WithId(long id) => new(Table, Line, cell) { Id = id };

    /// <summary>The cell, without the wrapping that pandapower gives to NumPy's values.</summary>
    public JsonElement Cell(string column) =>
        cell(column) is var own && Member(own, "_object") is { ValueKind: not JsonValueKind.Undefined } wrapped ? wrapped : own;

    public bool HasColumn(string column) => cell(column).ValueKind != JsonValueKind.Undefined;

    public FaultException Fault(string cause) => new(Line, $"{Title}: {cause}");

    public double? Optional(string column) => NumberIn(Cell(column), column);

    public double Number(string column) => Optional(column) ?? throw Lacks(column);

    /// <summary>For a column that older files lack, and that must be filled where it exists.</summary>
    public double Number(string column, double withoutColumn) => HasColumn(column) ? Number(column) : withoutColumn;

    public double Positive(string column) =>
        Number(column) is var value && value > 1 / Largest ? value : throw Wrong(column, "must be above 0");

    public double NotNegative(string column) => Number(column) is >= 0 and var value ? value : throw Wrong(column, "must not be negative");

    public long Whole(string column) => WholeIn(Cell(column), column);

    public long WholeIn(JsonElement value, string column) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetInt64(out var whole) ? whole
        : NumberIn(value, column) is not { } number ? throw Lacks(column)
        : double.IsInteger(number) && Math.Abs(number) < 1e15 ? (long)number
        : throw Wrong(column, "must be a whole number", value);

    public double? NumberIn(JsonElement value, string column)
    {
        var number = value.ValueKind switch
        {
            JsonValueKind.Undefined or JsonValueKind.Null => double.NaN,
            JsonValueKind.Number => value.GetDouble(),
            JsonValueKind.String when value.GetString() is "inf" or "+inf" or "-inf" =>
                value.ValueEquals("-inf") ? double.NegativeInfinity : double.PositiveInfinity,
            JsonValueKind.String
                when double.TryParse(value.GetString(), NumberStyles.Float, CultureInfo.InvariantCulture, out var read) => read,
            _ => throw Wrong(column, "must be a number", value),
        };
        return double.IsNaN(number) ? null : Math.Clamp(number, -Largest, Largest);
    }

    public bool Flag(string column) => OptionalFlag(column) ?? throw Lacks(column);

    public bool? OptionalFlag(string column) => Text(column)?.ToLowerInvariant() switch
    {
        null or "nan" => null,
        "true" or "1" or "1.0" => true,
        "false" or "0" or "0.0" => false,
        _ => throw Wrong(column, "must be true or false, 1 or 0"),
    };

    /// <summary>Null for an empty cell. A number is given as it is written.</summary>
    public string? Text(string column) => Cell(column) switch
    {
        { ValueKind: JsonValueKind.Undefined or JsonValueKind.Null } => null,
        { ValueKind: JsonValueKind.String } text => text.GetString()!.Trim() is { Length: > 0 } trimmed ? trimmed : null,
        var other => other.GetRawText(),
    };

    /// <summary>The names in some columns, but for those too long to be typed into a table.</summary>
    public ImmutableArray<string> Names(params ReadOnlySpan<string> columns) =>
        [.. columns.ToArray().Select(Text).OfType<string>().Where(name => name.Length <= Limits.NameLength).Distinct()];

    public FaultException Wrong(string column, string rule) => Wrong(column, rule, Cell(column));

    private FaultException Wrong(string column, string rule, JsonElement value) =>
        Fault($"{column} {rule}, but is {Quoted.Text(value.ValueKind == JsonValueKind.Null ? "null" : value.ToString())}.");

    private FaultException Lacks(string column) => Fault($"{column} has no value.");
}
