using System.Net;
using System.Net.Sockets;

namespace Mslp.Server.Cluster;

/// <summary>
/// Keeps servers on two machines from meeting on a loopback address. Orleans would take one for an earlier run of the other, or fail to
/// reach it, and declare it dead.
/// </summary>
internal static class LoopbackCheck
{
    /// <summary>A member that is still for this long has crashed, as the last container in this one's place may have.</summary>
    private static readonly TimeSpan Patience = 2.5 * ClusterHosting.Heartbeat;

    /// <param name="own">This server's address, at which nothing listens yet.</param>
    public static async Task Run(IMembershipTable table, IPEndPoint own)
    {
        await table.InitializeMembershipTableAsync(tryInitTableVersion: true);
        var suspects = new Dictionary<SiloAddress, DateTime>();
        foreach (var (member, _) in (await table.ReadAllAsync()).Members)
        {
            var other = member.SiloAddress.Endpoint;
            if (member.Status != SiloStatus.Dead && member.HostName != Dns.GetHostName()
                && member.IAmAliveTime > DateTime.UtcNow.AddMinutes(-5)
                && (IPAddress.IsLoopback(own.Address) || IPAddress.IsLoopback(other.Address))
                && !(IPAddress.IsLoopback(other.Address) && await Listens(other)))
            {
                suspects[member.SiloAddress] = member.IAmAliveTime;
            }
        }

        for (var end = DateTime.UtcNow + Patience; suspects.Count > 0 && DateTime.UtcNow < end; await Task.Delay(250))
        {
            foreach (var (member, _) in (await table.ReadAllAsync()).Members)
            {
                if (suspects.TryGetValue(member.SiloAddress, out var aliveAt) && member.IAmAliveTime > aliveAt)
                {
                    throw new BadInputException(
                        $"--cluster-address: a server on the machine \"{member.HostName}\" uses this store from "
                        + $"{member.SiloAddress.Endpoint}, and cannot meet this one at {own}. "
                        + "Give each server an address at which the others can reach it.");
                }
            }
        }
    }

    /// <summary>Containers with names of their own may still share the machine's loopback.</summary>
    private static async Task<bool> Listens(IPEndPoint address)
    {
        using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        await socket.ConnectAsync(address).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return socket.Connected;
    }
}
