using System.Net.Sockets;

namespace Mslp.Server.Tests.Rig;

/// <summary>Passes connections on to a port of this machine, and lets the answers through at a set pace.</summary>
internal sealed class SlowLink : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource closing = new();
    private int connections;

    public SlowLink(int target, int bytesPerSecond)
    {
        listener.Start();
        _ = Accept(target, bytesPerSecond / 10, closing.Token);
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    public int Connections => connections;

    public void Dispose()
    {
        closing.Cancel();
        listener.Dispose();
        closing.Dispose();
    }

    private static async Task Pass(TcpClient near, int target, int piece, CancellationToken cancel)
    {
        using var client = near;
        using var far = new TcpClient();
        await far.ConnectAsync(IPAddress.Loopback, target, cancel);
        await Task.WhenAny(near.GetStream().CopyToAsync(far.GetStream(), cancel), Trickle());

        async Task Trickle()
        {
            var buffer = new byte[piece];
            for (int count; (count = await far.GetStream().ReadAsync(buffer, cancel)) > 0; await Task.Delay(100, cancel))
            {
                await near.GetStream().WriteAsync(buffer.AsMemory(0, count), cancel);
            }
        }
    }

    private async Task Accept(int target, int piece, CancellationToken cancel)
    {
        while (true)
        {
            _ = Pass(await listener.AcceptTcpClientAsync(cancel), target, piece, cancel);
            Interlocked.Increment(ref connections);
        }
    }
}
