using Mslp.Cases;
using Mslp.Estimation;

namespace Mslp.Plugins.Tests.Screening;

internal sealed class SharedCaseScreeningTests
{
    [TestCase("village")]
    [TestCase("european-lv")]
    [TestCase("four-wire-solar")]
    public void Under_one_reading_in_a_thousand_of_a_clean_case_is_rejected(string name)
    {
        var source = Read(name);

        Assert.That(new ScreenedRun(source).Rejected(source.Channels("*")), Is.LessThan(0.001));
    }

    [Test]
    public void The_stuck_channels_of_the_campus_are_rejected_and_the_others_kept()
    {
        var campus = Read("campus");
        int[] stuck = [.. campus.Channels("ss12"), .. campus.Channels("ss19", "v12")];
        var run = new ScreenedRun(campus, warn: warning => Assert.That(warning, Does.Contain("transformers' taps")));

        using var all = Assert.EnterMultipleScope();
        Assert.That(stuck.Select(channel => run.Rejected([channel])), Has.Exactly(4).GreaterThanOrEqualTo(0.8));
        Assert.That(run.Rejected(campus.Channels("*").Except(stuck)), Is.LessThan(0.01));
    }

    [TestCase("m9", "swap", "v1 v3", 0)]
    [TestCase("m50", "swap", "v1 v2", Spoiling.BeforeAllData)]
    [TestCase("m35", "0.98", "v", Spoiling.BeforeAllData)]
    [TestCase("m40", "spikes", "v2", -500)]
    [TestCase("m16", "0.5", "p q", -500)]
    [TestCase("m1", "0.5", "p2", Spoiling.BeforeAllData)]
    [TestCase("m1", "stuck", "", 70)]
    public void A_fault_on_the_village_costs_no_more_than_the_meter(string meter, string fault, string columns, int from)
    {
        var village = Read("village");
        var run = new ScreenedRun(village.With(fault, village.Channels(meter, columns), from));

        Assert.That(run.MeanError, Is.LessThan(1.15 * new ScreenedRun(village.Without(village.Channels(meter))).MeanError));
    }

    private static Case Read(string name) => CaseReader.Read(Checkout.Shared($"cases/{name}"));
}
