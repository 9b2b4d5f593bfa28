using System.Net;
using System.Net.Sockets;

namespace Mslp.Server.Cluster;

/// <summary>The port on which a server talks to the others of its cluster.</summary>
/// <remarks>
/// Unless one is given, it is the first free one from 11111. So several servers can share a machine, and one that starts again
/// after a crash gets its old address, which tells the cluster at once that the old process is gone.
/// </remarks>
internal sealed class ClusterPort : IDisposable
{
    private const int First = 11111;
    private const int Tried = 100;

    // Orleans binds later, so holding the UDP port of the same number keeps two starting servers from choosing alike.
    private readonly Socket reservation;

    private ClusterPort(Socket reservation) => this.reservation = reservation;

    public int Number => ((IPEndPoint)reservation.LocalEndPoint!).Port;

    public static ClusterPort Reserve(IPAddress address, int? given)
    {
        SocketException? refusal = null;
        foreach (var port in given is { } only ? [only] : Enumerable.Range(First, Tried))
        {
            var reservation = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            try
            {
                reservation.Bind(new IPEndPoint(address, port));
                using var trial = new TcpListener(address, port);
                trial.Start();
                return new ClusterPort(reservation);
            }
            catch (SocketException failure)
            {
                reservation.Dispose();
                refusal = failure;
            }
        }

        throw new BadInputException($"The cluster's port {given ?? First} at {address} cannot be opened: {refusal?.Message}.");
    }

    public void Dispose() => reservation.Dispose();
}
