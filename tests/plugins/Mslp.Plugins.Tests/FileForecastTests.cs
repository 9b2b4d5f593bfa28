using Mslp.Engine.Pipelines;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using Mslp.Plugins.Tests.Paper;
using NodaTime;

namespace Mslp.Plugins.Tests;

internal sealed class FileForecastTests
{
    private static readonly PluginCatalogue Catalogue = PluginCatalogue.Load([]);

    private static readonly Day Monday = PaperParts.DayAfter(
        PaperParts.Feeder(PaperParts.Line("head", "end") + PaperParts.Load("a", "end") + PaperParts.Load("b", "end")),
        new LocalDate(2025, 11, 3),
        pastDays: 2,
        (time, _) => 10 + time.Hour);

    private readonly List<string> warnings = [];
    private ScratchFolder scratch = null!;

    [SetUp]
    public void MakeFolder()
    {
        scratch = new ScratchFolder();
        warnings.Clear();
    }

    [TearDown]
    public void RemoveFolder() => scratch.Dispose();

    [Test]
    public void An_hourly_forecast_holds_for_each_step_of_its_local_hour_with_its_spreads()
    {
        using var parts = Reading("time,load,p_kw,q_kvar,sd_kw,sd_kvar\n" + string.Concat(
            Enumerable.Range(0, 24).Select(hour => $"2025-11-03 {hour}:00,a,{hour},1,0.5,0.25\n2025-11-03 {hour}:00,b,-2,0,,\n")));

        var steps = parts.Input.Plugin.Prepare(Monday).Steps;

        Assert.That(steps.Select(step => step.Loads[0].Kw), Is.EqualTo(Enumerable.Range(0, 96).Select(step => step / 4)));
        Assert.That(steps[9].Loads, Is.EqualTo(new LoadPower[] { new(2, 1) { SpreadKw = 0.5, SpreadKvar = 0.25 }, new(-2, 0) }));
        Assert.That(warnings, Is.Empty);
    }

    [Test]
    public void Finer_rows_are_averaged_and_the_history_fills_what_the_file_lacks()
    {
        using var parts = Reading("time;a\n03.11.2025 01:00;1000\n03.11.2025 01:05;2000\n03.11.2025 01:10;6000\n", "input.units=W");

        var steps = parts.Input.Plugin.Prepare(Monday).Steps;

        // In the history, kvar is half of kW, and kW is 10 more than the hour.
        Assert.That(steps[4].Loads, Is.EqualTo(new LoadPower[] { new(3, 1.5), new(11, 5.5) }));
        Assert.That(steps[5].Loads[0], Is.EqualTo(new LoadPower(11, 5.5)));
        Assert.That(warnings.Single(), Does.Contain("no forecast for 2 loads"));
    }

    [Test]
    public void A_file_that_is_replaced_is_read_again()
    {
        using var parts = Reading("time,a\n2025-11-03 00:00,1\n");
        parts.Input.Plugin.Prepare(Monday);
        scratch.Write("forecasts.csv", "time,a\n2025-11-03 00:00,22\n");

        Assert.That(parts.Input.Plugin.Prepare(Monday).Steps[0].Loads[0].Kw, Is.EqualTo(22));
    }

    [TestCase("time,load,p_kw\n2025-11-04 00:00,a,1", "forecasts.csv: there is no forecast of p_kw for 2025-11-03")]
    [TestCase("time,load,p_kw\n2025-11-03 00:00,c,1", "forecasts.csv:2: rows are of load \"c\"")]
    [TestCase("time,load,p_kw,sd_kw\n2025-11-03 00:00,a,1,-1", "forecasts.csv:2: sd_kw is -1")]
    public void A_file_that_cannot_serve_is_bad_input(string table, string fault)
    {
        using var parts = Reading(table);

        Assert.That(() => parts.Input.Plugin.Prepare(Monday), Throws.TypeOf<BadInputException>().With.Message.StartsWith(fault));
    }

    private PipelineParts Reading(string table, params string[] sets) =>
        PipelineReader.Read("paper", ["input.use=file", $"input.path={scratch.Write("forecasts.csv", table)}", .. sets], Catalogue)
            .Compose(warnings.Add);
}
