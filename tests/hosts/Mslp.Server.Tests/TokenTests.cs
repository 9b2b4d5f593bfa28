using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Mslp.Server.Storage;
using Mslp.Server.Trust;
using static Mslp.Server.Tests.Rig.Village;

namespace Mslp.Server.Tests;

internal sealed class TokenTests
{
    private static Village Village => SharedRig.Village;

    [Test]
    public async Task Every_route_but_the_stated_few_needs_a_token()
    {
        await using var server = await TestServer.Start();
        var open = new List<string>();
        foreach (var route in server.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>())
        {
            var method = new HttpMethod(route.Metadata.GetMetadata<HttpMethodMetadata>()!.HttpMethods[0]);
            var path = "/" + route.RoutePattern.RawText!.TrimStart('/').Replace("{id}", "f", StringComparison.Ordinal)
                .Replace("{message}", "m", StringComparison.Ordinal).Replace("{documentName}", "v1", StringComparison.Ordinal);
            foreach (var token in new[] { null, "wrong" })
            {
                var answer = await server.With(token)
                    .Send(method, path, method == HttpMethod.Get ? null : new StringContent("{}", Encoding.UTF8, "application/json"));
                open.AddRange(
                    answer.Status == HttpStatusCode.Unauthorized || path.StartsWith("/assets/", StringComparison.Ordinal)
                        ? []
                        : [$"{method} {path}"]);
            }
        }

        Assert.That(open.Distinct(), Is.EquivalentTo(["GET /healthz", "GET /openapi/v1.json", "DELETE /session"]));
    }

    [Test]
    public async Task A_token_does_what_its_role_allows_until_it_is_revoked()
    {
        await using var server = await TestServer.Start();
        await server.Add("mine", Village.Files(1));
        await server.Add("other", Village.Files(1));
        var (read, ingest, limited) = (
            await server.NewToken("read"), await server.NewToken("ingest"), await server.NewToken("ingest", "mine"));

        Assert.That(await Statuses(read), Is.EqualTo([200, 403, 403, 403, 403]));
        Assert.That(await Statuses(ingest), Is.EqualTo([403, 200, 200, 403, 403]));
        Assert.That(await Statuses(limited), Is.EqualTo([403, 200, 403, 403, 403]));
        Assert.That((await server.Get("/api/tokens")).Body, Does.Contain((string)read["id"]!).And.Not.Contain((string)read["token"]!));

        (await server.Send(HttpMethod.Delete, $"/api/tokens/{read["id"]}")).Succeeded();
        Assert.That(await Statuses(read), Is.All.EqualTo(401));

        async Task<int[]> Statuses(System.Text.Json.Nodes.JsonNode token)
        {
            var (client, rows) = (server.With((string)token["token"]!), Village.Readings.At(From).ToString());
            Answer[] answers =
            [
                await client.Get("/api/feeders/mine/voltages"),
                await client.Post("/api/feeders/mine/readings", rows),
                await client.Post("/api/feeders/other/readings", rows),
                await client.Send(HttpMethod.Delete, "/api/feeders/mine"),
                await client.Post("/api/tokens", """{"role":"administer"}""", "application/json"),
            ];
            return [.. answers.Select(answer => (int)answer.Status)];
        }
    }

    [Test]
    public async Task Without_a_token_the_server_prints_one_once_and_stores_only_its_hash()
    {
        using var data = new ScratchFolder();
        string secret;
        await using (var first = await TestServer.Start(settings => settings with { Token = null, Data = data.Root }))
        {
            secret = first.Output.Split().Single(word => word.StartsWith("mslp_", StringComparison.Ordinal));
        }

        Assert.That(Directory.GetFiles(data.Root).Select(file => File.ReadAllText(file, Encoding.Latin1)), Has.None.Contain(secret));
        await using var second = await TestServer.Start(settings => settings with { Token = null, Data = data.Root });
        Assert.That(second.Output, Does.Not.Contain("mslp_"));
        Assert.That((await second.With(secret).Get("/api/tokens")).Status, Is.EqualTo(HttpStatusCode.OK));
    }

