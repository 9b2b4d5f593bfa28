using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using MQTTnet.Channel;

namespace Mslp.Server.Mqtt;

/// <summary>
/// A connection that knows when it last received a byte. A large message on a slow link holds up the answer to a ping, so only this
/// tells a dead link from a busy one. It also leaves the size of the socket's buffer to the system, which MQTTnet would fix at 8 kB.
/// </summary>
internal sealed class WatchedSocket : IMqttClientStreamProvider
{
    private long receivedAt = Stopwatch.GetTimestamp();

    public TimeSpan Silence => Stopwatch.GetElapsedTime(Volatile.Read(ref receivedAt));

    public async Task<Stream> ConnectAsync(EndPoint brokerEndPoint, CancellationToken cancellationToken)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(brokerEndPoint, cancellationToken);
            return new WatchedStream(socket, this);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private sealed class WatchedStream(Socket socket, WatchedSocket owner) : NetworkStream(socket, ownsSocket: true)
    {
        public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
            ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            var count = await base.ReadAsync(buffer, cancellationToken);
            Volatile.Write(ref owner.receivedAt, Stopwatch.GetTimestamp());
            return count;
        }
    }
}
