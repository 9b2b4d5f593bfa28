using Mslp.Plugins.Tests.Paper;
using NodaTime;

namespace Mslp.Plugins.Tests.Weighted;

internal sealed class ProfileTests
{
    private const int Noon = 48;

    private static readonly LocalDate Thursday = new(2025, 10, 30);
    private static readonly Feeder Homes =
        PaperParts.Feeder(
            PaperParts.Line("head", "end") + string.Concat(Enumerable.Range(0, 20).Select(home => PaperParts.Load($"h{home}", "end"))));

    [Test]
    public void The_same_local_hour_counts_across_a_clock_change() =>
        Assert.That(AtNoon(28, (time, _) => time.Hour == 12 ? 5 : 1).Loads[0].Kw, Is.EqualTo(5).Within(0.03));

    [Test]
    public void Recent_days_weigh_more()
    {
        // Yesterday drew 2 kW and the day before nothing, which weighs half as much.
        var demand = AtNoon(2, (time, _) => time.Date == Thursday.PlusDays(-1) ? 2 : 0, "input.decay=0.5");

        Assert.That(demand.Loads[0].Kw, Is.EqualTo(2 / 1.5).Within(1e-9));
    }

    [Test]
    public void A_load_that_varies_gets_a_wider_spread()
    {
        var loads = AtNoon(28, (time, load) => load == 0 ? 4 * (time.Day % 2) : 2).Loads;

        Assert.That(loads[0].SpreadKw, Is.GreaterThan(2 * loads[1].SpreadKw!.Value));
    }

    [Test]
    public void Sunshine_is_found_as_a_cause_that_the_roofs_share()
    {
        var random = new Random(1);
        double[] sun = [.. Enumerable.Range(0, 32).Select(_ => random.NextDouble())];

        var shared = AtNoon(28, (time, load) => random.NextDouble() - (load < 10 ? 5 * sun[time.Day] : 0)).SharedKw[0];

        using var all = Assert.EnterMultipleScope();
        Assert.That(shared.Take(10).Select(Math.Abs), Has.All.GreaterThan(1));
        Assert.That(shared.Skip(10).Select(Math.Abs), Has.All.LessThan(0.3));
    }

    [Test]
    public void A_load_without_history_is_taken_to_be_like_the_others() =>
        Assert.That(AtNoon(7, (_, load) => load == 0 ? double.NaN : 7).Loads[0],
            Has.Property("Kw").EqualTo(7).Within(1e-9).And.Property("SpreadKw").Null);

    [Test]
    public void Without_any_history_the_written_power_stands() =>
        Assert.That(AtNoon(0, (_, _) => 0).Loads, Has.All.EqualTo(new LoadPower(3, 1)));

    private static Demand AtNoon(int pastDays, Func<LocalDateTime, int, double> kw, params string[] sets)
    {
        using var parts = PaperParts.With(["input.use=profile", .. sets]);
        return parts.Input.Plugin.Prepare(PaperParts.DayAfter(Homes, Thursday, pastDays, kw)).Steps[Noon];
    }
}
