using System.Globalization;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using Mslp.Networks;
using Mslp.Testing;

namespace Mslp.Plugins.Tests;

internal sealed class ReaderContractTests
{
    private static readonly PluginCatalogue Catalogue = PluginCatalogue.Load([]);

    /// <summary>A small network in each built-in format, under <c>tests/validation</c>.</summary>
    private static readonly ImmutableDictionary<string, string> SampleOf = ImmutableDictionary.CreateRange<string, string>(
    [
        new("cim", "cim/kiosk.xml"),
        new("dss", "networks/lines.dss"),
        new("pandapower", "pandapower/balanced-1/network.json"),
        new("pgm", "pgm/compact-1/input.json"),
    ]);

    private static IEnumerable<string> Readers => Catalogue.Readers().Select(reader => reader.Name);

    [TestCaseSource(nameof(Readers))]
    public void Every_built_in_reader_keeps_its_contract(string name)
    {
        var info = Catalogue.Find(Contract.Reader, name)!;
        var settings = info.SettingsType is null ? null : Activator.CreateInstance(info.SettingsType);
        using var reader = PluginInstance.Alone(new ChosenPlugin(info, settings), new PluginContext());

        var sample = Checkout.PathOf($"tests/validation/{SampleOf[name]}");
        Assert.That(() => ContractTest.Verify((INetworkReader)reader.Plugin, sample), Throws.Nothing);
    }

    [TestCase(true, "empty.txt, which is no network, it took it for one of its own")]
    [TestCase(false, "damaged at byte")]
    public void A_reader_that_claims_other_files_or_crashes_on_a_damaged_one_is_caught(bool claimsAll, string violation)
    {
        using var scratch = new ScratchFolder();
        var sample = scratch.Write("supply.kv", "0.4");

        Assert.That(
            () => ContractTest.Verify(new Careless(claimsAll), sample),
                Throws.TypeOf<ContractViolationException>().With.Message.Contains(violation));
    }

    private sealed class Careless(bool claimsAll) : INetworkReader
    {
        public bool Recognises(NetworkFiles files) => claimsAll || files.Path.EndsWith(".kv", StringComparison.Ordinal);

        public NetworkReading Read(NetworkFiles files) => new(new NetworkDescription(
            "", 50,
                [new VoltageSource("source", new("a", [1]), double.Parse(File.ReadAllText(files.Path), CultureInfo.InvariantCulture))]));
    }
}
