using Mslp.Cases;
using Mslp.Engine.Auditing;
using Mslp.Engine.Simulation;
using Mslp.Engine.Simulation.Events;
using Mslp.Engine.Tests.Simulation;
using Mslp.Estimation;
using Mslp.Estimation.Auditing;
using Mslp.Grid;
using Mslp.Networks;
using Mslp.Results;
using NodaTime;

namespace Mslp.Engine.Tests.Auditing;

internal sealed class CorrectedCaseTests
{
    private const string OneHome = "new circuit.c basekv=0.4 bus1=a\nnew line.l bus1=a bus2=b\nnew load.x bus1=b kv=0.4 kw=3";

    private static readonly SimulationOptions Options = RingStreet.OneDay with { PastDays = 1, HomeVolts = new() };

    [Test]
    public void The_folder_reads_back_as_the_case_with_its_findings_applied()
    {
        var input = SimulatedCase.Of(RingStreet.Feeder(), Options with { Events = [new(EventKind.PhaseLost)], EventsAreTold = true });
        var (metering, readings) = input.Estimation;
        Meter precise = metering.Meters[0] with { Name = "yes: \"a\", #1", VoltageErrorPercent = 0.05, ReactiveErrorPercent = 4 };
        input = input with
        {
            Zone = DateTimeZoneProviders.Tzdb["Europe/Copenhagen"],
            Estimation = new(metering with { Meters = metering.Meters.SetItem(0, precise) }, readings),
        };
        Finding Applied(NetworkChange change) => new(FindingKind.Bus, change.Element, "", "", 1) { IsApplied = true, Changes = [change] };
        var corrected = AuditedCase.Of(input, new()
        {
            Findings =
            [
                Applied(new RephaseLoad("load.a1p1", 1, 3)),
                Applied(new DropLoad("load.b3p3")),
                Applied(new AddLoad(new("found", new("b2", [2, 0]), 1, 0))) with { AddedPower = input.History.Customers[4].Power },
            ],
        }).Case;

        var read = WrittenAndRead(corrected);

        using var all = Assert.EnterMultipleScope();
        Assert.That(read.Feeder.Loads.Select(load => load.Name), Has.Member("found").And.No.Member("b3p3"));
        Assert.That(read.Feeder.Loads[0].Element!.At.Conductors[0], Is.EqualTo(3));
        Assert.That(read.History.Of(17), Is.EqualTo(input.History.Of(4)));
        Assert.That(read.History.Customers[0].Volts.Values(), Is.EqualTo(input.History.Customers[0].Volts.Values()).Within(1e-4));
        Assert.That(read.Estimation.Metering.Meters, Is.EqualTo(input.Estimation.Metering.Meters));
        Assert.That(read.Estimation.Readings.Values(), Is.EqualTo(readings.Values()).Within(1e-9));
        Assert.That(read.Evaluation.Readings.Values(), Is.EqualTo(input.Evaluation.Readings.Values()).Within(1e-9));
        Assert.That(read.Truth!.Volts.Values(), Is.EqualTo(input.Truth!.Volts.Values()).Within(1e-9));
        Assert.That(read.Switching, Is.EqualTo(input.Switching).And.Not.Empty);
        Assert.That((read.Zone, read.From, read.To), Is.EqualTo((input.Zone, input.From, input.To)));
    }

    [Test]
    public void Names_that_a_script_must_spell_otherwise_still_match_its_tables()
    {
        var plain = DssReader.Parse(OneHome).Feeder.Description!;
        var (line, load) = ((Line)plain.Find("line.l")!, (LoadElement)plain.Find("load.x")!);
        var odd = plain with
        {
            Elements =
            [
                plain.Elements[0],
                line with { To = line.To with { Bus = "0.4 kv, end" } },
                load with { Name = "@home", At = load.At with { Bus = "0.4 kv, end" } },
            ],
        };
        var input = SimulatedCase.Of(odd.ToFeeder(), Options);

        var read = WrittenAndRead(input);

        Assert.That(read.History.Kw.Values(), Is.EqualTo(input.History.Kw.Values()).Within(1e-9));
        Assert.That(read.Evaluation.Metering.Meters, Is.EqualTo(input.Evaluation.Metering.Meters).And.Not.Empty);
    }

    [Test]
    public void A_load_that_is_written_uneven_stays_one_load()
    {
        var plain = DssReader.Parse(OneHome).Feeder;
        var load = plain.Loads[0].Element!;
        var uneven =
            plain.Description! with { Elements = plain.Description.Elements.Replace(load, load with { ImbalanceKva = [1, -1, 0] }) };

        Assert.That(WrittenAndRead(SimulatedCase.Of(uneven.ToFeeder(), Options)).Feeder.Loads, Has.Length.EqualTo(1));
    }

    private static Case WrittenAndRead(Case input)
    {
        using var scratch = new ScratchFolder();
        using (var folder = new ResultFolder(scratch.Root))
        {
            new CorrectedCase(folder, "corrected", input).Write(default);
            folder.Commit();
        }

        return CaseReader.Read(scratch.PathOf("corrected"));
    }
}
