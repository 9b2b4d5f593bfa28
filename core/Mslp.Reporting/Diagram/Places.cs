using System.Text.Json.Nodes;
using Mslp.Estimation;
using Mslp.Reporting.Pages;

namespace Mslp.Reporting.Diagram;

/// <summary>Finds on the diagram the elements that events and findings name.</summary>
internal sealed class Places(Case subject, FeederTree tree)
{
    private readonly ILookup<string, Link> links = tree.Links.ToLookup(link => subject.Feeder.Branches[link.Branch].Name);

    private readonly ILookup<string, int> buses = subject.Feeder.Buses.Select((bus, index) => ($"bus.{bus.Name}", index))
        .Concat(subject.Feeder.Loads.Select(load => (load.Element?.FullName ?? "", load.Bus)))
        .Concat(subject.Feeder.Sources.Select(source => (source.Name, source.Bus)))
        .Concat(subject.Estimation.Metering.Meters.Select(meter => ($"meter.{meter.Name}", meter.Bus)))
        .ToLookup(place => place.Item1, place => place.Item2);

    /// <summary>For a branch, its end that is further from the source.</summary>
    public int? BusOf(string element) => links[element].Select(link => tree.Parents[link.From] == link.To ? link.From : link.To)
        .Concat(buses[element]).Select(bus => (int?)bus).FirstOrDefault();

    /// <summary>The pairs of buses that some branches join.</summary>
    public JsonArray LinksOf(params IEnumerable<string> elements) =>
        Json.List(elements.SelectMany(element => links[element]).Select(link => new JsonArray(link.From, link.To)));
}
