namespace Mslp.Plugins.JsonNetworks.Pgm;

/// <summary>The rows of each component in a file, whichever of the three forms it has.</summary>
internal sealed class PgmData
{
    private readonly OrderedDictionary<string, List<Row>> components = [];
    private readonly Dictionary<long, Row> byId = [];
    private readonly JsonText text;

    public PgmData(JsonText text, ReadingLog log)
    {
        this.text = text;
        var header = Row.OfObject("the file", text.LineOf(text.Root), text.Root);
        var data = header.HasColumn("data") ? header.Cell("data") : text.Root;
        if (header.Text("type") is { } type && type != "input")
        {
            throw text.Fault(header.Cell("type"), $"its type is {Quoted.Text(type)}, and only \"input\" data describes a network.");
        }

        if (header.Text("version") is { } version && version.Split('.')[0] != "1")
        {
            throw text.Fault(header.Cell("version"), $"its format has the version {Quoted.Text(version)}, and only 1 is known.");
        }

        if (data.ValueKind != JsonValueKind.Object)
        {
            throw text.Fault(data, data.ValueKind == JsonValueKind.Array
                ? "it is a batch of scenarios, and only a single one describes a network."
                : "\"data\" must be an object with a list for each component.");
        }

        foreach (var component in data.EnumerateObject().Where(component => !IsIdle(component.Name)))
        {
            Add(component, Row.Member(header.Cell("attributes"), component.Name), log);
        }

        log.ThrowIfFaulty();
        if (!components.ContainsKey("node"))
        {
            throw text.Fault(data, "it has no \"node\" list.");
        }
    }

    /// <summary>Names are no part of the format, but its converters add them.</summary>
    public static ImmutableArray<string> NamesOf(Row row) => row.Names("name", "Name", "ID");

    public List<Row> Take(string component) => components.Remove(component, out var rows) ? rows : [];

    /// <summary>The components that have not been taken.</summary>
    public IEnumerable<List<Row>> Left() => components.Values;

    /// <summary>These play no part in a power flow.</summary>
    private static bool IsIdle(string component) => component is "fault" or "sym_voltage_sensor" or "asym_voltage_sensor"
        or "sym_power_sensor" or "asym_power_sensor" or "sym_current_sensor" or "asym_current_sensor";

    private void Add(JsonProperty component, JsonElement attributes, ReadingLog log)
    {
        var (name, rows) = (component.Name, new List<Row>());
        if (component.Value.ValueKind != JsonValueKind.Array || !components.TryAdd(name, rows))
        {
            throw text.Fault(component.Value, $"the component {Quoted.Text(name)} must be there once, as a list.");
        }

        if (byId.Count + component.Value.GetArrayLength() > Limits.Rows)
        {
            throw text.Fault(component.Value, $"it has more than {Limits.Rows} components, which is the limit.");
        }

        string[]? columns = attributes.ValueKind == JsonValueKind.Array && attributes.GetArrayLength() <= Limits.Columns
            ? [.. attributes.EnumerateArray().Select(attribute => attribute.ToString())]
            : null;
        var title = name.Length < 40 && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_') ? name : Quoted.Text(name);
        log.Each(component.Value.EnumerateArray().Select(cells => RowOf(title, cells, columns)), unnamed =>
        {
            var row = unnamed.WithId(unnamed.Whole("id"));
            rows.Add(byId.TryAdd(row.Id!.Value, row) ? row : throw row.Fault($"{byId[row.Id.Value].Title} has the same id."));
        });
    }

    private Row RowOf(string component, JsonElement cells, string[]? columns) =>
        cells.ValueKind == JsonValueKind.Object ? Row.OfObject(component, text.LineOf(cells), cells)
        : cells.ValueKind != JsonValueKind.Array ? throw text.Fault(cells, $"{component}: a row must be an object or a list.")
        : columns is null ? throw text.Fault(cells, $"{component}: a row is a list, but \"attributes\" does not name its values.")
        : cells.GetArrayLength() != columns.Length
            ? throw text.Fault(cells, $"{component}: a row has {cells.GetArrayLength()} values for {columns.Length} attributes.")
        : new Row(component, text.LineOf(cells), column => Array.IndexOf(columns, column) is >= 0 and var index ? cells[index] : default);
}
