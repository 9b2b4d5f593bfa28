using Mslp.Engine.Tests.Runs;
using Mslp.Estimation;
using Mslp.Estimation.Parts;
using Mslp.Grid;
using Mslp.Grid.Solving;
using Mslp.Networks;

namespace Mslp.Engine.Tests.Parts;

internal sealed class PartsEstimatorTests
{
    private const double Millivolt = 0.001;

    private static readonly Case Town = Towns.Evening;
    private static readonly Pipeline Fast = ShippedRuns.Pipeline("fast");
    private static readonly List<StepEstimate> Usual = ShippedRuns.Steps(Town, Fast);

    [Test]
    public void A_town_is_estimated_within_its_bands()
    {
        var truth = ShippedRuns.Score(Town.During(0, 24), "fast").Truth!;

        Assert.That(truth.Mae, Is.LessThan(0.5));
        Assert.That(truth.Coverage, Is.GreaterThan(0.85));
    }

    [Test]
    public void The_merged_state_gives_the_merged_volts_on_the_merged_network()
    {
        var step = Usual[1];
        using var flow = new PreparedNetwork(step.Feeder, []).CreatePowerFlow();
        var volts = flow.Solve(new(step.State)).Volts.ToArray();
        var meters = new Grid.Measuring.MeterModel(step.Feeder, Town.Estimation.Metering);
        var channels = new double[step.Estimated.Length];
        meters.Evaluate(volts, step.State, channels);

        Assert.That(step.Feeder.Branches.Select(branch => branch.LengthFactor), Has.Some.Not.EqualTo(1), "lengths are calibrated");
        Assert.That(volts.Zip(step.NodeVolts, (own, merged) => (own - merged).Magnitude), Has.All.LessThan(Millivolt));
        Assert.That(step.Volts, Is.EqualTo(volts.Select(phasor => phasor.Magnitude)).Within(Millivolt));
        Assert.That(step.Estimated, Is.EqualTo(channels).Within(Millivolt));
    }

    [Test]
    public void Neither_the_workers_nor_the_first_step_nor_reused_memory_matter()
    {
        var later = new CaseEstimator(Town.During(18.25, 19), Fast, 3, _ => { }).PassingSteps(CancellationToken.None);

        Assert.That(later.SelectMany(step => step.Volts).ToList(),
            Is.EqualTo(Usual.Skip(1).SelectMany(step => step.Volts)).Within(Millivolt));
    }

    [Test]
    public void A_step_with_only_its_latest_readings_is_that_of_a_batch()
    {
        var (time, readings) = (Usual[2].Time, Town.Estimation.Readings);
        using var parts = Fast.Compose(_ => { });
        var fitted = FittedParts.Fit(Town, time.InUtc().Date, parts);
        var latest =
            Town with { Estimation = Town.Estimation with { Readings = readings.Between(time - StepEstimator.Window, time + Town.Step) } };
        using var live = new PartsEstimator(latest, fitted, parts, Fast.Stages);

        Assert.That(live.Estimate([time]).Single().Volts, Is.EqualTo(Usual[2].Volts).Within(Millivolt));
    }

    [Test]
    public void A_part_without_meters_rests_on_its_forecast_and_leaves_the_others_as_they_are()
    {
        var feeder = Town.Feeder;

        var step = ShippedRuns.Steps(Town.Keeping(meter => !meter.Name.StartsWith("ms2", StringComparison.Ordinal)), Fast)[0];

        Assert.That((step.Status, step.Note), Is.EqualTo((StepStatus.Converged, "transformer.t2: no meter gave a usable reading")));
        Assert.That(step.Volts.At(feeder, "s2"), Has.All.InRange(215, 245));
        Assert.That(step.SpreadVolts.At(feeder, "s2"), Has.All.GreaterThan(3));
        Assert.That(step.Volts.At(feeder, "s3"), Is.EqualTo(Usual[0].Volts.At(feeder, "s3")));
    }

    [Test]
    public void A_part_that_cannot_be_solved_is_unknown_and_fails_no_other()
    {
        var (feeder, warnings) = (Town.Feeder, new List<string>());
        var kw = Town.History.Kw.Changed((_, load, usual) => feeder.Loads[load].Name == "s2a5" ? 1e5 : usual);

        var step = new CaseEstimator(Town with { History = Town.History with { Kw = kw } }, Fast, 1, warnings.Add).Steps(default).First();

        Assert.That(step.Unknown.Select(at => feeder.Buses[at / 3].Name), Has.Exactly(36).Items.And.All.Match("^(s|mv)2"));
        Assert.That(step.Volts.At(feeder, "s2"), Has.All.NaN);
        Assert.That(step.Volts.At(feeder, "s3"), Is.EqualTo(Usual[0].Volts.At(feeder, "s3")));
        Assert.That(warnings, Has.Some.StartsWith("transformer.t2 has no estimate"));
    }

    [Test]
    public void A_rejected_channel_keeps_its_index_in_the_whole_case()
    {
        var (metering, readings) = Town.Estimation;
        var dead = metering.Channels.Index().First(channel => metering.Meters[channel.Item.Meter].Name == "ms3").Index;
        var spoilt = readings.Changed((row, column, value) => column == dead && readings.TimeOf(row) >= Town.From ? 2300 : value);

        var step = ShippedRuns.Steps(Town with { Estimation = new(metering, spoilt) }, Fast)[0];

        Assert.That(step.Rejections.Select(rejection => rejection.Channel), Is.EqualTo([dead]));
    }

    [Test]
    public void Corrections_of_the_parts_are_those_of_the_whole()
    {
        var (whole, partition) = (Town.Feeder, new Partition(Town.Feeder));
        NetworkChange[][] changes =
        [
            [new AddLoad(new LoadElement("new", new Connection("s1a2", [2, 0]), 1, 0)), new ScaleLine("line.s1b1", 2)],
            [new SetOpen("line.s2b3", true), new MoveLoad("load.s2a1", "s2a4")],
            [new DropLoad("load.s3a1"), new SetTap("transformer.t3", 1, 1.025)],
        ];
        var expected = whole.With(changes.SelectMany(own => own));

        var merged = new MergedFeeder(whole,
            [.. changes.Select((own, index) => (partition.Cut([index]), partition.Cut([index]).Feeder.With(own)))]);

        Assert.That(merged.Feeder.LoadPhases, Is.EqualTo(expected.LoadPhases));
        Assert.That(merged.Feeder.Nodes, Is.EqualTo(expected.Nodes));
        Assert.That(merged.Feeder.Script, Is.EqualTo(expected.Script));
        Assert.That(merged.States.SelectMany(own => own), Is.EquivalentTo(Enumerable.Range(0, expected.State.Count)));
    }
}
