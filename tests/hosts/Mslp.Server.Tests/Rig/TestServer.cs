using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Mslp.Server.Tests.Rig;

/// <summary>The whole server in this process, on a real socket and a store of its own.</summary>
internal sealed class TestServer(LiveServer server, ScratchFolder folder, string output)
    : Client(server.Url, Administrator), IAsyncDisposable
{
    public string Data => folder.Root;

    public string Output => output;

    public IServiceProvider Services => server.Services;

    /// <summary>Gathers what the server logs from now on.</summary>
    public ConcurrentQueue<string> WatchLog()
    {
        var watch = new LogWatch();
        Services.GetRequiredService<ILoggerFactory>().AddProvider(watch);
        return watch.Lines;
    }

    /// <summary>Unless a test says otherwise, no grace period ends, so that no test depends on the machine's speed.</summary>
    public static async Task<TestServer> Start(Func<ServerSettings, ServerSettings>? change = null)
    {
        var folder = new ScratchFolder();
        var settings = new ServerSettings
        {
            Urls = "http://127.0.0.1:0",
            Data = folder.Root,
            Token = Administrator,
            Pipeline = Village.Pipeline,
            Grace = Duration.FromHours(1),
        };
        using var output = new StringWriter();
        try
        {
            return new TestServer(await LiveServer.Start(change?.Invoke(settings) ?? settings, output), folder, output.ToString());
        }
        catch
        {
            folder.Dispose();
            throw;
        }
    }

    public static ServerSettings On(string store, ServerSettings settings) =>
        store == "sqlite" ? settings : settings with { Postgres = SharedRig.NewPostgresDatabase(), ClusterPort = Programs.FreePort() };

    public async ValueTask DisposeAsync()
    {
        await server.DisposeAsync();
        folder.Dispose();
    }
}
