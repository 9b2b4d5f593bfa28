using Mslp.Cases.Networks;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using Mslp.Results;
using static Mslp.Formats.Tests.Dss.Models;

namespace Mslp.Formats.Tests.Networks;

/// <summary>The expected volts are those of pandapower and power-grid-model.</summary>
internal sealed class JsonNetworkVoltsTests
{
    // OpenDSS's own iteration does not converge on these.
    private static readonly string[] BeyondOpenDss = ["pandapower/balanced-7", "pgm/compact-3"];

    public static IEnumerable<string> Own =>
        from format in (string[])["pandapower", "pgm"]
        from folder in Directory.GetDirectories(Checkout.PathOf($"tests/validation/{format}")).Order()
        select $"{format}/{Path.GetFileName(folder)}";

    private static IEnumerable<string> OnOpenDss => Own.Except(BeyondOpenDss);

    [TestCaseSource(nameof(Own))]
    [SetCulture("da-DK")]
    public void A_network_gives_its_own_programs_volts_directly_and_once_converted(string name) =>
        AssertBothWays(Checkout.PathOf($"tests/validation/{name}"), share: 1e-5);

    [TestCase("pandapower/cigre-lv", 1e-5)]
    [TestCase("pandapower/kerber-2.14", 1e-5)]
    [TestCase("pandapower/dickert-2.2", 1e-5)]
    [TestCase("pandapower/rural-1.6", 1e-5)]
    [TestCase("pandapower/schutterwald", 1e-5)]
    [TestCase("pandapower/oberrhein-2.0", 1e-5)]
    [TestCase("pandapower/multivoltage-1.2", 1e-5)]
    [TestCase("pandapower/european-lv", 1e-5)]
    [TestCase("pandapower/validation-3ph", 1e-5)]
    [TestCase("pgm/gaia", 1e-4)]
    [TestCase("pgm/distribution", 1e-4)]
    [TestCase("pgm/vision-validation", 1e-4)]
    public void A_public_network_gives_its_own_programs_volts_directly_and_once_converted(string name, double share) =>
        AssertBothWays(Checkout.Shared($"networks/{name}"), share);

    [TestCaseSource(nameof(OnOpenDss))]
    public void OpenDSS_solves_the_converted_network_to_the_same_volts(string name)
    {
        if (string.IsNullOrEmpty(Environment.GetEnvironmentVariable("DSS_CAPI_LIBRARY")))
        {
            Assert.Ignore("OpenDSS is not part of the project; set DSS_CAPI_LIBRARY to the DSS C-API library.");
        }

        var folder = Checkout.PathOf($"tests/validation/{name}");
        var feeder = NetworkReaders.BuiltIn.Read(folder).AsWritten;
        using var openDss = JsonModels.Plugin(Contract.Of<IPowerFlow>(), "opendss");

        AssertWithin(ExpectedVolts.Of(feeder, ((IPowerFlow)openDss.Plugin).SolveAsWritten(feeder)), folder, 1e-5);
    }

    private static void AssertBothWays(string folder, double share)
    {
        var model = NetworkReaders.BuiltIn.Read(folder);

        AssertWithin(Solve(model), folder, share);
        AssertWithin(Solve(NetworkScript.Of(model.Feeder)), folder, share);
    }

    /// <summary>A bus that the answer lacks must be dead, unless it is one of MSLP's own, whose names are not numbers.</summary>
    private static void AssertWithin(Dictionary<string, Complex> actual, string folder, double share)
    {
        var expected = ExpectedVolts.Read(Path.Combine(folder, "expected.csv"));
        var wrong =
            from node in expected.Keys.Union(actual.Keys.Where(node => !node.Contains('_', StringComparison.Ordinal)))
            let right = expected.GetValueOrDefault(node)
            where !((actual.GetValueOrDefault(node) - right).Magnitude <= share * right.Magnitude)
            select $"{node}: {actual.GetValueOrDefault(node)} for {right}";
        Assert.That(expected, Is.Not.Empty);
        Assert.That(wrong, Is.Empty);
    }
}
