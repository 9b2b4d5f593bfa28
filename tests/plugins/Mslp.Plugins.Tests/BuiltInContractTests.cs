using System.Globalization;
using Mslp.Engine.Pipelines;
using Mslp.Estimation.Catalogue;
using Mslp.Testing;
using NodaTime;

namespace Mslp.Plugins.Tests;

internal sealed class BuiltInContractTests
{
    private static readonly PluginCatalogue Catalogue = PluginCatalogue.Load([]);

    private static IEnumerable<string[]> Plugins =>
        Catalogue.All().Where(plugin => plugin.Contract != Contract.Reader).Select(plugin => new[] { plugin.Contract.Key, plugin.Name });

    [TestCaseSource(nameof(Plugins))]
    public void Every_built_in_plugin_keeps_its_contract(string section, string name)
    {
        if (name == "opendss" && Environment.GetEnvironmentVariable("DSS_CAPI_LIBRARY") is null)
        {
            Assert.Ignore("OpenDSS is not part of the project; set DSS_CAPI_LIBRARY to its library.");
        }

        using var scratch = new ScratchFolder();
        string[] settings = name == "file" ? [$"input.path={scratch.Write("forecast.csv", ForecastForTheSampleDays())}"] : [];
        using var parts = PipelineReader.Read("paper", [$"{section}.use={name}", .. settings], Catalogue).Compose(_ => { });

        Action verify = section switch
        {
            "input" => () => ContractTest.Verify(parts.Input.Plugin),
            "phases" => () => ContractTest.Verify(parts.Phases.Plugin),
            "power-flow" => () => ContractTest.Verify(parts.PowerFlow.Plugin),
            "sensitivity" => () => ContractTest.Verify(parts.Sensitivity.Plugin),
            "correction" => () => ContractTest.Verify(parts.Correction.Plugin),
            "solver" => () => ContractTest.Verify(parts.Solver.Plugin),
            "calibration" => () => ContractTest.Verify(parts.Calibration.Plugin),
            "screening" => () => ContractTest.Verify(parts.Screening.Plugin),
            "audit" => () => ContractTest.Verify(parts.Audit.Plugin),
            "topology" => () => ContractTest.Verify(parts.Topology.Plugin),
            _ => () => Assert.Fail($"There is no contract test for {section}."),
        };
        Assert.That(verify, Throws.Nothing);
    }

    private static string ForecastForTheSampleDays() => "time,load,p_kw,q_kvar\n" + string.Concat(
        from hour in Enumerable.Range(0, 7 * 24)
        from load in Samples.Feeder().Loads
        select string.Create(CultureInfo.InvariantCulture,
            $"{Instant.FromUtc(2025, 10, 21, 0, 0) + Duration.FromHours(hour)},{load.Name},{load.Kw},{load.Kvar}\n"));
}
