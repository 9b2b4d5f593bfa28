using System.Globalization;
using Mslp.Estimation;
using Mslp.Reporting.Sections;

namespace Mslp.Reporting.Tests;

internal sealed class ViolationTests
{
    private readonly Feeder feeder = Street.Of([0, 1]);

    [Test]
    [SetCulture("de-DE")]
    public void Each_run_of_steps_beyond_a_limit_is_one_row_with_its_worst_value()
    {
        double[] volts = [230, 206, 205, 206.5, 230, 254, 230];

        var report = Street.Report(
            Street.Case(feeder, 7), step => Street.At(feeder, step, (bus, phase) => (bus, phase) == (2, 1) ? volts[step] : 230, 1));

        Assert.That(report.ViolationRows(), Is.EqualTo(new[]
        {
            "2025-01-06T00:15:00Z,2025-01-06T01:00:00Z,undervoltage,b2,1,205.000,207.000,V,2025-01-06T00:30:00Z,3,1,0.9772",
            "2025-01-06T01:15:00Z,2025-01-06T01:30:00Z,overvoltage,b2,1,254.000,253.000,V,2025-01-06T01:15:00Z,1,1,0.8413",
        }));
    }

    [Test]
    public void Too_many_episodes_are_joined_without_losing_a_step_or_the_extreme()
    {
        var (log, random) = (new ViolationLog(Street.Case(feeder, 5000), spareRows: 50), new Random(1));
        var (steps, spells, wasOver) = (0, 0, false);
        for (var step = 0; step < 5000; step++)
        {
            var isOver = random.Next(4) == 0 || step == 1234;
            (steps, spells, wasOver) = (steps + (isOver ? 1 : 0), spells + (isOver && !wasOver ? 1 : 0), isOver);
            log.Add(step, isOver ? [new Violation(ViolationKind.Overvoltage, 1, 2, step == 1234 ? 270 : 254, 253, double.NaN)] : []);
        }

        var rows = Street.Text(log.WriteCsv).TrimEnd().Split('\n')[1..].Select(row => row.Split(',')).ToList();
        double[] Column(int index) => [.. rows.Select(row => double.Parse(row[index], CultureInfo.InvariantCulture))];

        Assert.That(rows, Has.Count.InRange(2, 51));
        Assert.That((Column(5).Max(), Column(9).Sum(), Column(10).Sum()), Is.EqualTo((270, steps, spells)));
    }

    [Test]
    public void A_joined_episode_does_not_hide_another_buss_event_weeks_later()
    {
        var log = new ViolationLog(Street.Case(feeder, 5000), spareRows: 5);
        for (var step = 0; step < 5000; step += 4)
        {
            var (bus, volts) = step switch { 100 => (1, 270), 4000 => (2, 265), _ => (1, 254) };
            log.Add(step, [new Violation(ViolationKind.Overvoltage, bus, 1, volts, 253, double.NaN)]);
        }

        Assert.That(log.ToJson()["events"]!.AsArray().Take(2).Select(row => (double)row!["worst"]!), Is.EqualTo(new[] { 270, 265 }));
    }

    [Test]
    public void A_name_that_looks_like_a_formula_stays_text_in_a_spreadsheet()
    {
        var renamed = feeder.WithBuses((bus, index) => index == 2 ? bus with { Name = "=1+1" } : bus);

        var report = Street.Report(Street.Case(renamed, 1), step => Street.At(renamed, step, (bus, _) => bus == 2 ? 200 : 230));

        Assert.That(report.ViolationRows().Select(row => row.Split(',')[3]), Is.EqualTo(Enumerable.Repeat("'=1+1", 3)));
    }
}
