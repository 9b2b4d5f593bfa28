using Mslp.Engine.Simulation;
using Mslp.Estimation;
using NodaTime;

namespace Mslp.Engine.Tests.Runs;

/// <summary>Three days from a Sunday on, with so much past that plugins learn once a week.</summary>
internal sealed class FittedWeekTests
{
    private static readonly LocalDate Monday = new(2025, 3, 17);
    private static readonly Pipeline Fast = ShippedRuns.Pipeline("fast");
    private static readonly Case Days =
        SimulatedCase.Of(ShippedRuns.VillageFeeder, new SimulationOptions { FirstDay = Monday.PlusDays(-1), PastDays = 30, Days = 3 });

    private static readonly Instant Tuesday = StartOf(Monday.PlusDays(1));

    [Test]
    public void A_step_is_the_same_wherever_in_the_week_the_run_starts([Values(1, 3)] int jobs)
    {
        var whole = ShippedRuns.Steps(Days, Fast, jobs).TakeLast(96).SelectMany(step => step.Volts);

        var late = ShippedRuns.Steps(Days with { From = Tuesday }, Fast).SelectMany(step => step.Volts);

        Assert.That(late, Is.EqualTo(whole).Within(0.001));
    }

    [Test]
    public void The_days_of_a_week_share_what_was_learned_on_its_Monday()
    {
        using var parts = Fast.Compose(Assert.Fail);
        var offsets = Enumerable.Range(-1, 3).Select(day => FittedDay.Fit(Days, Monday.PlusDays(day), parts).Errors.Offsets).ToList();

        using var all = Assert.EnterMultipleScope();
        Assert.That(offsets[2], Is.EqualTo(offsets[1]));
        Assert.That(offsets[0], Is.Not.EqualTo(offsets[1]));
    }

    [Test]
    public void A_channel_that_is_new_since_the_Monday_is_calibrated_the_next_day()
    {
        var channel = Days.Estimation.Metering.Channels.IndexOf(new Channel(2, Quantity.Volts, 2));
        var firstRow = Days.Estimation.Readings.RowOf(StartOf(Monday));
        using var parts = Fast.Compose(Assert.Fail);
        double OffsetOn(LocalDate date, double error) => FittedDay.Fit(
            With(channel, (row, volts) => row < firstRow ? double.NaN : volts + error), date, parts).Errors.Offsets[channel];

        using var all = Assert.EnterMultipleScope();
        Assert.That(OffsetOn(Monday, 0.5), Is.Zero);
        Assert.That(OffsetOn(Monday.PlusDays(1), 0.5), Is.GreaterThan(OffsetOn(Monday.PlusDays(1), 0)));
    }

    [Test]
    public void A_fault_that_began_since_the_Monday_is_known_at_the_next_midnight()
    {
        var channel = Days.Estimation.Metering.Channels.IndexOf(new Channel(2, Quantity.Volts, 2));
        var firstRow = Days.Estimation.Readings.RowOf(Tuesday - Duration.FromHours(12));
        var faulty = With(channel, (row, volts) => row < firstRow ? volts : 1.02 * volts) with { From = Tuesday, To = Tuesday + Days.Step };

        Assert.That(ShippedRuns.Steps(faulty, Fast).Single().Rejections.Select(rejection => rejection.Channel), Is.EqualTo([channel]));
    }

    private static Instant StartOf(LocalDate date) => date.AtStartOfDayInZone(DateTimeZone.Utc).ToInstant();

    private static Case With(int channel, Func<int, double, double> change) => Days with
    {
        Estimation = Days.Estimation with
        {
            Readings = Days.Estimation.Readings.Changed((row, column, value) => column == channel ? change(row, value) : value),
        },
    };
}
