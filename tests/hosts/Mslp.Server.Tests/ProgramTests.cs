using System.IO.Compression;
using System.Text;
using Mslp.Server.Storage;
using static Mslp.Server.Tests.Rig.Village;

namespace Mslp.Server.Tests;

/// <summary>What depends on the program's own process: its runtime's settings, its files and its temporary folder.</summary>
internal sealed class ProgramTests
{
    private ScratchFolder data = null!;
    private ServerProcess server = null!;

    private static Village Village => SharedRig.Village;

    [OneTimeSetUp]
    public async Task Start()
    {
        data = new ScratchFolder();
        server = await ServerProcess.Start("--data", data.PathOf("store"));
        await server.Add("f", Village.Files(0));
    }

    [OneTimeTearDown]
    public void Stop()
    {
        server.Dispose();
        data.Dispose();
    }

    [TestCase("gzip")]
    [TestCase("identity")]
    public async Task A_gzip_body_that_is_cut_anywhere_or_changed_stores_nothing(string encoding)
    {
        var time = encoding == "gzip" ? "2025-03-20T00:00:00Z" : "2025-03-21T00:00:00Z";
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.NoCompression))
        {
            gzip.Write(Encoding.ASCII.GetBytes($"time,meter,v1\n{time},{Village.FarMeter},218.4\n"));
        }

        var (whole, changed) = (packed.ToArray(), packed.ToArray());
        changed[changed.AsSpan().IndexOf("218.4"u8)] = (byte)'1';
        foreach (var body in Enumerable.Range(0, whole.Length).Select(length => whole[..length]).Append(changed))
        {
            Assert.That(await Post(body), Is.EqualTo(HttpStatusCode.BadRequest), $"{body.Length} of {whole.Length} bytes");
        }

        Assert.That((await server.Get("/api/feeders/f/readings")).Body, Does.Not.Contain(time));
        Assert.That(await Post(whole), Is.EqualTo(HttpStatusCode.OK));

        async Task<HttpStatusCode> Post(byte[] body) => (await server.Send(
            HttpMethod.Post, "/api/feeders/f/readings", new ByteArrayContent(body) { Headers = { ContentEncoding = { encoding } } }))
            .Status;
    }

    [Test]
    [Platform("Linux,MacOsX")]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void The_store_and_its_backup_are_closed_to_other_users()
    {
        SqliteDatabase.Backup(data.PathOf("store"), data.PathOf("backup.db"));

        string[] paths = [data.PathOf("store"), data.PathOf("backup.db"), .. Directory.GetFiles(data.PathOf("store"), "mslp.db*")];

        Assert.That(paths, Has.Length.EqualTo(5));
        Assert.That(
            paths.Select(path => File.GetUnixFileMode(path) & (UnixFileMode.GroupRead | UnixFileMode.OtherRead)),
            Is.All.EqualTo(UnixFileMode.None));
    }

    [Test]
    [Platform("Linux,MacOsX")]
    public async Task Health_fails_while_the_temporary_folder_is_missing()
    {
        Directory.Move(server.TemporaryFolder, data.PathOf("away"));
        var (health, put) = (await server.Get("/healthz"), await server.Put("g", Zip(Village.Files(0))));
        Directory.Move(data.PathOf("away"), server.TemporaryFolder);

        Assert.That(new[] { health.Status, put.Status }, Is.All.EqualTo(HttpStatusCode.ServiceUnavailable));
        Assert.That(health.Body, Does.Contain("temporary folder"));
        await Programs.Until(async () => (await server.Get("/healthz")).Status == HttpStatusCode.OK, "the server is well again");
    }
}
