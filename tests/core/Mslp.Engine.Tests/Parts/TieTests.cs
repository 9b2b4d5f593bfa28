using Mslp.Engine.Simulation;
using Mslp.Engine.Simulation.Events;
using Mslp.Engine.Tests.Runs;
using Mslp.Estimation;
using Mslp.Estimation.Scoring;
using NodaTime;

namespace Mslp.Engine.Tests.Parts;

/// <summary>At 18:00 the open point moves from the first tie into the second substation's street, whose end the first then feeds.</summary>
internal sealed class TieTests
{
    private static readonly Instant Moved = Towns.Options.From + Duration.FromHours(18);
    private static readonly Pipeline Fast = ShippedRuns.Pipeline("fast", "audit.use=none");

    [Test]
    public void A_tie_that_is_told_closed_joins_its_parts_from_that_step_on()
    {
        var told = Simulate(3, isTold: true).During(17.5, 19);
        var blind = ShippedRuns.Pipeline("fast", "audit.use=none", "topology.use=none");

        var steps = ShippedRuns.Steps(told, blind, jobs: 2);

        var before = ShippedRuns.Steps(told.During(17.5, 18) with { Switching = [] }, blind);
        Assert.That(steps.Take(2).Select(step => step.Volts), Is.EqualTo(before.Select(step => step.Volts)), "a later row changes nothing");
        Assert.That(steps[^1].Events.Select(one => one.Element), Is.EquivalentTo(["line.tie1", "line.s2a3"]));
        Assert.That(Error(told, steps[2..]), Is.LessThan(0.5));
        Assert.That(Error(told, ShippedRuns.Steps(told.During(18, 19) with { Switching = [] }, blind)),
            Is.GreaterThan(Error(told, steps[2..])));
    }

    [TestCase(2, TestName = "An_untold_tie_is_found_among_few_parts")]
    [TestCase(6, TestName = "An_untold_tie_is_found_among_many_parts_once_one_is_in_doubt")]
    public void An_untold_tie_is_found(int substations)
    {
        var untold = Simulate(substations, isTold: false);

        var (before, after) = (ShippedRuns.Steps(untold.During(17.75, 18), Fast), ShippedRuns.Steps(untold.During(20, 21), Fast));

        Assert.That(before[0].Events, Is.Empty);
        Assert.That(after.Select(step => step.Events.Count(one => one is { Element: "line.tie1", State: "closed" })), Has.All.EqualTo(1));
        Assert.That(Error(untold, after), Is.LessThan(0.5));
        Assert.That(ShippedRuns.Steps(untold.During(20.5, 21), Fast, jobs: 2)[1].Volts, Is.EqualTo(after[3].Volts).Within(0.001));
    }

    private static Case Simulate(int substations, bool isTold) => SimulatedCase.Of(
        (Towns.Tied with { Substations = substations }).Feeder("edit vsource.source pu=1.04"),
        Towns.Options with
        {
            Meters = (2 * substations) + 1,
            Events = [new(EventKind.OpenPointMoved) { Element = "line.s2a3", Start = Moved }],
            EventsAreTold = isTold,
        });

    private static double Error(Case town, List<StepEstimate> steps)
    {
        var scorer = new Scorer(town);
        steps.ForEach(scorer.Add);
        return scorer.Truth!.Mae;
    }
}
