using System.IO.Compression;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using Mslp.Results;

namespace Mslp.Server.Tests.Rig;

internal sealed record Answer(HttpStatusCode Status, string? MediaType, string Body)
{
    public JsonNode Json => JsonNode.Parse(Body)!;

    public Answer Succeeded() => (int)Status is >= 200 and < 300 ? this : throw new HttpRequestException($"{Status}: {Body}", null, Status);
}

/// <summary>Uses a server as its users do: over HTTP, with a token.</summary>
internal class Client(string url, string? token)
{
    public const string Administrator = "a-token-for-the-tests";

    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false, UseCookies = false });

    public string Url => url;

    /// <summary>Fails unless two tables of voltages have the same rows, within a millivolt.</summary>
    public static void AssertSameVoltages(string live, string batch)
    {
        var (got, wanted) = (Cells(live), Cells(batch));
        Assert.That(wanted, Has.Count.GreaterThan(1));
        Assert.That(got.Select(row => $"{row[0]} {row[1]}"), Is.EqualTo(wanted.Select(row => $"{row[0]} {row[1]}")));
        Assert.That(Numbers(got), Is.EqualTo(Numbers(wanted)).Within(0.001));

        static List<string[]> Cells(string csv) =>
            [.. csv.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(','))];
        static double[] Numbers(List<string[]> rows) => [.. rows.Skip(1).SelectMany(row => row[2..]).Select(Table.Parse)];
    }

    public Client With(string? otherToken) => new(url, otherToken);

    public async Task<Answer> Send(HttpMethod method, string path, HttpContent? body = null, string? accept = null)
    {
        using var request = new HttpRequestMessage(method, url + path) { Content = body };
        request.Headers.Authorization = token is null ? null : new("Bearer", token);
        request.Headers.Accept.ParseAdd(accept ?? "*/*");
        using var response = await Http.SendAsync(request);
        return new Answer(response.StatusCode, response.Content.Headers.ContentType?.MediaType, await response.Content.ReadAsStringAsync());
    }

    public async Task<Dictionary<string, string>> DownloadCase(string id, string query = "")
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, $"{url}/api/feeders/{id}/case{query}");
        request.Headers.Authorization = new("Bearer", token);
        using var response = await Http.SendAsync(request);
        using var zip = new ZipArchive(await response.EnsureSuccessStatusCode().Content.ReadAsStreamAsync());
        return zip.Entries.ToDictionary(entry => entry.FullName, entry => new StreamReader(entry.Open()).ReadToEnd());
    }

    public Task<Answer> Get(string path, string? accept = null) => Send(HttpMethod.Get, path, accept: accept);

    public Task<Answer> Put(string id, byte[] zip) => Send(HttpMethod.Put, $"/api/feeders/{id}", new ByteArrayContent(zip));

    public async Task<Answer> Add(string id, Dictionary<string, string> files) => (await Put(id, Village.Zip(files))).Succeeded();

    public Task<Answer> Post(string path, string body, string type = "text/csv") =>
        Send(HttpMethod.Post, path, new StringContent(body, Encoding.UTF8, type));

    public async Task<Answer> Report(string id, Table rows, string kind = "readings") =>
        (await Post($"/api/feeders/{id}/{kind}", rows.ToString())).Succeeded();

    public async Task<JsonNode> NewToken(string role, string? feeder = null) =>
        (await Send(HttpMethod.Post, "/api/tokens", JsonContent.Create(new { role, feeder }))).Succeeded().Json;

    public async Task<JsonNode> Status(string id) => (await Get($"/api/feeders/{id}")).Succeeded().Json;

    public async Task<string> Voltages(string id) => (await Get($"/api/feeders/{id}/voltages", "text/csv")).Succeeded().Body;

    /// <summary>Waits until a number of steps are estimated and nothing more is owed, and returns their voltages.</summary>
    public async Task<string> Settled(string id, int steps)
    {
        await Programs.Until(
            async () => await Status(id) is var status
                && (long)status["owed_steps"]! == 0 && (string?)status["latest"]?["time"] == CsvWriter.Format(Village.StepAt(steps - 1)),
            $"{id} has {steps} steps");
        return await Voltages(id);
    }

    /// <summary>The sum of a metric over its labels.</summary>
    public async Task<double> Metric(string name) =>
        (await Get("/metrics")).Succeeded().Body.Split('\n')
            .Where(line => line.StartsWith(name, StringComparison.Ordinal) && line[name.Length] is ' ' or '{')
            .Sum(line => Table.Parse(line.Split(' ')[^1]));
}
