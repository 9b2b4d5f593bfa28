using System.Diagnostics;

namespace Mslp.Server.Tests.Rig;

/// <summary>The program itself, in a process that can be killed.</summary>
internal sealed class ServerProcess(Process process, ScratchFolder temporary, string url) : Client(url, Administrator), IDisposable
{
    public string TemporaryFolder => temporary.Root;

    public static async Task<ServerProcess> Start(params string[] arguments)
    {
        const string Ready = "Listening on ";
        var temporary = new ScratchFolder();
        var process = Process.Start(
            new ProcessStartInfo(
                "dotnet", [Path.Combine(AppContext.BaseDirectory, "mslp-server.dll"), "--urls", "http://127.0.0.1:0", .. arguments])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["MSLP_TOKEN"] = Administrator, ["MSLP_PIPELINE"] = Village.Pipeline, ["TMPDIR"] = temporary.Root },
            })!;
        var log = process.StandardError.ReadToEndAsync();
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        await using var giveUp = patience.Token.Register(process.Kill);
        while (await process.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line.StartsWith(Ready, StringComparison.Ordinal))
            {
                return new ServerProcess(process, temporary, line[Ready.Length..]);
            }
        }

        temporary.Dispose();
        throw new InvalidOperationException($"The server did not start: {await log}");
    }

    /// <summary>As <c>kill -9</c> does.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
        temporary.Dispose();
    }
}
