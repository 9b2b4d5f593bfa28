using Mslp.Cases;
using Mslp.Tests.Events;
using static Mslp.Plugins.Tests.Topology.Runs;

namespace Mslp.Plugins.Tests.Topology;

/// <summary>Cases whose truth OpenDSS solved.</summary>
internal sealed class SharedSituationTests
{
    [TestCase("control", 0.13, null)]
    [TestCase("sag", 0.13, null)]
    [TestCase("blackout", 0.15, GridEventKind.Outage)]
    [TestCase("blown-fuse", 0.2, GridEventKind.Outage)]
    [TestCase("branch-out", 0.2, GridEventKind.Outage)]
    [TestCase("broken-neutral", 0.3, GridEventKind.Neutral)]
    [TestCase("open-point-moved", 0.22, GridEventKind.Switch)]
    [TestCase("live-though-written-dead", 0.15, GridEventKind.Switch)]
    [TestCase("regulator", 0.3, GridEventKind.Tap)]
    [TestCase("new-solar-plant", 0.2, null)]
    [TestCase("currents-with-export", 0.14, null)]
    [TestCase("meters-silent", 0.42, null)]
    public void A_situation_keeps_its_limits(string name, double meanError, GridEventKind? kind)
    {
        var run = Fast(CaseReader.Read(Checkout.Shared($"situations/{name}")));

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.Kinds, Is.EqualTo(kind is null ? [] : new[] { kind }));
        Assert.That(run.Unknown, Is.AtMost(0.05));
        Assert.That(run.ConfidentlyWrong, Is.AtMost(0.002));
        Assert.That(run.MeanError, Is.AtMost(meanError));
        Assert.That(run.InBand, Is.AtLeast(0.9));
        Assert.That(run.Rejected, Is.AtMost(0.02));
    }

    [Test]
    public void Both_moves_in_the_switched_village_are_named_untold()
    {
        var run = Fast(CaseReader.Read(Checkout.Shared("cases/switched-village")));

        using var all = Assert.EnterMultipleScope();
        Assert.That(run.Events.Select(each => $"{each.Element} {each.State}").Distinct(),
            Is.EquivalentTo(["line.s40_50 closed", "line.s45_46 open", "line.s21_35 closed", "line.s31_32 open"]));
        Assert.That(run.MeanError, Is.AtMost(0.3));
        Assert.That(run.InBand, Is.AtLeast(0.9));
    }
}