    [Test]
    public async Task A_token_past_its_rate_gets_429_and_takes_nothing_from_another()
    {
        await using var server = await TestServer.Start(settings => settings with { RequestsPerSecond = 1 });
        var eager = server.With((string)(await server.NewToken("read"))["token"]!);

        var answers = await Task.WhenAll(Enumerable.Range(0, 100).Select(_ => eager.Get("/api/fleet")));

        Assert.That(
            answers.Select(answer => answer.Status).Distinct(), Is.EquivalentTo([HttpStatusCode.OK, HttpStatusCode.TooManyRequests]));
        Assert.That((await server.Get("/api/fleet")).Status, Is.EqualTo(HttpStatusCode.OK));
    }

    [Test]
    public async Task A_token_ends_when_it_expires_and_the_log_tells_who_made_revoked_and_deleted_what()
    {
        await using var server = await TestServer.Start();
        await server.Add("f", Village.Files(0));
        var log = server.WatchLog();
        Task<Answer> Make(string end) => server.Post("/api/tokens", $$"""{"role":"read","expires_at":"{{end}}"}""", "application/json");
        var lasting = (await Make("2090-01-01")).Json;
        var brief = (await Make($"{SystemClock.Instance.GetCurrentInstant() + Duration.FromSeconds(5)}")).Json;

        await Programs.Until(
            async () => (await server.With((string)brief["token"]!).Get("/api/fleet")).Status == HttpStatusCode.Unauthorized, "it expires");
        Assert.That((await server.With((string)lasting["token"]!).Get("/api/fleet")).Status, Is.EqualTo(HttpStatusCode.OK));
        Assert.That((await Make("2020-01-01")).Status, Is.EqualTo(HttpStatusCode.BadRequest));

        await server.Send(HttpMethod.Delete, $"/api/tokens/{lasting["id"]}");
        await server.Send(HttpMethod.Delete, "/api/feeders/f");
        Assert.That(log, Has.One.Match($"Made .*{lasting["id"]}.*MSLP_TOKEN").And.One.Match($"Revoked .*{lasting["id"]}.*MSLP_TOKEN"));
        Assert.That(log, Has.One.Match("f: deleted .*MSLP_TOKEN").And.None.Contain((string)lasting["token"]!));
    }

    [Test]
    public async Task Wrong_tokens_past_their_rate_reach_no_query_and_shut_out_no_token_in_use()
    {
        await using var server = await TestServer.Start();
        var reader = server.With((string)(await server.NewToken("read"))["token"]!);
        (await reader.Get("/api/fleet")).Succeeded();
        var (tokens, database) = (server.Services.GetRequiredService<Tokens>(), server.Services.GetRequiredService<Database>());
        await tokens.Revoke("none, but it empties the cache", "the test");
        var wrong = server.With("wrong");
        await Programs.Until(async () => (await Burst()).Contains(HttpStatusCode.TooManyRequests), "the address is past its rate");
        Assert.That((await reader.Get("/api/fleet")).Status, Is.EqualTo(HttpStatusCode.OK));

        // A query for a token now fails, and so shows as 503.
        await database.Write(Durability.Flushed, sql => sql.Script("ALTER TABLE tokens RENAME TO hidden"));
        await Programs.Until(async () => (await Burst()).Contains(HttpStatusCode.TooManyRequests), "requests are refused unasked");

        async Task<IEnumerable<HttpStatusCode>> Burst()
        {
            await Task.WhenAll(Enumerable.Range(0, 120).Select(_ => server.With(null).Get("/api/fleet")));
            return (await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => wrong.Get("/api/fleet")))).Select(answer => answer.Status);
        }
    }

    [Test]
    public async Task An_https_address_serves_the_given_certificate()
    {
        using var folder = new ScratchFolder();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        await using var server = await TestServer.Start(settings => settings with
        {
            Urls = "https://127.0.0.1:0",
            Certificate = folder.Write("certificate.pem", certificate.ExportCertificatePem()),
            CertificateKey = folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem()),
        });
        using var http = new HttpClient(new HttpClientHandler
        {
            UseProxy = false,
            ServerCertificateCustomValidationCallback = (_, served, _, _) => served?.Thumbprint == certificate.Thumbprint,
        });

        Assert.That(await http.GetStringAsync(new Uri($"{server.Url}/healthz")), Is.EqualTo("ok"));
    }
}
