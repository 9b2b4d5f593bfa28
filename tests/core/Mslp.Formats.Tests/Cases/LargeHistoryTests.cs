using System.Text;
using Mslp.Cases;
using Mslp.Estimation;
using Mslp.Tables;
using Mslp.Tables.TimeSeries;
using NodaTime;

namespace Mslp.Formats.Tests.Cases;

internal sealed class LargeHistoryTests
{
    [TestCase(false)]
    [TestCase(true)]
    public void Each_part_of_a_history_on_disk_is_the_case_of_its_own_steps(bool isShuffled)
    {
        using var small = Saved(isShuffled);
        var (whole, findings) = (small.Read(), new Findings());

        var read = new CaseRows(CaseReader.ReadSetup(small.Save()), findings, mostInMemory: 100).Read(inParts: true)!;
        var parts = read.Parts(Assert.Fail).ToList();

        Assert.That(parts.Select(part => part.From.InZone(read.Zone).Day), Is.EqualTo([15, 20, 3, 17]));
        Assert.That(parts.Sum(part => part.StepCount), Is.EqualTo(whole.StepCount));
        Assert.That(parts.Max(part => part.History.Kw.Rows), Is.LessThan(12 * 7 * 24));
        foreach (var part in parts)
        {
            var alone = small.Key("from", part.From.ToString()).Key("to", part.To.ToString()).Read();
            Assert.That(CaseValues.Differences(Numbers(part), Numbers(alone)), Is.Empty);
            Assert.That(part.History.Kw.Start, Is.EqualTo(alone.History.Kw.Start));
        }

        // On the 21st of November at noon: 1 + 0.25 kWh of import less 0.25 of export, and a second point of 2 kWh.
        Assert.That(parts[^1].Kw("irma", "2025-11-21 12:00"), Is.EqualTo(3));
    }

    [TestCase(3600, 0.001, 0)]
    [TestCase(3600, 40.5, 0)]
    [TestCase(900, Math.PI, 0)]
    [TestCase(900, -0.25, 7)]
    [TestCase(-900, 0.25, 0)]
    public void Samples_come_back_from_the_disk_as_they_were(int seconds, double unit, int gapEvery)
    {
        using var file = new SampleFile(mostInMemory: -1);
        var list = new SampleList(file);
        var samples = Enumerable.Range(1, 300_000).Where(row => gapEvery == 0 || row % gapEvery != 0).Select(row =>
            new Sample((uint)(1_750_000_000 + (row * seconds)), row / 100_000, Math.Round(row % 1000 * unit, 9), 5 * row)).ToArray();

        list.Add(samples);

        Assert.That(list.Load().SequenceEqual(samples), Is.True);
        Assert.That(list.Rises, Is.EqualTo(seconds > 0));
        Assert.That(list.Load(samples[9000].Time, samples[9000].Time + 1), Has.Count.LessThan(600).And.Member(samples[9000]));
    }

    private static double[] Numbers(Case read) =>
    [
        .. read.Numbers(),
        .. read.History.Customers.SelectMany(one => Enumerable.Range(0, one.Volts.Rows).Select(row => one.Volts[row, 0])),
    ];

    /// <summary>Energies of two points in two files that overlap, with gaps.</summary>
    private static SmallCase Saved(bool isShuffled)
    {
        var (dice, start) = (new Random(1), SmallCase.At("2025-08-01 00:00"));
        var hours = Enumerable.Range(0, 116 * 24).Where(hour => hour % 53 != 1).Select(hour => start + Duration.FromHours(hour)).ToArray();
        string Table(string header, Instant[] times, Func<Instant, int, FormattableString> rows)
        {
            if (isShuffled)
            {
                dice.Shuffle(times);
            }

            return times.Aggregate(new StringBuilder(header), (text, time) => text.Append(SmallCase.Text(rows(time, time.InUtc().Hour))))
                .ToString();
        }

        static int Day(Instant time) => time.InUtc().Day;

        string History(Instant[] times) => Table("time,point,import_kwh,export_kwh,pf,v\n", times, (time, hour) =>
            $"{time},101,{1 + (hour / 48.0)},{0.25 + (hour % 2)},0.9,{220 + Day(time)}\n{time},102,{Day(time) % 19},0,0.9,\n");
        return new SmallCase().Key("time-zone", "Europe/Copenhagen").Key("from", "2025-10-15 06:00").Key("to", "2025-11-23 00:00")
            .Key("step", "1h").Key("history", "[a.csv, b.csv]").Key("connections", "points.csv")
            .File("points.csv", "point,load\n101,irma\n102,irma")
            .File("a.csv", History(hours[..1500])).File("b.csv", History(hours[1400..]))
            .File("readings.csv", Table("time,meter,v1\n", [.. hours], (time, hour) => $"{time},far,{220 + hour}\n"));
    }
}
