using Mslp.Cases;

namespace Mslp.Formats.Tests.Cases;

internal sealed class DoubtTests
{
    private const int Steps = 6 * 96;

    [Test]
    public void Sound_data_raises_no_doubt() => Assert.That(Warnings(new()), Is.Empty);

    [TestCase("village")]
    [TestCase("european-lv")]
    [TestCase("four-wire-solar")]
    public void The_tables_of_the_simulated_cases_raise_no_doubt(string name) =>
        Assert.That(CaseReader.Read(Checkout.Shared($"cases/{name}"))
            .Warnings.Where(doubt => !doubt.File!.EndsWith(".dss", StringComparison.Ordinal)), Is.Empty);

    [Test]
    public void History_in_watts_is_noticed() =>
        Assert.That(Warnings(new() { History = 1000 }),
            Has.One.Contain("1,000 times too much").And.One.Contain("A unit looks off by 1,000"));

    [Test]
    public void History_in_megawatts_is_noticed() =>
        Assert.That(Warnings(new() { History = 0.001 }), Has.One.Contain("1,000 times too little"));

    [Test]
    public void Energy_taken_for_power_is_noticed() =>
        Assert.That(Warnings(new() { Power = 0.25 }), Has.One.Contain("energy per interval"));

    [Test]
    public void A_flipped_history_is_noticed() =>
        Assert.That(Warnings(new() { History = -1 }), Has.One.Contain("nearly always negative for 2 loads"));

    [Test]
    public void A_flipped_meter_is_noticed() =>
        Assert.That(Warnings(new() { Power = -1 }).Single(), Does.StartWith("readings.csv: the power of meter main has the opposite sign"));

    [TestCase(4, "1h later")]
    [TestCase(-8, "2h earlier")]
    [TestCase(1, "15min later")]
    public void Readings_shifted_against_the_history_are_noticed(int steps, string shift) =>
        Assert.That(Warnings(new() { ReadingsLate = steps }).Single(), Does.Contain($"meter main moves {shift} than the history"));

    [Test]
    public void One_meter_with_a_shifted_clock_is_noticed() =>
        Assert.That(Warnings(new() { FarLate = 4 }).Single(), Does.Contain("the voltages of meter far move 1h later"));

    [TestCase(0.001, "A unit is off by 1,000")]
    [TestCase(1.732, "belong in v12")]
    public void One_meter_at_the_wrong_level_is_noticed(double factor, string cause) =>
        Assert.That(Warnings(new() { FarVolts = factor }).Single(), Does.Contain("v1 of meter far").And.Contain(cause));

    [Test]
    public void Kilovolts_on_every_meter_stop_the_run()
    {
        using var small = new SmallCase().File("readings.csv", "time,meter,v1\n2025-10-27 12:00,far,0.2301\n");

        Assert.That(small.Faults().Single(), Does.Contain("\"units: kV\""));
        Assert.That(small.Key("readings", "{ file: readings.csv, units: kV }").Read().Steps("far.v1")[0], Is.EqualTo(230.1).Within(1e-9));
    }

    [Test]
    public void Absent_data_is_a_doubt_and_no_fault()
    {
        using var small = new SmallCase().Key("readings", "[]").File("history.csv", "time,load,p_kw,q_kvar\n2025-10-26 12:00,irma,1,0\n");

        Assert.That(small.Warnings(), Has.One.Contain("no history in the 8 weeks before the first day for 1 load (\"søren\")")
            .And.One.Contain("no estimation meter has a reading"));
    }

    private static string[] Warnings(Slips slips)
    {
        var dice = new Random(3);
        var kw = Enumerable.Range(0, Steps + 20).Select(_ => 2 + (8 * dice.NextDouble())).ToArray();
        var volts = kw.Select(_ => 228 + (4 * dice.NextDouble())).ToArray();
        var history = Enumerable.Range(0, Steps / 4).SelectMany(hour => ((string[])["irma", "søren"])
            .Select(load =>
                SmallCase.Text($"{Time(4 * hour)},{load},{slips.History * kw[(4 * hour)..((4 * hour) + 4)].Average() / 2:F6},0\n")));
        var readings = Enumerable.Range(0, Steps + 20).Select(step => (Step: step, At: step + slips.ReadingsLate)).Select(row => SmallCase.Text($"""
            {Time(row.At)},main,{volts[row.Step]:F2},{slips.Power * kw[row.Step]:F4}
            {Time(row.At)},mid,{volts[row.Step] - (0.1 * kw[row.Step]):F2},
            {Time(row.At + slips.FarLate)},far,{slips.FarVolts * (volts[row.Step] - (0.2 * kw[row.Step])):F5},

            """));
        using var small = new SmallCase();
        return small.File("history.csv", "time,load,p_kw,q_kvar\n" + string.Concat(history))
            .File("readings.csv", "time,meter,v1,p_kw\n" + string.Concat(readings)).Warnings();

        static string Time(int step) => Sheet.Iso(Sheet.TimeOf("2025-10-22T00:00:00Z").AddMinutes(15 * step));
    }

    private sealed record Slips(double History = 1, double Power = 1, double FarVolts = 1, int ReadingsLate = 0, int FarLate = 0);
}
