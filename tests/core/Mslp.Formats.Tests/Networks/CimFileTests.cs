using System.IO.Compression;
using System.Text.RegularExpressions;
using Mslp.Cases.Networks;
using Mslp.Formats.Tests.Dss;
using Mslp.Results;
using static Mslp.Formats.Tests.Networks.CimModels;

namespace Mslp.Formats.Tests.Networks;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal sealed partial class CimFileTests : IDisposable
{
    private static readonly string Export = Checkout.PathOf("tests/validation/cim/street.xml");
    private static readonly string Kiosk = Checkout.PathOf("tests/validation/cim/kiosk.xml");

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Test]
    [SetCulture("tr-TR")]
    public void An_export_of_OpenDSS_gives_the_volts_of_its_original() =>
        ExpectedVolts.AssertSame(Volts(NetworkReaders.BuiltIn.Read(Export)), ExpectedVolts.Read(Path.ChangeExtension(Export, "csv")), 0.1);

    [Test]
    public void An_exported_regulator_keeps_its_settings()
    {
        static double[] Values(string path) => NetworkReaders.BuiltIn.Read(path).Feeder.Description!.TapControls is [var control]
            ? [control.Winding, control.TargetVolts, control.BandVolts, control.CompensationOhms.Real, control.CompensationOhms.Imaginary]
                : [];

        Assert.That(Values(Export), Is.Not.Empty.And.EqualTo(Values(Path.ChangeExtension(Export, "dss"))).Within(1e-9));
    }

    [TestCase("cigre-mv-neplan")]
    [TestCase("enwl-2-4")]
    [TestCase("ieee-4bus-dy")]
    [TestCase("village")]
    public void Public_models_give_their_answers_as_they_are_and_converted(string name)
    {
        var folder = Checkout.Shared($"networks/cim/{name}");

        // The village's transformer leads, which its export does not say.
        var model = name == "village"
            ? Read(Path.Combine(folder, "network.xml"), "ExportLeads", "true") : NetworkReaders.BuiltIn.Read(folder);
        var expected = ExpectedVolts.Read(Path.Combine(folder, "expected.csv"))
            .ToDictionary(node => node.Key.ToLowerInvariant(), node => node.Value);

        ExpectedVolts.AssertSame(Volts(model), expected);
    }

    [Test]
    public void A_utilitys_model_is_solved_and_told_what_it_lacks()
    {
        var model = NetworkReaders.BuiltIn.Read(Checkout.Shared("networks/cim/digin10"));
        var volts = Models.Solve(model);

        Assert.That(model.Feeder.Buses.Select(bus => volts[$"{bus.Name}.1"].Magnitude / bus.NominalVolts), Is.All.InRange(0.99, 1.07));
        Assert.That(Models.Solve(NetworkScript.Of(model.Feeder)).Values.Min(v => v.Magnitude),
            Is.EqualTo(volts.Values.Min(v => v.Magnitude)).Within(0.01));
        Assert.That(model.Said(), Does.Contain("milliohms").And.Contain("no earth").And.Contain("star point").And.Contain("placeholder"));
    }

    [Test]
    public void Profiles_are_joined_from_a_folder_or_a_zip_however_they_spell_an_id()
    {
        const string Id = "0F8FAD5B-D9CB-469F-A165-70867728950E";
        scratch.Write("model/b_EQ.xml", Xml(Infeed + $"ACLineSegment l1 @s @a r=0.1 x=0\nConformLoad _{Id} @a")
            .Replace($"about=\"#_{Id}\"", $"ID=\"_{Id}\""));
        scratch.Write("model/a_SSH.xml", Xml("EnergyConsumer x p=0.03 q=0").Replace("#x", $"urn:uuid:{Id.ToLowerInvariant()}"));
        scratch.Write("model/manifest.xml", "<files/>");
        ZipFile.CreateFromDirectory(scratch.PathOf("model"), scratch.PathOf("model.zip"));

        Models.AssertIsStreet(NetworkReaders.BuiltIn.Read(scratch.PathOf("model")));
        Models.AssertIsStreet(NetworkReaders.BuiltIn.Read(scratch.PathOf("model.zip")));
    }

    [Test]
    public void Nodes_keep_their_names_whatever_their_order_and_repeated_ones_get_their_ids()
    {
        string[] lines =
        [
            "ACLineSegment l2 @a @b r=1 x=0", "ACLineSegment l3 @a @c r=1 x=0",
            "TopologicalNode a name=Box mRID=77", "TopologicalNode b name=BOX", "TopologicalNode s name=Kiosk",
        ];
        foreach (var order in new[] { lines, [.. lines.Reverse()] })
        {
            var feeder = Parse(Street + string.Join('\n', order)).Feeder;

            Assert.That(feeder.Buses.Select(bus => bus.Name), Is.EquivalentTo(["kiosk", "box_a", "box_b", "c"]));
            Assert.That(feeder.Bus("box_a").Aliases, Is.EquivalentTo(["77", "a", "box"]));
        }
    }

    [Test]
    public void A_node_breaker_model_has_a_bus_for_each_connectivity_node()
    {
        var model = NetworkReaders.BuiltIn.Read(Kiosk);

        Assert.That(model.Feeder.Buses.Select(bus => bus.Name), Is.EquivalentTo(["20 kv", "busbar", "way 1", "cabinet"]));
        Assert.That(model.Feeder.Bus("busbar").Aliases, Does.Contain("kiosk lv"));
        Assert.That(Models.Solve(model)["20 kv.1"].Magnitude, Is.EqualTo(20.4e3 / Math.Sqrt(3)).Within(1e-3));
    }

    [TestCase("VsConverter v @a", "the class \"VsConverter\" is not supported")]
    [TestCase("GroundDisconnector v @a @b open=false", "joins phases to earth")]
    [TestCase("EquivalentBranch v @a @b r=1 x=1 r21=2 x21=1", "r21 and x21")]
    [TestCase("PhaseTapChangerNonLinear v step=1", "a tap changer must be one of")]
    [TestCase("EnergyConsumer v @a p=1,5", "its p is \"1,5\", which is not a number")]
    [TestCase("EnergyConsumer v @a p=NaN", "not a number")]
    [TestCase("EnergyConsumer v @a p=1 LoadResponse=#gone", "its LoadResponse is \"gone\", which no file defines")]
    [TestCase("EnergyConsumer home p=0.04", "\"0.04\" here and \"0.03\" at model.xml:4")]
    [TestCase("Breaker v @a @b open=maybe", "neither true nor false")]
    [TestCase("ACLineSegment v @a @b length=1", "it has no r")]
    [TestCase("ACLineSegment v @a r=1 x=1", "1 terminal(s), and needs 2")]
    [TestCase("PowerTransformer v @a @b", "0 winding(s)")]
    [TestCase("DifferenceModel v", "DifferenceModel")]
    public void A_fault_has_its_file_its_line_and_its_cause(string line, string cause)
    {
        var fault = Models.Faults(() => Parse(Street + line)).Single();

        Assert.That((fault.File, fault.Line), Is.EqualTo(("model.xml", 5)));
        Assert.That(fault.Message, Does.Contain(cause));
    }

    [Test]
    public void A_file_that_is_cut_or_part_of_a_model_is_refused()
    {
        static string Refusal(string text) => Models.Faults(() => NetworkReaders.BuiltIn.Parse(text, "model.xml"))[0].ToString();

        Assert.That(Refusal(Xml(Street)[..^30]), Does.StartWith("model.xml:5: the XML is damaged or cut short"));
        Assert.That(Refusal(Xml("EnergyConsumer home p=1")), Does.Contain("EQ file"));
        Assert.That(Refusal(Xml(Street, withNodes: false)), Does.Contain("which no file defines"));
        Assert.That(Refusal(Xml(Street.Replace(Infeed, ""))), Does.Contain("nothing holds its voltage"));
    }

    [Test]
    public void An_empty_profile_among_sound_ones_is_not_passed_over()
    {
        scratch.Write("EQ.xml", Xml(Street));
        var empty = scratch.Write("SSH.xml", "");

        Assert.That(Models.Faults(() => NetworkReaders.BuiltIn.Read(scratch.Root)).Single().File, Is.EqualTo(empty));
    }

    [Test]
    public void Entities_are_not_resolved()
    {
        var other = new Uri(scratch.Write("other.txt", "0.1"));
        var path =
            scratch.Write("model.xml", $"<!DOCTYPE rdf:RDF [<!ENTITY r SYSTEM \"{other}\">]>" + Xml(Street.Replace("r=0.1", "r=&r;")));

        Assert.That(Models.Faults(() => NetworkReaders.BuiltIn.Read(path)).Single().Message, Does.Contain("DOCTYPE"));
    }

    [Test]
    public void Equivalents_at_a_boundary_count_only_while_its_other_side_is_absent()
    {
        scratch.Write("model/north.xml", Xml(
            Infeed + "ACLineSegment l1 @s @a r=0.05 x=0\nEquivalentInjection south @a p=0.06 q=0\nTopologicalNode a boundaryPoint=true"));
        var alone = Models.Solve(NetworkReaders.BuiltIn.Read(scratch.PathOf("model")));
        scratch.Write("model/south.xml", Xml("ACLineSegment l2 @a @b r=0.05 x=0\nEnergyConsumer home @b p=0.03 q=0"));

        AssertNear(alone["a.1"], Models.Behind(0.05, 20e3));
        AssertNear(Models.Solve(NetworkReaders.BuiltIn.Read(scratch.PathOf("model")))["b.1"], Models.Behind(0.1, 10e3));
    }

    [TestCase("street.xml", 120)]
    [TestCase("kiosk.xml", 400)]
    public void A_mutated_file_is_read_or_refused_but_never_crashes(string name, int count)
    {
        string[] odd = ["", "0", "-1", "3", "1e-300", "9e14", "x", "true", "false"];
        var (lines, random, refused) = (File.ReadAllLines(Checkout.PathOf($"tests/validation/cim/{name}")), new Random(16), 0);
        var targets = lines.Select(line => Target().Match(line).Value).Where(target => target.Length > 0).ToArray();
        for (var run = 0; run < count; run++)
        {
            var mutated = lines.ToArray();
            for (var edit = random.Next(1, 4); edit > 0; edit--)
            {
                var at = random.Next(mutated.Length);
                mutated[at] = random.Next(12) switch
                {
                    0 => mutated[at][..random.Next(mutated[at].Length + 1)],
                    _ when mutated[at].StartsWith("</", StringComparison.Ordinal) => mutated[at],
                    < 4 when mutated[at].StartsWith(' ') => "",
                    _ => Target().Replace(Value().Replace(mutated[at], odd[random.Next(odd.Length)]), targets[random.Next(targets.Length)]),
                };
            }

            try
            {
                NetworkReaders.BuiltIn.Parse(string.Join('\n', mutated), name);
            }
            catch (BadInputException bad)
            {
                refused++;
                Assert.That(bad.Faults.Select(fault => fault.File), Is.All.EqualTo(name));
            }
        }

        Assert.That(refused, Is.InRange(count / 10, count * 9 / 10));
    }

    [GeneratedRegex("(?<=(resource|about)=\")[^\"]+")]
    private static partial Regex Target();

    [GeneratedRegex("(?<=>)[^<]+(?=</)")]
    private static partial Regex Value();
}
