using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace Mslp.Server.Cluster;

/// <summary>
/// Gives each feeder a home by rendezvous hashing. Every server reaches the same answer unaided, the feeders spread evenly,
/// and only a joining or leaving server's share moves.
/// </summary>
internal sealed class FeederHomes(IClusterMembershipService membership, ILocalSiloDetails local) : IPlacementDirector
{
    public bool IsHere(string feeder)
    {
        var active = membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active);
        return local.SiloAddress.Equals(HomeOf(feeder, active.Select(member => member.SiloAddress)));
    }

    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context) =>
        Task.FromResult(HomeOf(target.GrainIdentity.Key.ToString()!, context.GetCompatibleSilos(target)) ?? local.SiloAddress);

    private static SiloAddress? HomeOf(string feeder, IEnumerable<SiloAddress> servers) =>
        servers.MaxBy(server => (Score($"{server.Endpoint}/{feeder}"), server.Generation));

    private static ulong Score(string pair) => BinaryPrimitives.ReadUInt64LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(pair)));
}

[GenerateSerializer]
[Immutable]
[Alias("home-placement")]
internal sealed class HomePlacement : PlacementStrategy;

[AttributeUsage(AttributeTargets.Class)]
internal sealed class HomePlacementAttribute() : PlacementAttribute(new HomePlacement());
