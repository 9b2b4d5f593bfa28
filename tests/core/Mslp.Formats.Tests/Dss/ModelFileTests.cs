using System.Text;
using static Mslp.Formats.Tests.Dss.Models;

namespace Mslp.Formats.Tests.Dss;

internal sealed class ModelFileTests
{
    private ScratchFolder scratch = null!;

    [SetUp]
    public void MakeFolder() => scratch = new ScratchFolder();

    [TearDown]
    public void RemoveFolder() => scratch.Dispose();

    [TestCase(@"redirect .\PARTS\street.DSS")]
    [TestCase("redirect \"parts/street\"")]
    [TestCase(@"compile (C:\Users\Jo Smith\Model\Parts\Street.dss)")]
    [TestCase("cd parts\nredirect street.dss")]
    [TestCase("compile parts/empty.dss\nredirect street.dss")]
    [TestCase("redirect parts/empty.dss\nredirect parts/street.dss")]
    public void Files_are_found_as_on_Windows(string master)
    {
        scratch.Write("Parts/Empty.dss", "");
        scratch.Write("Parts/Street.dss", @"redirect ..\Inner\all.dss");
        var inner = scratch.Write("Inner/all.dss", Street);

        var model = DssReader.Read(scratch.Write("Master.dss", master), confineTo: scratch.Root);

        AssertIsStreet(model);
        Assert.That(model.Files[^1], Is.EqualTo(inner).IgnoreCase);
    }

    [TestCase("utf-8", false, "\n")]
    [TestCase("utf-8", true, "\r\n")]
    [TestCase("utf-16", true, "\r\n")]
    [TestCase("utf-16", false, "\n")]
    [TestCase("utf-16BE", true, "\r")]
    [TestCase("windows-1252", false, "\r\n")]
    public void Any_usual_encoding_and_line_end_is_read(string name, bool hasMark, string lineEnd)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        var text = $"{Street}new line.l2 bus1=a bus2=SØNDRE ! 20 °C\n".ReplaceLineEndings(lineEnd);
        File.WriteAllBytes(scratch.PathOf("m.dss"), [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);

        var model = DssReader.Read(scratch.PathOf("m.dss"));

        AssertIsStreet(model);
        Assert.That(model.Feeder.Buses[^1].Name, Is.EqualTo("søndre"));
    }

    [Test]
    public void Coordinates_and_the_peaks_of_actual_shapes_come_from_their_files()
    {
        scratch.Write("xy.csv", "bus,x,y\nS, 1.5, -2\nelsewhere 0 0\n");
        scratch.Write("shapes/day.csv", "hour,kw\n1,12\n2,30\n3,7\n");
        scratch.Write("shapes/all.dss", "new loadshape.day npts=3 mult=(file=day.csv col=2 header=yes) useactual=yes");
        var master =
            $"{Street}redirect shapes/all.dss\nedit load.home kw=1 daily=day\nbuscoords xy.csv\nsetbusxy a x=3 y=4\nbuscoords gone.csv";

        var model = DssReader.Read(scratch.Write("m.dss", master));

        AssertIsStreet(model);
        Assert.That(model.Feeder.Buses.Select(bus => bus.Position), Is.EqualTo(new[] { (1.5, -2.0), (3.0, 4.0) }));
        Assert.That(model.Warnings.Single().Message, Does.StartWith("\"gone.csv\" is missing"));
    }

    [Test]
    public void A_fault_is_placed_in_the_file_that_holds_it()
    {
        var loads = scratch.Write("loads.dss", "\nnew load.x kw=ten");
        var master = scratch.Write("m.dss", $"{Street}redirect loads.dss\nredirect laods.dss");

        Assert.That(Faults(() => DssReader.Read(master)).Select(fault => fault.ToString()), Is.EqualTo(new[]
        {
            $"{loads}:2: load.x: kw is \"ten\", but must be a number.",
            $"{master}:5: there is no file \"laods.dss\". Did you mean \"loads.dss\"?",
        }));
    }

    [Test]
    public void Reading_writes_nothing()
    {
        var master = scratch.Write("m.dss", $"{Street}solve\nexport voltages\nshow voltages\nsave circuit\ndump\nset recorder=yes log=yes");

        DssReader.Read(master);

        Assert.That(Directory.GetFileSystemEntries(scratch.Root), Is.EqualTo(new[] { master }));
    }

