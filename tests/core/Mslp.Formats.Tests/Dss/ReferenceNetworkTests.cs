using Mslp.Results;

namespace Mslp.Formats.Tests.Dss;

internal sealed class ReferenceNetworkTests
{
    // The tables have six decimals, which is about a hundredth of the promised bound.
    private const double Share = 0.02;

    [TestCaseSource(typeof(ExpectedVolts), nameof(ExpectedVolts.Models))]
    public void Each_kind_of_element_gives_the_volts_of_OpenDSS(string model) =>
        ExpectedVolts.AssertSame(Models.Solve(DssReader.Read(ExpectedVolts.ModelPath(model))), ExpectedVolts.OfModel(model), Share);

    [TestCaseSource(typeof(ExpectedVolts), nameof(ExpectedVolts.Models))]
    [SetCulture("tr-TR")]
    public void The_script_alone_builds_the_same_network_under_any_locale(string model)
    {
        var script = DssReader.Parse(File.ReadAllText(ExpectedVolts.ModelPath(model)).ToUpperInvariant()).Feeder.Script;

        ExpectedVolts.AssertSame(Models.Solve(string.Join('\n', script)), ExpectedVolts.OfModel(model), Share);
    }

    [Test]
    public void Public_models_give_the_volts_of_OpenDSS_as_they_are_and_converted()
    {
        var folders = Directory.GetDirectories(Checkout.Shared("feeders"));

        Assert.That(folders, Is.Not.Empty);
        foreach (var folder in folders)
        {
            TestContext.Out.WriteLine(Path.GetFileName(folder));
            var (model, expected) = (DssReader.Read(folder), ExpectedVolts.Read(Path.Combine(folder, "expected.csv")));
            ExpectedVolts.AssertSame(Models.Solve(model), expected);
            ExpectedVolts.AssertSame(Models.Solve(NetworkScript.Of(model.Feeder)), expected);
        }
    }
}
