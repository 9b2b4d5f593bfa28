using CsCheck;
using NodaTime;
using static Mslp.Plugins.Tests.Paper.PaperParts;

namespace Mslp.Plugins.Tests.Paper;

internal sealed class ImpedanceClustersTests
{
    private const double Third = 1.0 / 3;

    private static readonly Feeder OneLoad = Feeder(Line("head", "a") + Load("a", "a"));

    [Test]
    public void A_meter_gives_its_shares_by_hour_of_the_day()
    {
        var splits = Split(OneLoad, [OneLoad.MeterAt("head", "head_a")], time => time.Hour == 7 ? [5, 3, 2] : [1, 1, 2]);

        using var all = Assert.EnterMultipleScope();
        Assert.That(splits.Steps[28].Shares, Is.EqualTo(new[] { 0.5, 0.3, 0.2 }).Within(1e-12));
        Assert.That(splits.Steps[32].Shares, Is.EqualTo(new[] { 0.25, 0.25, 0.5 }).Within(1e-12));
    }

    [Test]
    public void A_load_takes_the_shares_of_the_electrically_nearest_meter_less_what_lower_meters_read()
    {
        // b is three lines from the lower meter and two from the head, but nearer to the lower one in ohms.
        var feeder = Feeder(
            Line("head", "a", 50) + Line("a", "b", 300) + Line("b", "x", 10) + Line("x", "y", 10) + Line("y", "c", 10) + Line("c", "d")
            + Load("a", "a") + Load("b", "b") + Load("d", "d"));

        var shares = Split(feeder, [feeder.MeterAt("head", "head_a"), feeder.MeterAt("c", "c_d")], _ => [7, 4, 9, 1, 2, 7]).Steps[0].Shares;

        Assert.That(shares, Is.EqualTo(new[] { 0.6, 0.2, 0.2, 0.1, 0.2, 0.7, 0.1, 0.2, 0.7 }).Within(1e-12));
    }

    [Test]
    public void Of_two_meters_on_one_busbar_a_load_follows_the_one_that_supplies_it()
    {
        var feeder = Feeder(Line("head", "a") + Line("head", "b") + Load("a", "a") + Load("b", "b"));

        var shares = Split(feeder, [feeder.MeterAt("head", "head_a"), feeder.MeterAt("head", "head_b")], _ => [2, 1, 1, 1, 1, 2])
            .Steps[0].Shares;

        Assert.That(shares, Is.EqualTo(new[] { 0.5, 0.25, 0.25, 0.25, 0.25, 0.5 }).Within(1e-12));
    }

    [Test]
    public void A_single_phase_load_keeps_its_phase_and_does_not_skew_the_others()
    {
        var feeder = Feeder(Line("head", "a") + Load("three", "a") + Load("one", "a.2"));

        // Each load has a history of 4 kW.
        var shares = Split(feeder, [feeder.MeterAt("head", "head_a")], _ => [2, 5, 1]).Steps[0].Shares;

        Assert.That(shares, Is.EqualTo(new[] { 0.5, 0.25, 0.25, 1 }).Within(1e-12));
    }

    [Test]
    public void Shares_follow_the_conductors_through_a_line_that_turns_the_phases()
    {
        var feeder = Feeder("new line.head_a bus1=head.1.2.3 bus2=a.2.3.1 linecode=cable length=0.1\n" + Load("a", "a"));

        var shares = Split(feeder, [feeder.MeterAt("head", "head_a")], _ => [5, 3, 2]).Steps[0].Shares;

        Assert.That(shares, Is.EqualTo(new[] { 0.2, 0.5, 0.3 }).Within(1e-12));
    }

    [TestCase(double.NaN, 1, 2)]
    [TestCase(0, 0, 0)]
    [TestCase(4, -1, -3)]
    public void Shares_are_equal_when_the_readings_say_nothing(params double[] kw) =>
        Assert.That(Split(OneLoad, [OneLoad.MeterAt("head", "head_a")], _ => kw).Steps[0].Shares, Has.All.EqualTo(Third).Within(1e-12));

    [Test]
    public void Under_reverse_flow_shares_stay_small_and_add_up_to_one() =>
        Gen.Double[-9, 9].Array[3].Sample(
            kw =>
            {
                var shares = Split(OneLoad, [OneLoad.MeterAt("head", "head_a")], _ => kw).Steps[0].Shares;
                return Math.Abs(shares.Sum() - 1) < 1e-9 && shares.All(share => share is > -0.1 and < 1.001);
            },
            seed: "0000000000aa",
            iter: 100,
            threads: 1);

    private static PhaseSplits Split(Feeder feeder, Meter[] meters, Func<LocalDateTime, double[]> kw)
    {
        var channels = meters.SelectMany((_, meter) => Enumerable.Range(1, 3).Select(phase => new Channel(meter, Quantity.Kw, phase)));
        var day = DayAfter(feeder, new(2025, 5, 5), 2, (_, _) => 4, new([.. meters], [.. channels]), (time, channel) => kw(time)[channel]);
        using var parts = With();
        return parts.Phases.Plugin.Split(day);
    }
}
