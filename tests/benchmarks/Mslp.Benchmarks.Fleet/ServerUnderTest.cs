using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;

namespace Mslp.Benchmarks.Fleet;

/// <summary>The published server on loopback, with its defaults but for the request rate.</summary>
internal sealed class ServerUnderTest(string program, string? postgres) : IDisposable
{
    private const string Ready = "Listening on ";

    private readonly DirectoryInfo data = Directory.CreateTempSubdirectory("mslp-fleet-");
    private readonly string token = Guid.NewGuid().ToString("N");
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromMinutes(10) };
    private Process? process;
    private string url = "";

    public long SqliteBytes => data.GetFiles("mslp.db*").Sum(file => file.Length);

    public TimeSpan ProcessorTime => Fresh().TotalProcessorTime;

    public long ResidentBytes => Fresh().WorkingSet64;

    /// <summary>Kills the server if it runs, and starts it on the same store.</summary>
    public async Task Start()
    {
        Kill();
        string[] store = postgres is null ? ["--data", data.FullName] : ["--postgres", postgres];
        process = Process.Start(new ProcessStartInfo(program, ["--urls", "http://127.0.0.1:0", "--rate", "100000", .. store])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["MSLP_TOKEN"] = token },
        })!;
        var log = process.StandardError.ReadToEndAsync();
        url = await process.StandardOutput.ReadLineAsync() is { } line && line.StartsWith(Ready, StringComparison.Ordinal)
            ? line[Ready.Length..]
            : throw new InvalidOperationException($"The server did not start: {await log}");
    }

    public async Task<string> Send(HttpMethod method, string path, HttpContent? body = null)
    {
        using var request = new HttpRequestMessage(method, url + path)
        {
            Content = body,
            Headers = { Authorization = new("Bearer", token) },
        };
        using var response = await http.SendAsync(request);
        var text = await response.Content.ReadAsStringAsync();
        return response.IsSuccessStatusCode ? text : throw new HttpRequestException($"{method} {path}: {text}");
    }

    public async Task<JsonNode> Get(string path) => JsonNode.Parse(await Send(HttpMethod.Get, path))!;

    public async Task<double> Metric(string name) =>
        double.Parse(
            (await Send(HttpMethod.Get, "/metrics")).Split('\n')
                .Single(line => line.StartsWith($"{name} ", StringComparison.Ordinal))[name.Length..],
            CultureInfo.InvariantCulture);

    public void Dispose()
    {
        Kill();
        http.Dispose();
        data.Delete(recursive: true);
    }

    private Process Fresh()
    {
        process!.Refresh();
        return process;
    }

    private void Kill()
    {
        process?.Kill();
        process?.WaitForExit();
        process?.Dispose();
        process = null;
    }
}
