using Mslp.Estimation;
using NodaTime;

namespace Mslp.Engine.Tests.Runs;

/// <summary>Steps write over each other's memory, which must never show in a result.</summary>
internal sealed class ReusedMemoryTests
{
    private static readonly Instant Midnight = ShippedRuns.Village.From + Duration.FromDays(1);
    private static readonly Case Night =
        ShippedRuns.Village with { From = Midnight - Duration.FromHours(2), To = Midnight + Duration.FromHours(2) };

    [Test]
    public void Passing_steps_are_the_same_as_kept_ones([Values(1, 2)] int jobs)
    {
        var pipeline = ShippedRuns.Pipeline("fast");

        var passing = new CaseEstimator(Night, pipeline, jobs, _ => { }).PassingSteps(CancellationToken.None).Select(Numbers).ToList();

        Assert.That(passing, Has.Count.EqualTo(16).And.EqualTo(ShippedRuns.Steps(Night, pipeline).Select(Numbers)));
    }

    [Test]
    public void Linearising_in_one_step_leaves_the_hours_prior_as_it_was([Values(0, 2)] int recentSteps)
    {
        var pipeline = ShippedRuns.Pipeline("fast", "stages.linearise=each-stage", $"stages.recent-steps={recentSteps}");
        var hour = Night with { From = Night.To - Duration.FromHours(1) };

        var afterThree = ShippedRuns.Steps(hour, pipeline)[^1];
        var alone = ShippedRuns.Steps(hour with { From = hour.To - hour.Step }, pipeline)[0];

        Assert.That(Numbers(afterThree), Is.EqualTo(Numbers(alone)));
    }

    private static double[] Numbers(StepEstimate step) =>
    [
        .. step.Volts, .. step.SpreadVolts, .. step.State, .. step.Estimated, .. step.Withheld, .. step.WithheldFromPrior,
        .. step.NodeVolts.SelectMany(volts => new[] { volts.Real, volts.Imaginary }),
    ];
}
