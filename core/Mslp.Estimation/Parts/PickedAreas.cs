using Mslp.Networks;

namespace Mslp.Estimation.Parts;

/// <summary>Cuts some feeders out of a network, each with those below it.</summary>
internal static class PickedAreas
{
    /// <summary>
    /// The grid above is kept where it feeds nothing else. Otherwise its flows would be wrong without the other feeders, so an equivalent
    /// source at the transformer takes its place.
    /// </summary>
    /// <param name="supplies">Names of transformers and sources.</param>
    public static NetworkPart Cut(Feeder whole, SupplyAreas areas, IEnumerable<string> supplies)
    {
        var (picked, partition) = (Closure(areas, [.. supplies]), new Partition(whole));
        int PartOf(int bus) => partition.Count == 1 ? 0 : partition.OfBus[bus];
        var entire = areas.All.Index().GroupBy(area => PartOf(area.Item.HeadBus))
            .Where(part => part.All(area => picked.Contains(area.Index))).Select(part => part.Key).ToHashSet();
        var buses = Enumerable.Range(0, whole.Buses.Length)
            .Where(bus => picked.Contains(areas.OfBus[bus]) || entire.Contains(PartOf(bus))).ToHashSet();

        var cut = picked.SelectMany(area => areas.All[area].Supplies).Select(supply => supply.Branch).Where(branch => branch >= 0)
            .Distinct().Order().Select(branch => whole.Branches[branch])
            .Where(branch => branch.Terminals.Any(end => !buses.Contains(end.Bus))).ToList();
        var equivalents = new EquivalentSources(whole);
        var sources =
            from branch in cut
            from end in branch.Terminals
            where !buses.Contains(end.Bus)
            group branch by end.Bus into fed
            select equivalents.At(fed.Key, fed.Distinct());
        return new NetworkCutter(whole).Within(buses, [.. sources, .. cut.Select(branch => Earthed(branch, buses))]);
    }

    /// <summary>The named areas, those below them, and those that share a transformer with any of these.</summary>
    private static HashSet<int> Closure(SupplyAreas areas, HashSet<string> supplies)
    {
        var picked = new HashSet<int>();
        for (var before = -1; picked.Count > before;)
        {
            before = picked.Count;
            foreach (var (index, area) in areas.All.Index())
            {
                if (picked.Contains(area.Above) || area.Supplies.Any(supply => supplies.Contains(supply.Name)))
                {
                    picked.Add(index);
                    supplies.UnionWith(area.Supplies.Select(supply => supply.Name));
                }
            }
        }

        return picked;
    }

    /// <summary>An equivalent source has no neutral conductor, so a star point that was on one goes to earth.</summary>
    private static NetworkElement Earthed(Branch transformer, HashSet<int> kept) => transformer.Element!.WithConnections(
    [
        .. transformer.Element.Connections.Zip(transformer.Terminals, (at, end) =>
            kept.Contains(end.Bus) ? at : at with { Conductors = [.. at.Conductors.Select(conductor => conductor > 3 ? 0 : conductor)] }),
    ]);
}
