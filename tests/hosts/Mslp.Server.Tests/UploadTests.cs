using System.IO.Compression;
using static Mslp.Server.Tests.Rig.Village;

namespace Mslp.Server.Tests;

/// <summary>What an uploaded case cannot do. The files that it reaches for are the test's own.</summary>
internal sealed class UploadTests
{
    private TestServer server = null!;
    private ScratchFolder outside = null!;

    private static Village Village => SharedRig.Village;

    [OneTimeSetUp]
    public async Task Start()
    {
        server = await TestServer.Start(settings => settings with { MaxBodyMb = 1, MaxCaseMb = 1, MaxUnpackedMb = 4 });
        outside = new ScratchFolder();
        Village.Files(1).ToList().ForEach(file => outside.Write(file.Key, file.Value));
        outside.Write("fast.yaml", "extends: fast");
    }

    [OneTimeTearDown]
    public async Task Stop()
    {
        await server.DisposeAsync();
        outside.Dispose();
    }

    [TestCase("../NAME/escaped")]
    [TestCase("inner\\..\\..\\NAME\\escaped")]
    [TestCase("ROOT/escaped")]
    public async Task An_entry_cannot_leave_the_archive(string entry)
    {
        var files = Village.Files(1);
        files[Outside(entry)] = "text";

        await AssertRefused(Zip(files), HttpStatusCode.BadRequest, "stays inside");
        Assert.That(outside.PathOf("escaped"), Does.Not.Exist);
    }

    [Test]
    public async Task An_entry_cannot_be_a_link()
    {
        var files = Village.Files(1);
        files.Remove("network.dss");
        var zip = Zip(files, archive =>
        {
            var link = archive.CreateEntry("network.dss");
            link.ExternalAttributes = unchecked((int)0xA1FF0000);
            using var target = new StreamWriter(link.Open());
            target.Write(outside.PathOf("network.dss"));
        });

        await AssertRefused(zip, HttpStatusCode.BadRequest, "link");
    }

    [TestCase("network.dss", null, "redirect ROOT/network.dss")]
    [TestCase("network.dss", null, "compile ../NAME/network.dss")]
    [TestCase("case.yaml", "network.dss", "ROOT/network.dss")]
    [TestCase("case.yaml", "meters.csv", "../NAME/meters.csv")]
    [TestCase("case.yaml", "readings.csv", "ROOT/readings.csv")]
    [TestCase("case.yaml", "history.csv", "../NAME/hist*.csv")]
    [TestCase("pipeline.yaml", null, "extends: ROOT/fast.yaml")]
    [TestCase("pipeline.yaml", null, "input: { use: file, path: ROOT/history.csv }")]
    public async Task A_file_cannot_name_one_outside_the_case(string file, string? old, string text)
    {
        var files = Village.Files(1);
        files[file] = old is null ? Outside(text) : files[file].Replace(old, Outside(text), StringComparison.Ordinal);

        await AssertRefused(Zip(files), HttpStatusCode.BadRequest, "outside|inside the case");
    }

    [Test]
    public async Task A_pipeline_cannot_name_a_library_even_inside_the_case()
    {
        var files = Village.Files(1);
        (files["pipeline.yaml"], files["own.so"]) = ("extends: paper\nsolver: { use: highs, library: own.so }", "not code");

        await AssertRefused(Zip(files), HttpStatusCode.BadRequest, "pipeline.yaml:2:");
    }

    [Test]
    public async Task A_case_past_a_size_limit_gets_413()
    {
        var files = Village.Files(1);
        files["padding"] = new string('0', 5 << 20);

        await AssertRefused(Zip(files), HttpStatusCode.RequestEntityTooLarge, "--max-unpacked-mb");
        await AssertRefused(new byte[(1 << 20) + 1], HttpStatusCode.RequestEntityTooLarge, "--max-case-mb");
    }

