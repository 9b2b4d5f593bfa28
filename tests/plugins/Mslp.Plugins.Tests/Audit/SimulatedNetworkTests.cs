using Mslp.Cases.Networks;
using Mslp.Engine.Pipelines;
using Mslp.Engine.Simulation;
using Mslp.Engine.Simulation.Records;
using Mslp.Estimation.Auditing;
using Mslp.Estimation.Catalogue;
using Mslp.Networks;

namespace Mslp.Plugins.Tests.Audit;

/// <summary>The audit on what <c>mslp simulate</c> makes of networks that are no plain street.</summary>
internal sealed class SimulatedNetworkTests
{
    private const string PlantBesideHomes = """
        set defaultbasefrequency=50
        new circuit.town bus1=grid basekv=20 mvasc3=200 mvasc1=200
        new linecode.mv nphases=3 r1=0.2 x1=0.12 r0=0.8 x0=0.5 c1=0 c0=0 units=km
        new linecode.lv nphases=3 r1=0.45 x1=0.08 r0=1.8 x0=0.32 c1=0 c0=0 units=km
        new line.m1 bus1=grid bus2=works linecode=mv length=3 units=km
        new line.m2 bus1=works bus2=farm linecode=mv length=4 units=km
        new load.works bus1=works kv=20 kw=4000 pf=0.95
        new generator.wind bus1=farm kv=20 kw=3000 pf=1
        new transformer.t1 buses=[works lv] conns=[delta wye] kvs=[20 0.4] kvas=[160 160] xhl=4 %rs=[0.5 0.5]
        new line.l1 bus1=lv bus2=a linecode=lv length=120 units=m
        new line.l2 bus1=a bus2=b linecode=lv length=120 units=m
        new line.l3 bus1=b bus2=c linecode=lv length=120 units=m
        new line.l4 bus1=a bus2=d linecode=lv length=150 units=m
        new load.a bus1=a kv=0.4 kw=2 pf=0.95
        new load.b bus1=b kv=0.4 kw=2 pf=0.95
        new load.c bus1=c kv=0.4 kw=2 pf=0.95
        new load.d bus1=d kv=0.4 kw=2 pf=0.95
        """;

    [Test]
    public void The_errors_of_large_loads_are_no_missing_homes([Values(4, 6, 10)] int seed)
    {
        var feeder = NetworkReaders.BuiltIn.Parse(PlantBesideHomes, "network.dss").Feeder;

        Assert.That(Applied(new(feeder, new() { Seed = seed, PastDays = 14, Days = 1 })).Select(finding => finding.Evidence), Is.Empty);
    }

    [Test]
    public void A_scale_a_quarter_off_is_found_behind_three_phase_homes()
    {
        var network = Checkout.PathOf("core/Mslp.Engine/Simulation/village.dss");
        var simulated = new SimulatedFeeder(
            NetworkReaders.BuiltIn.Read(network, null).Feeder,
            new() { Seed = 24, PastDays = 14, Days = 1, Faults = [RecordFault.MeterScale] });

        var scale = Applied(simulated).Single(finding => finding.Kind == FindingKind.MeterScale);

        using var all = Assert.EnterMultipleScope();
        Assert.That(simulated.Records.Faults.Single(), Has.Property("Element").EqualTo(scale.Element).And.Property("Real").EqualTo("1.25"));
        Assert.That(scale.Meter!.FlowFactor, Is.EqualTo(0.8).Within(0.02));
    }

    [Test]
    public void A_missing_load_in_a_grid_without_earth_is_added_between_phases()
    {
        var feeder = NetworkReaders.BuiltIn.Parse("""
            new circuit.c bus1=mv basekv=11
            new transformer.t buses=[mv n0] conns=[wye delta] kvs=[11 0.23] kva=250 xhl=4

            """ + string.Concat(Enumerable.Range(1, 6).Select(bus => $"""
            new line.l{bus} bus1=n{bus - 1} bus2=n{bus} r1=0.2 x1=0.08 r0=0.8 x0=0.3 length=0.04
            new load.c{bus} bus1=n{bus} conn=delta kv=0.23 kw=8

            """)), "network.dss").Feeder;

        var added = Applied(new(feeder, new() { PastDays = 14, Days = 1, Faults = [RecordFault.MissingLoad] }))
            .SelectMany(finding => finding.Changes).OfType<AddLoad>().ToList();

        Assert.That(added.Select(change => change.Load.Wiring), Is.Not.Empty.And.All.EqualTo(LoadWiring.Delta));
    }

    private static Finding[] Applied(SimulatedFeeder simulated)
    {
        using var parts = PipelineReader.Read("fast", [], PluginCatalogue.Load([])).Compose(Assert.Fail);
        return [.. CaseAudit.Run(SimulatedCase.Of(simulated), simulated.Options.FirstDay, parts).Findings.Where(each => each.IsApplied)];
    }
}
