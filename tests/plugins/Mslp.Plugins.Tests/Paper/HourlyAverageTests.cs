using NodaTime;
using static Mslp.Plugins.Tests.Paper.PaperParts;

namespace Mslp.Plugins.Tests.Paper;

internal sealed class HourlyAverageTests
{
    private const int SevenOClock = 28;

    private static readonly Feeder OneHome = Feeder(Line("head", "end") + Load("home", "end"));

    // Clocks went back on the Sunday before.
    private static readonly LocalDate Monday = new(2025, 10, 27);

    [TestCase(8, 13)]
    [TestCase(2, 16.5)]
    public void It_averages_the_same_local_hour_and_weekday(int weeks, double meanDay)
    {
        // The Mondays before are the 6th, the 13th and the 20th.
        var forecast = Prepare(DayAfter(OneHome, Monday, 21, (time, _) => (100 * time.Hour) + time.Day), $"input.weeks={weeks}");

        Assert.That(forecast.Steps[SevenOClock].Loads, Is.EqualTo(new[] { new LoadPower(700 + meanDay, (700 + meanDay) / 2) }));
    }

    [Test]
    public void Without_that_weekday_it_takes_the_hour_of_any_day_and_then_the_network_file()
    {
        var forecast = Prepare(DayAfter(OneHome, Monday, 2, (time, _) => time.Hour == 7 ? time.Day : double.NaN));

        using var all = Assert.EnterMultipleScope();
        Assert.That(forecast.Steps[SevenOClock].Loads[0].Kw, Is.EqualTo(25.5));
        Assert.That(forecast.Steps[0].Loads[0], Is.EqualTo(new LoadPower(3, 1)));
    }

    [Test]
    public void The_steps_of_an_hour_share_one_demand_also_on_a_day_of_25_hours()
    {
        var steps = Prepare(DayAfter(OneHome, Monday.PlusDays(-1), 7, (time, _) => time.Hour)).Steps;

        using var all = Assert.EnterMultipleScope();
        Assert.That(steps.Distinct(ReferenceEqualityComparer.Instance).Count(), Is.EqualTo(24));
        Assert.That(steps.Where((_, step) => step % 4 == 0).Take(5).Select(step => step.Loads[0].Kw),
            Is.EqualTo(new[] { 0.0, 1, 2, 2, 3 }));
    }

    private static Forecast Prepare(Day day, params string[] sets)
    {
        using var parts = With(sets);
        return parts.Input.Plugin.Prepare(day);
    }
}