    [Test]
    public async Task Rows_past_the_limit_get_413_also_when_gzip_hides_their_size()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(new byte[2 << 20]);
        }

        var plain = await server.Post("/api/feeders/f/readings", new string('0', 2 << 20));
        var hidden = await server.Send(
            HttpMethod.Post,
            "/api/feeders/f/readings",
            new ByteArrayContent(packed.ToArray()) { Headers = { ContentEncoding = { "gzip" } } });

        Assert.That(new[] { plain.Status, hidden.Status }, Is.All.EqualTo(HttpStatusCode.RequestEntityTooLarge));
    }

    [Test]
    public async Task What_is_no_case_is_told_so()
    {
        await AssertRefused("not a zip"u8.ToArray(), HttpStatusCode.BadRequest, "not a zip archive");
        await AssertRefused(Zip(new() { ["notes.txt"] = "" }), HttpStatusCode.BadRequest, "no case.yaml");
        Assert.That((await server.Put("%3Cb%3E", Zip(Village.Files(1)))).Status, Is.EqualTo(HttpStatusCode.BadRequest));
    }

    [Test]
    public async Task A_zipped_folder_is_a_case_and_its_pipeline_may_read_its_own_files()
    {
        var files = Village.Files(2);
        (files["pipeline.yaml"], files["more/forecast.csv"]) = (
            "extends: fast\ninput: { use: file, path: more/forecast.csv }", Village.History.ToString());

        await server.Add("folder", files.ToDictionary(file => $"village/{file.Key}", file => file.Value));

        Client.AssertSameVoltages(await server.Settled("folder", 2), Batch(files));
    }

    [Test]
    public async Task An_entry_with_a_changed_byte_is_refused()
    {
        var files = Village.Files(1);
        files.Remove("readings.csv", out var readings);
        var zip = Zip(files, archive =>
        {
            using var writer = new StreamWriter(archive.CreateEntry("readings.csv", CompressionLevel.NoCompression).Open());
            writer.Write(readings);
        });

        zip[zip.AsSpan().IndexOf(System.Text.Encoding.ASCII.GetBytes($"{Village.FarMeter},2")) + Village.FarMeter.Length + 1] = (byte)'1';

        await AssertRefused(zip, HttpStatusCode.BadRequest, "readings.csv: .*checksum");
    }

    [Test]
    public async Task A_name_may_hold_a_time_of_day_or_be_a_folders_icon()
    {
        var files = Village.Files(1);
        files.Remove("readings.csv", out var readings);
        (files["scada 22:00.csv"], files["Icon\r"]) = (readings!, "");
        files["case.yaml"] = files["case.yaml"].Replace("readings.csv", "scada*.csv", StringComparison.Ordinal);

        await server.Add("colon", files);

        Client.AssertSameVoltages(await server.Settled("colon", 1), Batch(Village.Files(1)));
    }

    [TestCase("grid")]
    [TestCase("grid.zip")]
    public async Task A_network_may_be_a_folder_or_a_zip_inside_the_case(string network)
    {
        var files = Village.Files(1);
        files["case.yaml"] = files["case.yaml"].Replace("network.dss", network, StringComparison.Ordinal);
        files.Remove("network.dss", out var script);
        var zip = Zip(files, archive =>
        {
            using var entry = archive.CreateEntry(network == "grid" ? "grid/master.dss" : network).Open();
            entry.Write(network == "grid" ? System.Text.Encoding.UTF8.GetBytes(script!) : Zip(new() { ["master.dss"] = script! }));
        });

        (await server.Put(network, zip)).Succeeded();

        Client.AssertSameVoltages(await server.Settled(network, 1), Batch(Village.Files(1)));
    }

    [TestCase("pandapower/unbalanced-1/network.json")]
    [TestCase("pgm/plain-1/input.json")]
    [TestCase("cim/street.xml")]
    public async Task A_network_may_be_in_another_format(string network)
    {
        var (path, id) = (Checkout.PathOf($"tests/validation/{network}"), network.Split('/')[0]);
        var feeder = Mslp.Cases.Networks.NetworkReaders.BuiltIn.Read(path).Feeder;
        var (files, bus) = (Village.Files(1), feeder.Buses[feeder.Loads[feeder.LoadPhases[0].Load].Bus]);
        var phase = feeder.Nodes[feeder.LoadPhases[0].Port.From].Conductor;
        files.Remove("network.dss");
        files["case.yaml"] = files["case.yaml"].Replace("network.dss", Path.GetFileName(path), StringComparison.Ordinal);
        files[Path.GetFileName(path)] = await File.ReadAllTextAsync(path);
        files["meters.csv"] = $"meter,bus,role\nm,{bus.Name},estimation";
        files["history.csv"] = Village.History.Header;
        files["readings.csv"] = $"time,meter,v{phase}\n2025-03-17T22:00:00Z,m,{(int)bus.NominalVolts}";

        await server.Add(id, files);

        Client.AssertSameVoltages(await server.Settled(id, 1), Batch(files));
        Assert.That((string?)(await server.Status(id))["latest"]!["status"], Is.EqualTo("converged"));
        Client.AssertSameVoltages(await server.Voltages(id), Batch(await server.DownloadCase(id)));
    }

    [Test]
    public async Task An_empty_pipeline_is_told_what_it_became()
    {
        var added = (await server.Add("bare", Village.Files(0))).Json;

        var empty = (await server.Send(HttpMethod.Put, "/api/feeders/bare/pipeline", new StringContent(""))).Succeeded().Json;
        var based = (await server.Send(HttpMethod.Put, "/api/feeders/bare/pipeline", new StringContent("extends: fast"))).Json;

        Assert.That((string?)added["plugins"]!["correction"], Is.EqualTo("least-squares"));
        Assert.That((string?)empty["plugins"]!["correction"], Is.EqualTo("paper-lp"));
        Assert.That((string?)empty["warnings"]![0], Does.Contain("extends").And.Contain("correction: paper-lp"));
        Assert.That(based["warnings"]!.AsArray(), Is.Empty);
    }

    private string Outside(string text) =>
        text.Replace("ROOT", outside.Root, StringComparison.Ordinal)
            .Replace("NAME", Path.GetFileName(outside.Root), StringComparison.Ordinal);

    private async Task AssertRefused(byte[] zip, HttpStatusCode status, string cause)
    {
        var answer = await server.Put("f", zip);

        Assert.That(answer.Status, Is.EqualTo(status), answer.Body);
        Assert.That((string?)answer.Json["detail"], Does.Match(cause));
        Assert.That((await server.Get("/api/feeders/f")).Status, Is.EqualTo(HttpStatusCode.NotFound));
    }
}
