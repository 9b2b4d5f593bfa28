using Mslp.Estimation;
using NodaTime;

namespace Mslp.Engine.Tests.Runs;

/// <summary>An hour on each side of a midnight, so that two days are fitted.</summary>
[TestFixtureSource(typeof(ShippedRuns), nameof(ShippedRuns.WithoutOpenDss))]
internal sealed class OneAnswerTests(string name)
{
    private const double Millivolt = 0.001;

    private static readonly Instant Midnight = ShippedRuns.Village.From + Duration.FromDays(1);
    private static readonly Case Night =
        ShippedRuns.Village with { From = Midnight - Duration.FromHours(1), To = Midnight + Duration.FromHours(1) };

    private Pipeline pipeline = null!;
    private List<StepEstimate> usual = [];

    [OneTimeSetUp]
    public void EstimateOnce()
    {
        pipeline = ShippedRuns.Pipeline(name);
        usual = ShippedRuns.Steps(Night, pipeline);
    }

    [Test]
    public void The_evaluation_meters_and_the_truth_do_not_reach_an_estimate()
    {
        var spoilt = Night with
        {
            Evaluation = Night.Evaluation with { Readings = Night.Evaluation.Readings.Changed((_, _, volts) => volts - 9) },
            Truth = Night.Truth! with { Volts = Night.Truth.Volts.Changed((_, _, volts) => volts + 9) },
        };

        Assert.That(Moves(spoilt), Has.Exactly(8).LessThan(Millivolt));
    }

    [TestCase(2)]
    [TestCase(5)]
    public void Data_from_after_a_steps_end_does_not_reach_it(int steps)
    {
        var end = Night.From + (Night.Step * steps);
        TimeTable Spoil(TimeTable table) =>
            table.Changed((row, column, value) => table.TimeOf(row + 1) > end ? value + 0.4 + (0.3 * (column % 2)) : value);

        var moves = Moves(Night with
        {
            History = new(Spoil(Night.History.Kw), Spoil(Night.History.Kvar)),
            Estimation = Night.Estimation with { Readings = Spoil(Night.Estimation.Readings) },
        });

        using var all = Assert.EnterMultipleScope();
        Assert.That(moves[..steps], Has.All.LessThan(Millivolt));
        Assert.That(moves[steps], Is.GreaterThan(10 * Millivolt), "the next step does see the change");
    }

    [Test]
    public void The_number_of_workers_does_not_matter() => Assert.That(Moves(Night, jobs: 3), Has.Exactly(8).LessThan(Millivolt));

    [Test]
    public void The_first_step_of_the_run_does_not_matter() =>
        Assert.That(Moves(Night with { From = Midnight + Night.Step }), Has.Exactly(3).LessThan(Millivolt));

    [Test]
    public void Half_of_the_meters_with_none_at_the_head_still_give_an_estimate()
    {
        var meters = Night.Estimation.Metering.Meters;
        var fewer = Night.Keeping(meter => meters.IndexOf(meter) % 2 == 1);

        // With no readings at all the error is over 1.5 V.
        Assert.That(ShippedRuns.Score(fewer, name).Truth!.Mae, Is.LessThan(1.5));
    }

    [Test]
    public void Any_reading_may_be_missing_at_any_step()
    {
        var (random, readings) = (new Random(3), Night.Estimation.Readings);
        var silent = readings.RowOf(Midnight);
        var gaps = readings.Changed((row, _, value) => row == silent || random.Next(3) == 0 ? double.NaN : value);

        var steps = ShippedRuns.Steps(Night with { Estimation = Night.Estimation with { Readings = gaps } }, pipeline);

        using var all = Assert.EnterMultipleScope();
        Assert.That(steps.Where(step => step.Status == StepStatus.PriorOnly).Select(step => step.Time), Is.EqualTo([Midnight]));
        Assert.That(steps.Select(step => step.Volts.Count(double.IsFinite)), Has.All.EqualTo(153));
    }

    /// <summary>For each step, the most that a voltage differs from the usual run's.</summary>
    private double[] Moves(Case input, int jobs = 1) =>
    [
        .. ShippedRuns.Steps(input, pipeline, jobs)
            .Select(step =>
                step.Volts.Zip(usual.Single(same => same.Time == step.Time).Volts, (now, before) => Math.Abs(now - before)).Max()),
    ];
}
