using System.IO.Compression;
using System.Text;
using Mslp.Grid;
using Mslp.Networks;
using Mslp.Results;
using static Mslp.Formats.Tests.Dss.Models;

namespace Mslp.Formats.Tests.Networks;

internal sealed class NetworkFilesTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Test]
    public void A_reader_is_chosen_by_content_and_not_by_the_files_name() =>
        AssertIsStreet(DssReader.Read(scratch.Write("street.txt", Street)));

    [Test]
    public void A_folder_a_zip_and_a_zip_of_zips_are_read_through_their_main_script()
    {
        scratch.Write("model/lines.dss", Street[Supply.Length..]);
        scratch.Write("model/town.dss", Supply + "redirect lines.dss");
        var inner = Zip(("town.dss", Text(Supply + "redirect parts\\lines.dss")), ("parts/lines.dss", Text(Street[Supply.Length..])));
        File.WriteAllBytes(scratch.PathOf("once.zip"), inner);
        File.WriteAllBytes(scratch.PathOf("twice.zip"), Zip(("inner.zip", inner), ("__MACOSX/._town.dss", [0])));

        Assert.That(DssReader.Read(scratch.PathOf("twice.zip")).Files, Is.EqualTo(new[] { scratch.PathOf("twice.zip") }));
        Array.ForEach(["model", "once.zip", "twice.zip"], name => AssertIsStreet(DssReader.Read(scratch.PathOf(name))));
    }

    [Test]
    public void A_fault_in_a_zip_names_the_zip_the_entry_and_the_line()
    {
        File.WriteAllBytes(scratch.PathOf("faulty.zip"), Zip(("a/master.dss", Text(Street + "nonsense"))));

        var fault = Faults(() => DssReader.Read(scratch.PathOf("faulty.zip"))).Single();

        Assert.That((fault.File, fault.Line), Is.EqualTo((scratch.PathOf("faulty.zip") + "/a/master.dss", 4)));
    }

    [Test]
    public void A_zip_that_is_cut_damaged_or_leads_out_of_itself_is_refused()
    {
        string Refusal(byte[] zip)
        {
            File.WriteAllBytes(scratch.PathOf("bad.zip"), zip);
            return Faults(() => DssReader.Read(scratch.PathOf("bad.zip"))).Single().Message;
        }

        var whole = Zip(("master.dss", Text(Street)));
        byte[] changed = [.. whole];
        changed[whole.AsSpan().IndexOf("kw=30"u8) + 3] = (byte)'4';

        Assert.That(Refusal(whole[..^30]), Does.Contain("cut short"));
        Assert.That(Refusal(changed), Does.Contain("\"master.dss\" is damaged"));
        Assert.That(Refusal(Zip(("../master.dss", Text(Street)))), Does.Contain("leads out"));
        Assert.That(Refusal(Zip(("master.dss", Text($"redirect {scratch.Write("own.dss", Street)}")))), Does.Contain("outside"));
    }

    [Test]
    public void A_file_that_no_reader_knows_is_refused_with_the_readers_that_there_are() =>
        Assert.That(
            Faults(() => DssReader.Read(scratch.Write("meters.csv", "meter,bus\nm1,7\n"))).Single().ToString(),
            Does.Match(@"meters\.csv: no reader recognises this as a network\. The readers are .*dss"));

    [Test]
    public void Any_name_stays_one_name_in_a_converted_script()
    {
        string[] names = ["a.b", "@x", "say \"hi\" it's (a) [b] {c}", "two\nnew load.evil", "x ! y // z", " padded ", "k=v,w"];
        static Connection At(string bus) => new(bus, [1, 2, 3]);
        var cable = new CableType("4x95 (al)", SequenceMatrix.Of(3, 0.3, 1.2));
        var network = new NetworkDescription("my town", 50,
        [
            new VoltageSource("grid", At("s"), Kv: 0.4),
            .. names.Select(name => new Line(name, At("s"), At(name), cable, LengthMetres: 100)),
            .. names.Select((name, index) => new LoadElement(name, new(name, [1, 0]), Kw: index + 1, Kvar: 0)),
        ]);
        var feeder = network.ToFeeder();

        var converted = DssReader.Parse(NetworkScript.Of(feeder));

        Assert.That(converted.Feeder.Buses.Select(bus => bus.Name), Is.EqualTo(feeder.Buses.Select((_, bus) => feeder.ScriptName(bus))));
        Assert.That(converted.Feeder.Loads, Has.Length.EqualTo(names.Length));
        Assert.That(Solve(converted)["a%2eb.1"].Magnitude, Is.EqualTo(Behind(0.06, 1000)).Within(1e-4));
    }

    private static byte[] Text(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Zip(params (string Name, byte[] Content)[] entries)
    {
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in entries)
            {
                using var entry = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(content);
            }
        }

        return bytes.ToArray();
    }
}
