using System.Globalization;

namespace Mslp.Plugins.JsonNetworks.Pandapower;

/// <summary>The data frames of a net, in any of the layouts that pandapower has written, and under today's column names.</summary>
internal sealed class NetTables
{
    private readonly JsonText text;
    private readonly Dictionary<string, JsonElement> members = [];
    private readonly Dictionary<string, List<Row>> tables = [];
    private (long Rows, long Cells) read;

    public NetTables(JsonText file)
    {
        (text, var net) = Unwrapped(file, file.Root, "the net");
        if (net.ValueKind != JsonValueKind.Object || Row.Member(net, "bus").ValueKind == JsonValueKind.Undefined)
        {
            throw text.Fault(net, "it has no table \"bus\", so it is not a pandapower net.");
        }

        foreach (var member in net.EnumerateObject())
        {
            members[member.Name] = member.Value;
        }

        // Before 1.2 these had a table of their own.
        var old = Row.Member(Row.Member(net, "parameters"), "parameter");
        Values = new Row("the net", text.LineOf(net), name => members.GetValueOrDefault(name, Row.Member(old, name)));
    }

    /// <summary>The net's members that are not tables, such as <c>f_hz</c>.</summary>
    public Row Values { get; }

    /// <summary>The names of the members that are data frames.</summary>
    public IEnumerable<string> Frames =>
        members.Where(member => Row.Member(member.Value, "_class").ToString() == "DataFrame").Select(member => member.Key);

    public List<Row> this[string table] => tables.TryGetValue(table, out var rows) ? rows
        : tables[table] = members.TryGetValue(table, out var frame) ? Rows(table, frame) : [];

    /// <summary>A member that is a dictionary.</summary>
    public Row Object(string name) => members.TryGetValue(name, out var member)
        ? Row.OfObject(name, text.LineOf(member), Unwrapped(text, member, name).Value)
        : Row.OfObject(name, Values.Line, default);

    /// <summary>Whether a table has all these columns. One that cannot be read has none.</summary>
    public bool HasColumns(string table, params string[] columns)
    {
        var listed = Row.Member(Unwrapped(text, members[table], $"the table {Quoted.Text(table)}").Value, "columns");
        return listed.ValueKind == JsonValueKind.Array
            && columns.All(column => listed.EnumerateArray().Any(name => name.ToString() == column));
    }

    /// <summary>An object of Python's is its class and an <c>_object</c>, which may be JSON within a string.</summary>
    private static (JsonText Text, JsonElement Value) Unwrapped(JsonText text, JsonElement value, string subject)
    {
        for (var depth = 0; depth < 4; depth++)
        {
            if (value.ValueKind == JsonValueKind.String)
            {
                text = text.Within(value, $"the JSON of {subject}");
                value = text.Root;
            }
            else if (Row.Member(value, "_object") is { ValueKind: not JsonValueKind.Undefined } inner)
            {
                value = inner;
            }
        }

        return (text, value);
    }

    private static string Current(string column) => column.StartsWith("tp_", StringComparison.Ordinal)
        ? $"tap_{column[3..]}".Replace("_st_", "_step_", StringComparison.Ordinal).Replace("_mid", "_neutral", StringComparison.Ordinal)
        : column.StartsWith("vsc", StringComparison.Ordinal) ? $"vk{column[3..]}"
        : column switch { "imax_ka" => "max_i_ka", "qmin_mvar" => "min_q_mvar", "qmax_mvar" => "max_q_mvar", _ => column };

    private static Dictionary<string, int> Places(string[] columns)
    {
        var places = new Dictionary<string, int>();
        foreach (var (index, column) in columns.Index())
        {
            places[column] = index;
            places.TryAdd(Current(column), index);
        }

        return places;
    }

    private List<Row> Rows(string table, JsonElement member)
    {
        var (line, frame) = (text.LineOf(member), Unwrapped(text, member, $"the table {Quoted.Text(table)}").Value);
        var whole = new Row($"the table {Quoted.Text(table)}", line, _ => default);
        var (columns, rows) = frame.ValueKind != JsonValueKind.Object ? throw whole.Fault("it is not a data frame.")
            : Row.Member(frame, "columns").ValueKind == JsonValueKind.Array ? BySplit(whole, frame)
            : ByColumns(whole, frame);
        var (places, ids) = (Places(columns), new HashSet<long>());
        var isElement = !table.EndsWith("_table", StringComparison.Ordinal);
        return
        [
            .. rows.Select(row => ids.Add(row.Id) || !isElement
                ? new Row(table, line, column => places.TryGetValue(column, out var place) ? row.Cells[place] : default) { Id = row.Id }
                : throw whole.Fault($"the index {row.Id} is there twice.")),
        ];
    }

    private (string[] Columns, List<(long Id, JsonElement[] Cells)> Rows) BySplit(Row whole, JsonElement frame)
    {
        var (columns, index, data) = (Row.Member(frame, "columns"), Row.Member(frame, "index"), Row.Member(frame, "data"));
        if (index.ValueKind != JsonValueKind.Array || data.ValueKind != JsonValueKind.Array
            || index.GetArrayLength() != data.GetArrayLength())
        {
            throw whole.Fault("it needs an \"index\" with one entry for each row of its \"data\".");
        }

        var width = columns.GetArrayLength();
        Count(whole, data.GetArrayLength(), width);
        return (
            [.. columns.EnumerateArray().Select(column => column.ToString())],
            [
                .. index.EnumerateArray().Select(id => whole.WholeIn(id, "an index")).Zip(data.EnumerateArray(), (id, cells) =>
                    cells.ValueKind == JsonValueKind.Array && cells.GetArrayLength() == width
                        ? (id, cells.EnumerateArray().ToArray())
                        : throw whole.Fault($"the row {id} does not have a value for each of the {width} columns.")),
            ]);
    }

    private (string[] Columns, List<(long Id, JsonElement[] Cells)> Rows) ByColumns(Row whole, JsonElement frame)
    {
        var (columns, rows) = (frame.EnumerateObject().Take(Limits.Columns + 1).ToList(), new SortedDictionary<long, JsonElement[]>());
        foreach (var (place, column) in columns.Index())
        {
            var cells = column.Value.ValueKind == JsonValueKind.Object ? column.Value.EnumerateObject()
                : throw whole.Fault($"it is not a data frame: {Quoted.Text(column.Name)} is no column.");
            foreach (var cell in cells)
            {
                var id = long.TryParse(cell.Name, CultureInfo.InvariantCulture, out var parsed) ? parsed
                    : throw whole.Fault($"an index must be a whole number, but is {Quoted.Text(cell.Name)}.");
                if (!rows.TryGetValue(id, out var row))
                {
                    Count(whole, 1, columns.Count);
                    rows[id] = row = new JsonElement[columns.Count];
                }

                row[place] = cell.Value;
            }

            if (cells.Count() != rows.Count)
            {
                throw whole.Fault($"the column {Quoted.Text(column.Name)} does not have one value for each row.");
            }
        }

        return ([.. columns.Select(column => column.Name)], [.. rows.Select(row => (row.Key, row.Value))]);
    }

    private void Count(Row whole, long rows, int columns)
    {
        read = (read.Rows + rows, read.Cells + (rows * columns));
        if (columns > Limits.Columns || read.Rows > Limits.Rows || read.Cells > Limits.Cells)
        {
            throw whole.Fault(
                $"the limits are {Limits.Columns} columns in a table, and {Limits.Rows} rows and {Limits.Cells} values in all.");
        }
    }
}
