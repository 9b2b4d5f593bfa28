using System.Globalization;

namespace Mslp.Cli.Tests;

/// <summary>The village case, cut to two days of past and two steps, gives the same voltages however its tables are saved.</summary>
internal sealed class VillageFormsTests
{
    private string village = null!;
    private Sheet history = null!;
    private Sheet readings = null!;
    private double[] clean = null!;

    [OneTimeSetUp]
    public void EstimateCleanCase()
    {
        village = Checkout.Shared("cases/village");
        (history, readings) = (Cut("history.csv"), Cut("readings.csv"));
        clean = Volts("clean");

        Sheet Cut(string name)
        {
            var sheet = Sheet.Parse(File.ReadAllText(Path.Combine(village, name)));
            return sheet with
            {
                Rows = [.. sheet.Rows.Where(row => string.CompareOrdinal(row[0], "2025-12-11") > 0
                    && string.CompareOrdinal(row[0], "2025-12-13T01") < 0)],
            };
        }
    }

    [Test]
    public void Each_form_gives_the_same_voltages_within_a_millivolt(
        [ValueSource(typeof(TableForms), nameof(TableForms.Names))] string form, [Values("da-DK", "tr-TR")] string locale)
    {
        CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo(locale);

        Assert.That(Volts(form), Has.Length.EqualTo(2 * 51 * 3).And.EqualTo(clean).Within(0.00101));
    }

    private double[] Volts(string form)
    {
        using var folder = new ScratchFolder();
        folder.Write("case.yaml", $"""
            network: '{Path.Combine(village, "network.dss")}'
            meters: '{Path.Combine(village, "meters.csv")}'
            history: {new TableForms(history, folder.PathOf("history"), 60).Save(form)}
            readings: {new TableForms(readings, folder.PathOf("readings"), 15).Save(form)}
            time-zone: {TableForms.Zone}
            from: 2025-12-13T00:00:00Z
            to: 2025-12-13T00:30:00Z
            """);
        using var messages = new StringWriter();
        var exit = CommandLine.Run(["estimate", folder.Root, "--pipeline", "paper", "--jobs", "1", "--out", folder.PathOf("out")], messages,
            messages);
        Assert.That(exit, Is.Zero, messages.ToString());
        return [.. Sheet.Parse(File.ReadAllText(folder.PathOf("out/voltages.csv"))).Rows.SelectMany(row => row[2..5])
            .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
    }
}