    [TestCase("redirect ../outside/part.dss")]
    [TestCase(@"redirect ..\OUTSIDE\PART.DSS")]
    [TestCase("redirect OUTSIDE/part.dss")]
    [TestCase("compile linked.dss")]
    [TestCase("redirect LINKED")]
    [TestCase("redirect door/part.dss")]
    [TestCase("redirect DOOR/part.dss")]
    [TestCase("redirect ../outside/absent.dss")]
    [TestCase("buscoords ../outside/part.dss")]
    [TestCase("new xycurve.c csvfile=../outside/part.dss")]
    [TestCase("new loadshape.s mult=(file=../outside/part.dss) useactual=y\nedit load.home daily=s")]
    public void A_confined_model_cannot_leave_its_folder(string line)
    {
        var outside = scratch.Write("outside/part.dss", "private");
        var master = scratch.Write(
            "case/m.dss", Street + line.Replace("redirect OUTSIDE/part.dss", $"redirect \"{outside}\"", StringComparison.Ordinal));
        File.CreateSymbolicLink(scratch.PathOf("case/linked.dss"), outside);
        Directory.CreateSymbolicLink(scratch.PathOf("case/door"), "../outside");

        var fault = Faults(() => DssReader.Read(master, scratch.PathOf("case"))).Single();

        Assert.That(fault.ToString(), Does.StartWith("m.dss:").And.Contain("outside the case's folder").And.Not.Contain("private"));
    }

    [Test]
    public void A_confined_model_cannot_change_to_a_folder_outside()
    {
        scratch.Write("outside/part.dss", Street);
        var master = scratch.Write("case/m.dss", "cd ../outside\nset datapath=../outside\nredirect part.dss");

        Assert.That(
            Faults(() => DssReader.Read(master, scratch.PathOf("case"))).Single().Message, Does.StartWith("there is no file \"part.dss\""));
    }

    [Test]
    public void An_include_loop_is_refused()
    {
        scratch.Write("b.dss", "\nredirect A.dss");

        Assert.That(Refusal(scratch.Write("a.dss", "redirect b.dss")), Does.Contain("b.dss:2: ").And.Contain("in a loop"));
    }

    [TestCase(40, 1, 0, "32 files included within each other")]
    [TestCase(20, 4, 0, "20,000 files read")]
    [TestCase(20, 4, 100_000, "4 MB in files that are read again")]
    public void Includes_cannot_expand_without_bound(int depth, int width, int padding, string limit)
    {
        for (var level = 0; level <= depth; level++)
        {
            scratch.Write($"{level}.dss", level == depth ? new string('!', padding) : string.Concat(
                Enumerable.Repeat($"redirect {level + 1}.dss\n", width)));
        }

        Assert.That(Refusal(scratch.PathOf("0.dss")), Does.Contain(limit));
    }

    [Test]
    public void A_file_past_the_limit_is_refused_unread()
    {
        using (var file = File.Create(scratch.PathOf("huge.dss")))
        {
            file.SetLength((128L << 20) + 1);
        }

        Assert.That(Refusal(scratch.PathOf("huge.dss")), Does.Contain("128 MB in one file"));
    }

    [Test]
    public void Too_many_buses_are_refused_at_the_line_that_passes_the_limit()
    {
        var lines = Enumerable.Range(0, 130_000).Select(i => $"new line.l{i} a{i} b{i}\n");

        Assert.That(Refusal(scratch.Write("m.dss", Supply + string.Concat(lines))), Does.Contain(":125001: ").And.Contain("250,000 buses"));
    }

    [Test]
    public void Batch_edits_cannot_expand_without_bound()
    {
        var objects = Enumerable.Range(0, 2000).Select(i => $"new monitor.m{i}\n");
        var edits = Enumerable.Repeat("disable monitor.*\n", 2000);

        Assert.That(Refusal(scratch.Write("m.dss", Supply + string.Concat(objects.Concat(edits)))), Does.Contain("visited by batch edits"));
    }

    private static string Refusal(string path) => Faults(() => DssReader.Read(path)).Single().ToString();
}
