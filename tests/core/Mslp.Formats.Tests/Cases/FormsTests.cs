using System.Globalization;
using Mslp.Cases;
using Mslp.Tables.TimeSeries;

namespace Mslp.Formats.Tests.Cases;

internal sealed class FormsTests
{
    private static IEnumerable<TestCaseData> Forms() =>
        from form in TableForms.Names
        from run in new[] { (Day: "2025-10-25", Locale: "da-DK"), (Day: "2025-03-29", Locale: "tr-TR") }
        select new TestCaseData(form, run.Day, run.Locale);

    [TestCaseSource(nameof(Forms))]
    public void Every_form_gives_the_clean_numbers_across_a_clock_change(string form, string day, string locale)
    {
        var start = Sheet.TimeOf(day + "T00:00:00Z");
        var dice = new Random(1);
        var history = new Sheet(["time", "load", "p_kw", "q_kvar"],
            [.. Rows(start, 60, ["irma", "søren"], _ => [Number(-3, 9), Number(-1, 2)])]);
        var readings = new Sheet(
            ["time", "meter", "v1", "v2", "p1_kw", "q1_kvar"],
            [.. Rows(start, 15, ["main", "far", "mid"],
                name => [Number(225, 235), Number(225, 235), name == "main" ? Number(-5, 20) : "", name == "main" ? Number(0, 3) : ""])]);

        CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo(locale);
        using var saved = new SmallCase();
        saved.Key("time-zone", TableForms.Zone).Key("from", Sheet.Iso(start.AddHours(40))).Key("to", Sheet.Iso(start.AddHours(48)))
            .Key("history", new TableForms(history, saved.Folder.PathOf("h"), 60).Save(form))
            .Key("readings", new TableForms(readings, saved.Folder.PathOf("r"), 15).Save(form));
        var read = saved.Read();

        Assert.That(read.Channels(), Is.EqualTo(["main.v1", "main.v2", "main.p1_kw", "main.q1_kvar", "far.v1", "far.v2"]));
        Assert.That(From(read.History.Kw), Is.EqualTo(Cells(history, row => row[2..3])).Within(1e-9));
        Assert.That(From(read.History.Kvar), Is.EqualTo(Cells(history, row => row[3..])).Within(1e-9));
        Assert.That(From(read.Estimation.Readings), Is.EqualTo(Cells(readings, row => row[1] == "mid" ? [] : row[2..])).Within(1e-9));
        Assert.That(read.Warnings, Is.Empty);

        string Number(double least, double most) =>
            (least + (dice.NextDouble() * (most - least))).ToString("F2", CultureInfo.InvariantCulture);

        double[] From(TimeTable table) =>
            [.. Enumerable.Range(0, table.Rows).Skip(table.RowOf(NodaTime.Instant.FromDateTimeUtc(start)))
                .SelectMany(row => table.Row(row).ToArray())];
    }

    [Test]
    public void Rows_that_went_through_a_store_give_the_case_of_a_batch()
    {
        var folder = Checkout.Shared("cases/campus");
        var (batch, setup) = (CaseReader.Read(folder), CaseReader.ReadSetup(folder));
        using var posted = File.OpenRead(Path.Combine(folder, "readings.csv"));
        var history = SeriesSet.Of(setup.ReadFiles(RowKind.History).Set.Rows().Reverse());
        var readings = SeriesSet.Of(setup.ReadStream(RowKind.Readings, posted, "body").Set.Rows().Reverse());

        var live = setup.Assemble(history, readings, setup.From, setup.To);

        Assert.That(live.Channels(), Is.EqualTo(batch.Channels()));
        Assert.That(CaseValues.Differences(live.Numbers(), batch.Numbers()), Is.Empty);
        Assert.That(batch.Kw("ss03", "2022-07-14 23:00"), Is.EqualTo(44.57));
    }

    private static IEnumerable<string[]> Rows(DateTime start, int minutes, string[] names, Func<string, string[]> values) =>
        from step in Enumerable.Range(0, 48 * 60 / minutes)
        from name in names
        select (string[])[Sheet.Iso(start.AddMinutes(step * minutes)), name, .. values(name)];

    private static double[] Cells(Sheet sheet, Func<string[], string[]> pick) =>
        [.. sheet.Rows.SelectMany(pick).Where(cell => cell != "").Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
}
