using System.Text.Json.Nodes;
using Mslp.Reporting.Pages;

namespace Mslp.Reporting.Diagram;

/// <summary>The network as a page draws it.</summary>
internal static class SingleLineDiagram
{
    public static JsonObject ToJson(Feeder feeder, FeederTree tree, ImmutableArray<double> nominalVolts)
    {
        var map = MapLayout.Of(feeder, tree);
        var positions = map ?? SchematicLayout.Of(tree);
        return new()
        {
            ["isMap"] = map is not null,
            ["isInMetres"] = tree.IsInMetres,
            ["names"] = Json.List(feeder.Buses.Select(bus => (JsonNode)bus.Name)),
            ["nominals"] = Json.Numbers(nominalVolts, 3),
            ["x"] = Json.Numbers(positions.Select(at => at.X), 3),
            ["y"] = Json.Numbers(positions.Select(at => at.Y), 2),
            ["parents"] = Json.Integers(tree.Parents),
            ["order"] = Json.Integers(tree.Order),
            ["distances"] = Json.Numbers(tree.Distances, 1),
            ["sources"] = Json.Integers(feeder.Sources.Select(source => source.Bus)),
            ["links"] = Pairs(tree.Links.Where(link => !link.IsOpen)),
            ["openLinks"] = Pairs(tree.Links.Where(link => link.IsOpen)),
            ["transformers"] = Pairs(tree.Links.Where(link => feeder.Branches[link.Branch].Kind == BranchKind.Transformer)),
        };
    }

    private static JsonArray Pairs(IEnumerable<Link> links) =>
        Json.List(links.DistinctBy(link => new { link.From, link.To }).Select(link => new JsonArray(link.From, link.To)));
}
