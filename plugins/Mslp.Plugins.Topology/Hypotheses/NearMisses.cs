using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Hypotheses;

/// <summary>
/// How far each switching has gained in the past only to lose it again. Two ends of an open tie may agree for hours by chance, and
/// how often they do is the feeder's own, so a switching has to gain clearly more than it has by chance.
/// </summary>
internal sealed record NearMisses(ImmutableDictionary<WeightedModel, double> Gains)
{
    private const double Clearance = 7;
    private const double MostAdded = 10;

    public static NearMisses None { get; } = new(ImmutableDictionary<WeightedModel, double>.Empty);

    public NearMisses With(WeightedModel network, double gain) =>
        gain > Gains.GetValueOrDefault(network) ? new(Gains.SetItem(network, gain)) : this;

    public double Rarity(Switching switching) =>
        Math.Clamp(Gains.GetValueOrDefault(switching.Network) + Clearance, switching.Rarity, switching.Rarity + MostAdded);
}
