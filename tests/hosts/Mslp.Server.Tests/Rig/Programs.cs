using System.Diagnostics;
using System.Net.Sockets;

namespace Mslp.Server.Tests.Rig;

/// <summary>Finds and runs the real programs that the tests use.</summary>
internal static class Programs
{
    /// <summary>Skips the test when the program is not installed.</summary>
    public static string Require(string debianPackage, string[] names, params string[] alsoIn)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Concat(alsoIn);
        var found = folders.SelectMany(folder => names.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        if (found is null)
        {
            Assert.Ignore($"This test needs {names[0]}, which is not installed. On Debian: apt-get install {debianPackage}");
        }

        return found!;
    }

    public static void Run(ProcessStartInfo start)
    {
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{start.FileName} exited with {process.ExitCode}: {output}{errors.Result}");
        }
    }

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public static Task Until(IEnumerable<string> lines, string text) =>
        Until(() => Task.FromResult(lines.Any(line => line.Contains(text, StringComparison.Ordinal))), $"a line has \"{text}\"");

    /// <summary>Waits for something that another thread or process does. The limit only ends a test that would hang.</summary>
    public static async Task Until(Func<Task<bool>> isSo, string what)
    {
        for (var waited = Stopwatch.StartNew(); !await isSo(); await Task.Delay(50))
        {
            if (waited.Elapsed > TimeSpan.FromMinutes(2))
            {
                throw new TimeoutException($"Gave up waiting until {what}.");
            }
        }
    }
}
