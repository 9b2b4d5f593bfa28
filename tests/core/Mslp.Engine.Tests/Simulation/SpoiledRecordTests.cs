using System.Globalization;
using Mslp.Cases;
using Mslp.Engine.Simulation;
using Mslp.Engine.Simulation.Records;
using Mslp.Estimation;
using Mslp.Networks;

namespace Mslp.Engine.Tests.Simulation;

internal sealed class SpoiledRecordTests
{
    private static readonly SimulationOptions WithVolts = RingStreet.OneDay with { HomeVolts = new() };

    private readonly Case right = SimulatedCase.Of(RingStreet.Feeder(), WithVolts);

    [TestCase(1)]
    [TestCase(2)]
    [TestCase(3)]
    public void The_answer_file_says_what_the_written_network_has_wrong_and_the_grid_is_unchanged(int seed)
    {
        using var folder = new ScratchFolder();
        var options = WithVolts with { Seed = seed, Faults = [.. Enum.GetValues<RecordFault>().Except([RecordFault.UnknownPhases])] };
        CaseSimulator.Write(folder.Write("net.dss", RingStreet.Script()), folder.PathOf("case"), options);

        var read = CaseReader.Read(folder.PathOf("case"));
        var faults = File.ReadLines(folder.PathOf("case/faults.csv")).Skip(1).Select(line => line.Split(',')).ToList();

        using var all = Assert.EnterMultipleScope();
        Assert.That(faults.Select(row => row[0]).Distinct(), Is.EquivalentTo(KindNames.All<FindingKind>()));
        foreach (var row in faults.Where(row => row[1].Split('.')[0] is not ("meter" or "bus")))
        {
            Assert.That((Record(read.Feeder, row), Record(right.Feeder, row)), Is.EqualTo((row[2], row[3])), row[1]);
        }

        Assert.That(read.Feeder.Loads, Has.Length.EqualTo(18 - 2 + 1));
        Assert.That(read.History.Customers.Count(customer => customer.Load is null), Is.EqualTo(1));
        Assert.That(
            read.Truth!.Volts.Values(), Is.EqualTo(SimulatedCase.Of(right.Feeder, WithVolts with { Seed = seed }).Truth!.Volts.Values()));
        Assert.That(read.Estimation.Readings.Values(), Is.EqualTo(SimulatedCase.Of(right.Feeder, options).Estimation.Readings.Values()));
    }

    [Test]
    public void With_phases_unknown_every_home_is_written_on_phase_one()
    {
        var (input, faults) = Spoil(RecordFault.UnknownPhases);

        Assert.That(input.Feeder.Loads.Select(load => load.Element!.At.Conductors[0]), Is.All.EqualTo(1));
        Assert.That(faults, Has.Length.EqualTo(12));
    }

    [Test]
    public void A_rotated_meter_gives_as_v1_the_phase_that_the_answer_names_first()
    {
        var (input, faults) = Spoil(RecordFault.MeterPhases);
        var meter = faults[0].Element["meter.".Length..];

        Assert.That(
            input.Read(meter, Quantity.Volts, 9),
                Is.EqualTo(faults[0].Real.Select(phase => right.Read(meter, Quantity.Volts, 9)[phase - '1'])));
    }

    [Test]
    public void A_late_meter_stamps_a_reading_after_its_time()
    {
        var (input, faults) = Spoil(RecordFault.MeterClock);
        var (meter, steps) = (faults[0].Element["meter.".Length..], int.Parse(faults[0].Real, CultureInfo.InvariantCulture) / 15);

        Assert.That(input.Read(meter, Quantity.Volts, 9 + steps), Is.EqualTo(right.Read(meter, Quantity.Volts, 9)));
    }

    [Test]
    public void A_scaled_meter_has_the_factor_on_its_powers_only()
    {
        var (input, faults) = Spoil(RecordFault.MeterScale);
        var (meter, factor) = (faults[0].Element["meter.".Length..], double.Parse(faults[0].Real, CultureInfo.InvariantCulture));

        Assert.That(
            input.Read(meter, Quantity.Kw, 9), Is.EqualTo(right.Read(meter, Quantity.Kw, 9).Select(kw => factor * kw)).Within(1e-3));
        Assert.That(input.Read(meter, Quantity.Volts, 9), Is.EqualTo(right.Read(meter, Quantity.Volts, 9)));
    }

    [Test]
    public void A_home_logs_the_hours_mean_of_its_own_phase_at_the_meters_resolution()
    {
        var input = SimulatedCase.Of(
            right.Feeder, WithVolts with { HomeVolts = new() { ResolutionVolts = 1, GainErrorPercent = 0, ShareWithout = 0.5 } });

        Assert.That(input.History.Customers, Has.Length.InRange(4, 14));
        foreach (var home in input.History.Customers)
        {
            var mean = Enumerable.Range(72, 4).Average(step => input.TrueVolts(home.Name[..2], step)[home.Name[^1] - '1']);
            Assert.That(home.Volts[18, 0], Is.EqualTo(Math.Round(mean)), home.Name);
        }
    }

    [Test]
    public void More_faults_than_the_network_has_room_for_are_refused() => Assert.That(
        () => Spoil(RecordFault.Tap, RecordFault.Tap), Throws.TypeOf<BadInputException>().With.Message.Contains("room for 1, but 2"));

    [Test]
    public void Each_substation_of_a_town_gets_a_meter_with_powers()
    {
        var town = DssReader.Parse("new circuit.town basekv=10 bus1=mv\n" + string.Concat(Enumerable.Range(0, 3).Select(n =>
            $"new transformer.t{n} buses=[mv h{n}] conns=[delta wye] kvs=[10 0.4] kvas=[400 400]\n"
            + string.Concat(Enumerable.Range(0, 4).Select(at =>
                $"new line.l{n}{at} bus1=h{n} bus2=e{n}{at} length=0.1\nnew load.c{n}{at} bus1=e{n}{at} kv=0.4 kw=1\n"))))).Feeder;

        var meters = new MeterLayout(town, new() { Meters = 3 }).Estimation.Meters;

        Assert.That(meters.Where(meter => meter.Flow is not null).Select(meter => meter.Name), Is.EqualTo(new[] { "mh0", "mh1", "mh2" }));
        Assert.That(meters, Has.Length.EqualTo(5));
    }

    /// <summary>What a network says of the element in a row of the answer file.</summary>
    private static string Record(Feeder feeder, string[] row) => feeder.Description!.Find(row[1]) switch
    {
        LoadElement load => row[0] == "phase" ? $"{load.At.Conductors[0]}" : load.At.Bus,
        Line line => row[0] == "cable" ? line.Type.Name : line.From.Open.IsEmpty ? "closed" : "open",
        Transformer transformer => transformer.Windings[1].Tap.ToString(CultureInfo.InvariantCulture),
        _ => "",
    };

    private static (Case Input, ImmutableArray<WrongRecord> Faults) Spoil(params RecordFault[] faults)
    {
        var simulated = new SimulatedFeeder(RingStreet.Feeder(), WithVolts with { Faults = [.. faults] });
        return (SimulatedCase.Of(simulated), simulated.Records.Faults);
    }
}
