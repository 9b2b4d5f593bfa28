namespace Mslp.Plugins.JsonNetworks.Pandapower;

/// <summary>
/// Where buses are drawn: GeoJSON in their <c>geo</c> column, or before 3.0 a table. What cannot be read moves no voltage.
/// </summary>
internal sealed class Positions
{
    private readonly Dictionary<long, Row> listed = [];

    public Positions(NetTables tables)
    {
        try
        {
            listed = tables["bus_geodata"].ToDictionary(row => row.Id!.Value);
        }
        catch (FaultException)
        {
            // A GeoDataFrame has another layout.
        }
    }

    public (double X, double Y)? Of(Row bus)
    {
        try
        {
            if (listed.GetValueOrDefault(bus.Id!.Value) is { } row)
            {
                return Finite(row.Optional("x"), row.Optional("y"));
            }

            var point = Row.Member(JsonElement.Parse(bus.Text("geo") ?? "null"), "coordinates");
            return point.ValueKind == JsonValueKind.Array && point.GetArrayLength() >= 2
                ? Finite(bus.NumberIn(point[0], "geo"), bus.NumberIn(point[1], "geo"))
                : null;
        }
        catch (Exception unreadable) when (unreadable is FaultException or JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private static (double X, double Y)? Finite(double? x, double? y) =>
        x is > -1e15 and < 1e15 && y is > -1e15 and < 1e15 ? (x.Value, y.Value) : null;
}
