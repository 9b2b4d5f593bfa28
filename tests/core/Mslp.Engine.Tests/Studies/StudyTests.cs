using Mslp.Engine.Pipelines;
using Mslp.Engine.Runs;
using Mslp.Engine.Simulation;
using Mslp.Engine.Studies;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using Mslp.Estimation.Scoring;
using Mslp.Reporting;
using NodaTime;

namespace Mslp.Engine.Tests.Studies;

internal sealed class StudyTests
{
    private readonly PluginCatalogue catalogue = PluginCatalogue.Load([]);
    private Case village = null!;

    /// <summary>Four steps before a midnight and two after it.</summary>
    [OneTimeSetUp]
    public void Simulate()
    {
        var whole = SimulatedCase.Of(DssReader.Parse(DemoCase.Network).Feeder, new SimulationOptions { PastDays = 3, Meters = 4 });
        village = whole with { From = whole.From + Duration.FromHours(23), To = whole.From + Duration.FromHours(24.5) };
    }

    [Test]
    public void The_stages_study_scores_the_paper_and_the_single_stage_pipeline_day_by_day()
    {
        var result = Run(village, StudyPlan.OfStages(Read("paper"), sets => Read("paper", sets)));

        var secondDay = village with { From = village.From + Duration.FromHours(1) };
        Assert.That(result.Variants[0].Whole.Withheld, Is.EqualTo(Score(village, Read("paper")).Withheld));
        Assert.That(result.Variants[1].Days[1].Scores.Truth, Is.EqualTo(Score(secondDay, Read("single-stage")).Truth));
        Assert.That(result.Variants[1].Days.Select(day => (day.Date.Day, day.Scores.Steps, day.Scores.StagesPerStep)),
            Is.EqualTo(new[] { (17, 4, 1.0), (18, 2, 1.0) }));
    }

    [Test]
    public void The_inputs_study_runs_every_input_but_the_one_that_lacks_a_setting()
    {
        var result = Run(village, StudyPlan.OfInputs(Read("fast", "input.use=hourly-average", "input.weeks=1"), catalogue));

        Assert.That(result.Variants.Select(variant => variant.Name), Is.EquivalentTo(new[] { "hourly-average", "profile", "forecast" }));
        Assert.That(result.Variants.Select(variant => variant.Whole.Truth!.Mae), Is.Unique);
        Assert.That(result.Notes.Single(), Does.StartWith("The input \"file\" is skipped").And.Contain("--set input.use=file"));
    }

    [Test]
    public void Meters_go_in_the_given_order()
    {
        var meters = village.Estimation.Metering.Meters;

        var result = Run(village, StudyPlan.OfMeters(village, Read("fast"), [meters[2].Name, meters[0].Name], _ => { }, default));

        Assert.That(result.Variants.Select(variant => variant.Name), Is.EqualTo(new[] { "4 meters", "3 meters", "2 meters" }));
        Assert.That(result.Variants[2].Removed, Is.EqualTo(new[] { meters[2].Name, meters[0].Name }));
        Assert.That(result.Variants[1].Whole.Truth!.Mae, Is.EqualTo(Score(Silenced(2), Read("fast")).Truth!.Mae).Within(1e-3));
    }

    [Test]
    public void A_meter_that_never_reports_is_the_least_useful([Values(0, 3)] int silent)
    {
        var plan = StudyPlan.OfMeters(Silenced(silent), Read("fast"), [], _ => { }, default);

        Assert.That(plan.Variants[^1].Removed, Has.Length.EqualTo(3).And.Unique);
        Assert.That(plan.Variants[1].Removed.Single(), Is.EqualTo(silent));
    }

    [Test]
    public void With_nothing_to_score_against_each_meter_is_left_out_in_turn()
    {
        var bare = village.ScoredAt([], []) with { Truth = null };

        var result = Run(bare, StudyPlan.OfMeters(bare, Read("fast"), [], _ => { }, default));

        var alone = Enumerable.Range(0, 4).Select(meter => Score(bare.ScoredAt([meter], []), Read("fast")).Withheld!).ToList();
        Assert.That(result.LeavesOutMeters);
        Assert.That(result.Variants[0].Whole.Withheld!.Mae, Is.EqualTo(alone.Average(errors => errors.Mae)).Within(1e-9));
        Assert.That(result.Variants.Select(variant => variant.Whole.Withheld!.Count), Has.All.EqualTo(4 * 3 * 6),
            "the same values in every variant");
    }

    [Test]
    public void A_pipeline_of_one_stage_has_nothing_to_be_compared_with() => Assert.That(
        () => StudyPlan.OfStages(Read("single-stage"), sets => Read("single-stage", sets)),
        Throws.TypeOf<BadInputException>().With.Message.Contains("stages.max 1"));

    private static StudyResult Run(Case source, StudyPlan plan) => new StudyRun(source, plan).Run(new RunOptions());

    private static Scorer Score(Case source, Pipeline pipeline)
    {
        var scorer = new Scorer(source);
        new CaseEstimator(source, pipeline, 1, _ => { }).Steps(default).ToList().ForEach(scorer.Add);
        return scorer;
    }

    private Case Silenced(int meter)
    {
        var (metering, readings) = village.Estimation;
        var values = Enumerable.Range(0, readings.Rows)
            .SelectMany(row => metering.Channels.Select((channel, column) => channel.Meter == meter ? double.NaN : readings[row, column]));
        return village with
        {
            Estimation = new(
            metering, new TimeTable(readings.Start, readings.Step, readings.Rows, readings.Columns, [.. values]))
        };
    }

    private Pipeline Read(string name, params IEnumerable<string> sets) => PipelineReader.Read(name, sets, catalogue);
}
