using Mslp.Cases;
using Mslp.Engine.Simulation;
using Mslp.Engine.Tests.Runs;
using Mslp.Estimation;

namespace Mslp.Engine.Tests.Simulation;

internal sealed class SimulationTests
{
    private const string Circuit = "new circuit.c basekv=0.4 bus1=a\n";
    private const string Lines = """
        new line.ab bus1=a bus2=b r1=0.3 x1=0.1 r0=0.9 x0=0.3 length=0.2
        new line.bc bus1=b bus2=c r1=0.3 x1=0.1 r0=0.9 x0=0.3 length=0.2

        """;

    private static readonly SimulationOptions OneDay = new() { PastDays = 1, Days = 1 };

    [TestCase("new load.x bus1=b.2 phases=1 kv=0.23 kw=1\nnew load.y bus1=c kv=0.4 kw=4")]
    [TestCase("new load.x bus1=b kv=0.4 kw=5 conn=delta\nnew load.y bus1=c kv=0.4 kw=4 conn=delta")]
    [TestCase("new load.x bus1=b kv=0.4 kw=9\nnew generator.x bus1=c kv=0.4 kw=4\nnew load.dead bus1=nowhere kv=0.4 kw=1")]
    public void The_files_hold_the_same_case_as_the_simulation_in_memory(string loads)
    {
        using var folder = new ScratchFolder();
        CaseSimulator.Write(folder.Write("net.dss", Circuit + Lines + loads), folder.PathOf("case"), OneDay);

        var read = CaseReader.Read(folder.PathOf("case"));
        var direct = SimulatedCase.Of(read.Feeder, OneDay);

        using var all = Assert.EnterMultipleScope();
        Assert.That(read.Estimation.Metering.Meters, Is.EqualTo(direct.Estimation.Metering.Meters));
        Assert.That(Values(read.Estimation.Readings), Is.EqualTo(Values(direct.Estimation.Readings)).Within(1e-9));
        Assert.That(Values(read.Truth!.Volts), Is.EqualTo(Values(direct.Truth!.Volts)).Within(1e-9));
        Assert.That(Values(read.History.Kw), Is.EqualTo(Values(direct.History.Kw)).Within(1e-9));
        Assert.That(ShippedRuns.Score(read, "paper").Truth!.Mae, Is.LessThan(2));
    }

    [Test]
    public void The_seed_decides_the_demand_and_the_meters_do_not()
    {
        double[] Truth(SimulationOptions options) => Values(SimulatedCase.Of(ShippedRuns.VillageFeeder, options).Truth!.Volts);
        var usual = Truth(OneDay);

        using var all = Assert.EnterMultipleScope();
        Assert.That(Truth(OneDay with { Meters = 2, ExtraMeterBuses = ["12"] }), Is.EqualTo(usual).Within(0.0011));
        Assert.That(Truth(OneDay with { Seed = 2 }).Zip(usual, (one, other) => Math.Abs(one - other)).Average(), Is.GreaterThan(0.5));
    }

    [Test]
    public void The_head_meter_reads_the_history_and_a_few_per_cent_of_losses()
    {
        var (metering, readings) = ShippedRuns.Village.Estimation;
        var atHead = metering.Channels.Index().Where(channel => channel.Item is { Meter: 0, Quantity: Quantity.Kw });

        var kwh = atHead.Sum(channel => Enumerable.Range(0, readings.Rows).Sum(row => readings[row, channel.Index])) / 4;

        Assert.That(kwh / Values(ShippedRuns.Village.History.Kw).Sum(), Is.InRange(1.002, 1.06));
    }

    [TestCase(0, 0, 0.006)]
    [TestCase(1, 0.1, 0.4)]
    public void Meters_differ_from_the_truth_by_their_stated_error(double scale, double least, double most)
    {
        var input = SimulatedCase.Of(
            ShippedRuns.VillageFeeder, OneDay with { PastDays = 0, EvaluationMeters = 20, MeterErrorScale = scale });
        var (metering, readings) = input.Evaluation;

        var errors = metering.Channels.SelectMany((channel, index) => Enumerable.Range(0, readings.Rows).Select(row =>
            readings[row, index] - input.Truth!.Volts[row,
                (3 * input.Truth.Buses.IndexOf(metering.Meters[channel.Meter].Bus)) + channel.Phase - 1]));

        Assert.That(Math.Sqrt(errors.Average(error => error * error)), Is.InRange(least, most));
    }

    [TestCase(0, false)]
    [TestCase(1, true)]
    public void Only_solar_panels_send_power_back(double share, bool exports)
    {
        var input = SimulatedCase.Of(ShippedRuns.VillageFeeder, OneDay with { SolarShare = share, FirstDay = new(2025, 6, 20) });

        Assert.That(Values(input.History.Kw).Any(kw => kw < 0), Is.EqualTo(exports));
    }

    [Test]
    public void Demand_is_scaled_to_what_the_feeder_can_carry()
    {
        var feeder = DssReader.Parse(Circuit + Lines + "new load.town bus1=c kv=0.4 kw=5000").Feeder;

        Assert.That(Values(SimulatedCase.Of(feeder, OneDay).Truth!.Volts).Min(), Is.InRange(0.88 * 231, 0.97 * 231));
    }

    [TestCase(false)]
    [TestCase(true)]
    public void The_case_still_reads_when_the_networks_own_files_are_gone(bool isAbsolute)
    {
        using var folder = new ScratchFolder();
        var lines = folder.Write("model/common/lines.dss", Lines);
        var include = isAbsolute ? lines : "../common/lines.dss";
        var master = folder.Write("model/main/master.dss", $"{Circuit}redirect \"{include}\"\nnew load.x bus1=c kv=0.4 kw=3");

        CaseSimulator.Write(master, folder.PathOf("case"), OneDay);
        Directory.Delete(folder.PathOf("model"), recursive: true);

        Assert.That(CaseReader.Read(folder.PathOf("case")).Feeder.Branches, Has.Length.EqualTo(2));
    }

    [Test]
    public void A_simulation_replaces_its_own_files_but_none_that_the_user_has_changed()
    {
        using var folder = new ScratchFolder();
        DemoCase.Write(folder.Root, OneDay);
        DemoCase.Write(folder.Root, OneDay with { Seed = 2 });
        folder.Write("meters.csv", "mine");

        using var all = Assert.EnterMultipleScope();
        Assert.That(() => DemoCase.Write(folder.Root, OneDay), Throws.TypeOf<BadInputException>().With.Message.Contains("meters.csv"));
        Assert.That(File.ReadAllText(folder.PathOf("meters.csv")), Is.EqualTo("mine"));
        Assert.That(File.ReadAllText(folder.PathOf("case.yaml")), Does.Contain("Seed 2"));
    }

    private static double[] Values(TimeTable table) =>
        [.. Enumerable.Range(0, table.Rows).SelectMany(row => table.Row(row).ToArray()).Where(double.IsFinite)];
}
