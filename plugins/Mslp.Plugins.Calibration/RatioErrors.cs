namespace Mslp.Plugins.Calibration;

/// <summary>
/// What is in doubt when meters behind different transformers disagree by much more than their stated accuracy. The transformers'
/// ratios may then be to blame as well as the meters, and those without a meter are likely to be as far off as those with one.
/// </summary>
/// <param name="SpreadsVolts">For each bus, the standard deviation that this adds to its voltage.</param>
/// <param name="CommonShare">The mean of the transformers' offsets, which is taken to be the true level of the voltage.</param>
/// <param name="MayBeTaps">Whether two transformers are so far apart that an offset would hide a wrong tap.</param>
internal sealed record RatioErrors(ImmutableArray<double> SpreadsVolts, double CommonShare, bool MayBeTaps)
{
    // Three quarters of the usual step of a distribution transformer's tap.
    private const double NearlyATap = 0.019;

    /// <summary>Null when all the meters are behind one transformer.</summary>
    public static RatioErrors? Of(Hindcast hindcast, IEnumerable<(int Bus, double Share)> offsets)
    {
        var graph = hindcast.Graph;
        var zones = offsets.ToLookup(offset => graph.HeadOf(offset.Bus), offset => offset.Share);
        if (zones.Count < 2)
        {
            return null;
        }

        // Each transformer counts once, however many meters it has. Their common part takes one degree of freedom.
        var means = zones.Select(zone => zone.Average()).ToList();
        var common = means.Average();
        var squares = zones.ToDictionary(zone => zone.Key, zone => zone.Average(share => Math.Pow(share - common, 2)));
        var typical = squares.Values.Sum() / (zones.Count - 1);
        var spreads = hindcast.Feeder.Buses.Select((bus, index) =>
            bus.NominalVolts * Math.Sqrt(Math.Max(typical, squares.GetValueOrDefault(graph.HeadOf(index)))));
        return new([.. spreads], common, means.Max() - means.Min() > NearlyATap);
    }
}
