using Mslp.Engine.Pipelines;
using Mslp.Engine.Placement;
using Mslp.Engine.Simulation;
using Mslp.Engine.Studies;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using Mslp.Estimation.Scoring;
using NodaTime;

namespace Mslp.Engine.Tests.Placement;

internal sealed class PlacementTests
{
    private readonly PluginCatalogue catalogue = PluginCatalogue.Load([]);
    private readonly Feeder village = DssReader.Parse(DemoCase.Network).Feeder;
    private readonly SimulationOptions options = new() { Seed = 1, PastDays = 7, Days = 1, Meters = 3 };

    [Test]
    public void Three_placed_meters_give_a_lower_true_error_than_nine_in_ten_random_choices()
    {
        var today = SimulatedCase.Of(village, options);
        var existing = today.Estimation.Metering.Meters.Length;
        int[] free = [.. village.Loads.Select(load => load.Bus).Distinct()
            .Except(today.Estimation.Metering.Meters.Select(meter => meter.Bus))];
        var everywhere = SimulatedCase.Of(village, options with { ExtraMeterBuses = [.. free.Select(bus => village.Buses[bus].Name)] });
        var meters = everywhere.Estimation.Metering.Meters;
        double TrueError(IEnumerable<int> buses)
        {
            var chosen = everywhere.Without(
                Enumerable.Range(existing, meters.Length - existing).Where(meter => !buses.Contains(meters[meter].Bus)));
            Assert.That(chosen.Estimation.Metering.Meters, Has.Length.EqualTo(existing + 3));
            var scorer = new Scorer(chosen);
            new CaseEstimator(chosen, Read("fast", "calibration=none", "screening=none"), 1, _ => { }).Steps(default).ToList()
                .ForEach(scorer.Add);
            return scorer.Truth!.Mae;
        }

        var placed = TrueError(MeterPlacement.Choose(today with { Truth = null }, Read("fast"), new PlacementRequest(3)).Buses);

        var random = new Random(1);
        var others = Enumerable.Range(0, 50).Select(_ => TrueError([.. free.OrderBy(_ => random.Next()).Take(3)])).ToList();
        TestContext.Out.WriteLine($"placed {placed:0.000} V; random {others.Min():0.000} to {others.Max():0.000} V, beaten {others.Count(other => other > placed)}");
        Assert.That(others.Count(other => other > placed), Is.GreaterThanOrEqualTo(45));
    }

    [Test]
    public void The_first_bus_is_the_best_of_all_when_each_is_tried()
    {
        var today = OneHour(options);
        var result = MeterPlacement.Choose(today, Read("fast"), new PlacementRequest(1));

        using var parts = Read("fast").Compose(_ => { });
        var samples = SampleSteps.Of(today, Read("fast"), parts, 24, default);
        var best = village.Loads.Select(load => load.Bus).Distinct().MinBy(bus =>
        {
            using var posterior =
                new PosteriorErrors(samples, parts, [new Meter("tried", bus) { VoltageErrorPercent = result.ErrorPercent }]);
            return posterior.Variances([]).Sum();
        });

        Assert.That(result.Buses.Single(), Is.EqualTo(best));
    }

    [Test]
    public void A_meter_at_the_only_load_leaves_what_two_independent_readings_would()
    {
        // No demand and no other meter: the source's level, known to 3% beforehand, is all that a reading of 1% can tell.
        var feeder = DssReader.Parse("""
            new circuit.one phases=1 basekv=0.23 bus1=a.1
            new line.l phases=1 bus1=a.1 bus2=b.1 r1=0.001 r0=0.001 x1=0 x0=0 length=1
            new load.home phases=1 bus1=b.1 kv=0.23 kw=1
            """).Feeder;
        var simulated = SimulatedCase.Of(feeder, options with { Meters = 1, EvaluationMeters = 0 });

        var errors = MeterPlacement.Choose(simulated.Without([0]), Read("fast"), new PlacementRequest(1) { ErrorPercent = 1 }).Errors;

        var combined = 1 / Math.Sqrt((1 / Math.Pow(errors[0].Volts, 2)) + (1 / Math.Pow(2.3, 2)));
        Assert.That(errors[1].Volts, Is.EqualTo(combined).Within(0.5).Percent);
    }

    [Test]
    public void A_pipeline_without_bands_places_meters_too_and_only_among_the_named_buses()
    {
        var result = MeterPlacement.Choose(
            OneHour(options with { Meters = 1 }), Read("paper"), new PlacementRequest(2) { Among = ["2", "24", "47"] });

        Assert.That(result.Buses.Select(bus => village.Buses[bus].Name), Is.EquivalentTo(new[] { "24", "47" }),
            "bus 2 is next to the head meter");
        Assert.That(result.Errors.Select(error => error.Volts), Is.Ordered.Descending);
    }

    [TestCase(1, "2x4", "--among names \"2x4\", which is not a bus of the network. Did you mean \"24\"?")]
    [TestCase(2, "24", "--add is 2, but the number of live buses that can take a meter and have none is 1.")]
    public void An_impossible_request_is_refused(int count, string among, string message) => Assert.That(
        () => MeterPlacement.Choose(OneHour(options with { Meters = 1 }), Read("fast"), new PlacementRequest(count) { Among = [among] }),
        Throws.TypeOf<BadInputException>().With.Message.EqualTo(message));

    private Case OneHour(SimulationOptions simulation) =>
        SimulatedCase.Of(village, simulation with { PastDays = 2 }) with
        {
            From = simulation.From + Duration.FromHours(18),
            To = simulation.From + Duration.FromMinutes(1110)
        };

    private Pipeline Read(string name, params string[] sets) => PipelineReader.Read(name, sets, catalogue);
}
