using Mslp.Plugins.Cim.Rdf;

namespace Mslp.Plugins.Cim.Topology;

/// <summary>Where nodes are drawn. CIM places equipment and containers, and a node takes the place of what it joins.</summary>
internal static class Positions
{
    /// <summary>From the geographical locations, or if there are none from a diagram.</summary>
    public static Dictionary<CimNode, (double X, double Y)> Of(CimModel model, Wiring wiring)
    {
        var found = model.Has("PositionPoint") ? From(wiring, Located) : [];
        return found.Count == 0 && model.Has("DiagramObjectPoint") ? From(wiring, Drawn) : found;
    }

    private static Dictionary<CimNode, (double X, double Y)> From(Wiring wiring, Func<CimObject, IEnumerable<CimObject>> pointsOf)
    {
        (double, double)? Point(CimObject? item, bool isLast = false) =>
            item is not null && (isLast ? pointsOf(item).MaxBy(Order) : pointsOf(item).MinBy(Order)) is { } point
            && point.NonZero("xPosition", "yPosition") is { } at ? (at.Real, at.Imaginary) : null;
        var found = new Dictionary<CimNode, (double X, double Y)>();
        foreach (var node in wiring.Nodes)
        {
            var container = node.Source.Known("ConnectivityNodeContainer");
            var level = container?.Class == "Bay" ? container.Known("VoltageLevel") : container;
            var position = Point(node.Source) ?? Point(node.Topological)
                ?? node.Terminals.OrderBy(end => end.Equipment.Class switch { "BusbarSection" => 0, "ACLineSegment" => 1, _ => 2 })
                    .Select(end => Point(end.Equipment, isLast: wiring.Of(end.Equipment)[0] != end))
                    .FirstOrDefault(point => point is not null)
                ?? (container?.Class == "Feeder" ? null : Point(container) ?? Point(level) ?? Point(level?.Known("Substation")));
            if (position is { } known)
            {
                found[node] = known;
            }
        }

        return found;
    }

    private static double Order(CimObject point) => point.Number("sequenceNumber") ?? 0;

    private static IEnumerable<CimObject> Located(CimObject item) =>
        (item.Known("Location") ?? item.Listing("Location", "PowerSystemResources").FirstOrDefault())?.Children("PositionPoint", "Location")
            ?? [];

    private static IEnumerable<CimObject> Drawn(CimObject item) =>
        item.Children("DiagramObject", "IdentifiedObject").FirstOrDefault()?.Children("DiagramObjectPoint", "DiagramObject") ?? [];
}
