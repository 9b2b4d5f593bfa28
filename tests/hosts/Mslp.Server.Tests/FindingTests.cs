using Mslp.Engine.Simulation;
using Mslp.Engine.Simulation.Records;
using Mslp.Networks;
using Mslp.Server.Storage;
using static Mslp.Server.Tests.Rig.Village;

namespace Mslp.Server.Tests;

/// <summary>The audit of the records, live.</summary>
internal sealed class FindingTests
{
    [Test]
    public async Task Homes_volts_in_posted_history_bring_the_batch_runs_findings_and_a_restart_repeats_no_audit()
    {
        var village = new Village(options => options with
        {
            Days = 1,
            HomeVolts = new HomeVoltsOptions(),
            Faults = [RecordFault.Bus, RecordFault.UnlistedLoad, RecordFault.MeterPhases],
        });
        var (start, whole) = (village.Files(2), village.Files(3));
        start["history.csv"] = village.History.Header;
        using var data = new ScratchFolder();
        await using (var first = await TestServer.Start(settings => settings with { Data = data.Root }))
        {
            await first.Add("a", SharedRig.Village.Files(1));
            await first.Add("f", start);
            await first.Report("f", village.History.Before(From), "history");
            await first.Settled("f", 2);
            await first.Settled("a", 1);
        }

        await using var second = await TestServer.Start(settings => settings with { Data = data.Root });
        await second.Report("f", village.Readings.At(StepAt(2)));

        var batch = BatchFiles(whole);
        Client.AssertSameVoltages(await second.Settled("f", 3), batch.Voltages);
        Assert.That(await second.Metric("mslp_audits_total"), Is.Zero);
        Assert.That(batch.Findings, Does.Contain("\nbus,load.").And.Contain("\nmeter-phases,"));
        Assert.That((await second.Get("/api/feeders/f/findings", "text/csv")).Body, Is.EqualTo(batch.Findings));
        Assert.That((string?)(await second.Get("/api/feeders?sort=findings")).Json["items"]![0]!["id"], Is.EqualTo("f"));
        Assert.That(await second.Metric("mslp_findings"), Is.GreaterThanOrEqualTo(2));
        Assert.That((await second.Get("/api/feeders/f/report")).Status, Is.EqualTo(HttpStatusCode.OK));
        Client.AssertSameVoltages(await second.Voltages("f"), Batch(await second.DownloadCase("f")));
    }

    [Test]
    public void A_stored_audit_comes_back_with_every_kind_of_change()
    {
        var load = new LoadElement("new", new Connection("7", [2, 0]), 1.5, 0.5) { Origin = ("network.dss", 3), Wiring = LoadWiring.Delta };
        var type = new CableType("al95", [new(0.32, 0.08)]) { RatedAmps = 200 };
        var finding = new Finding(FindingKind.Cable, "line.a", "x", "y", 0.9)
        {
            Changes =
            [
                new SetOpen("line.a", true) { Conductor = 2 }, new SetTap("transformer.t", 1, 1.025), new ScaleLine("line.a", 1.5),
                new MoveLoad("load.b", "8") { Neutral = 4 }, new RephaseLoad("load.b", 1, 3), new DropLoad("load.c"),
                new AddLoad(load), new RetypeLine("line.a", type),
            ],
            AddedPower = new TimeTable(From, Step, 1, 2, [0.1 + 0.2, double.NaN]),
        };

        var read = AuditJson.Read(AuditJson.Write(new AuditResult { Findings = [finding] })).Findings.Single();

        var kinds = typeof(NetworkChange).Assembly.GetExportedTypes().Where(kind => kind.IsSubclassOf(typeof(NetworkChange)));
        Assert.That(read.Changes.Select(change => change.GetType()), Is.EquivalentTo(kinds));
        Assert.That(read.Changes[..6], Is.EqualTo(finding.Changes[..6]));
        Assert.That(((AddLoad)read.Changes[6]).Load.At.Conductors, Is.EqualTo([2, 0]));
        Assert.That(((AddLoad)read.Changes[6]).Load with { At = load.At, Aliases = load.Aliases }, Is.EqualTo(load));
        Assert.That(((RetypeLine)read.Changes[7]).Type.OhmsPerKm, Is.EqualTo(type.OhmsPerKm));
        Assert.That(read.AddedPower!.Row(0).ToArray(), Is.EqualTo([0.1 + 0.2, double.NaN]));
    }
}
