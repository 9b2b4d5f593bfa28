using System.Globalization;
using Mslp.Cases;
using Mslp.Engine.Pipelines;
using Mslp.Engine.Placement;
using Mslp.Engine.Runs;
using Mslp.Engine.Simulation;
using Mslp.Engine.Studies;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using Mslp.Results;
using NodaTime;

namespace Mslp.Reporting.Tests;

internal sealed class PageTests
{
    private const string Markup = "</script><script>console.log(1)</script><img src=x>{a}";

    private readonly PluginCatalogue catalogue = PluginCatalogue.Load([]);
    private Browser? browser;
    private ScratchFolder scratch = null!;
    private Case village = null!;

    [OneTimeSetUp]
    public async Task Start()
    {
        browser = await Browser.StartAsync();
        village = SimulatedCase.Of(DssReader.Parse(DemoCase.Network).Feeder, new SimulationOptions { PastDays = 3, Days = 1 });
    }

    [OneTimeTearDown]
    public async Task Stop() => await (browser?.DisposeAsync() ?? ValueTask.CompletedTask);

    [SetUp]
    public void MakeFolder() => scratch = new ScratchFolder();

    [TearDown]
    public void RemoveFolder() => scratch.Dispose();

    [Test]
    public async Task The_slider_recolours_the_diagram_and_a_click_shows_a_buss_estimates_with_their_bands()
    {
        var summary = EstimateRun.Run(village, Fast(), scratch.Root, new RunOptions());
        await using var page = await browser!.OpenAsync(scratch.PathOf("report.html"));
        var before = await page.BusColoursAsync();

        await page.Page.GetByLabel("Time", new() { Exact = true }).FillAsync("13");
        Assert.That(await page.TextAsync("output"), Does.StartWith("17 Mar 03:15"));
        Assert.That(await page.BusColoursAsync(), Is.Not.EqualTo(before));

        await page.ClickBusAsync(village.Feeder.Buses.Select(bus => bus.Name).ToList().IndexOf("23"));
        var rows = File.ReadLines(scratch.PathOf("voltages.csv")).Select(line => line.Split(',')).Where(row => row[1] == "23").ToList();
        IEnumerable<double> Column(int index) => rows.Select(row => double.Parse(row[index], CultureInfo.InvariantCulture));
        Assert.That(await page.TextAsync(".chosen"), Is.EqualTo("Bus 23, in volts with 95% bands"));
        Assert.That(await page.BusCurveAsync("L2"), Is.EqualTo(Column(3)).Within(0.01));
        Assert.That((await page.BusCurveAsync("L2 band"))[96..], Is.EqualTo(Column(6).Select(spread => 2 * 1.96 * spread)).Within(0.03));

        Assert.That(await page.Page.Locator(".chart.curve svg").CountAsync(), Is.EqualTo(9));
        Assert.That(await page.TextAsync(),
            Does.Contain(summary.Metrics.Withheld!.Rmse.ToString("0.000", CultureInfo.InvariantCulture)).And.Contain("indicative"));
    }

    [Test]
    public async Task Names_stay_text()
    {
        var feeder = Street.Of([0, 1]).WithBuses((bus, index) => index == 2 ? bus with { Name = Markup } : bus);
        var subject = Street.Case(feeder, 8);
        subject = subject with { Estimation = subject.Estimation with { Metering = new([new Meter(Markup, 2)], []) } };
        await using var page = await Open(Street.Report(subject, step => Street.At(feeder, step, (bus, _) => 230 - (15 * bus))), Markup);

        await page.ClickBusAsync(1);
        await page.ClickBusAsync(2);

        Assert.That(await page.TextAsync(".chosen"), Is.EqualTo($"Bus {Markup}, in volts"));
        Assert.That(await page.TextAsync(".chart.diagram"), Does.Contain($"bus {Markup}"), "the tooltip");
        Assert.That((await page.TextAsync("h1"), await page.Page.TitleAsync()), Is.EqualTo((Markup, $"{Markup}: voltage report")));
        Assert.That(await page.Page.Locator("script, img").CountAsync(), Is.EqualTo(2));
    }

    [Test]
    public async Task An_outage_leads_the_page_and_the_diagram_shows_it_only_while_it_lasts()
    {
        var feeder = Street.Of([0, 1, 2, 3], "new line.tie bus1=b0 bus2=b4\nopen line.tie 1");
        GridEvent outage = new(GridEventKind.Outage, "line.l2", "open", 0.99) { Stretch = ["line.l2", "line.l3"] };
        var subject = Street.Case(feeder, 12);
        await using var page = await Open(Street.Report(subject, step => (step, Street.At(feeder, step, (_, _) => 230)) switch
        {
            ( >= 4 and < 8, var usual) => usual.Without(outage, 3, 4).WithUnknown(2),
            ( >= 8, var usual) => usual with { Events = [new(GridEventKind.Switch, "line.tie", "closed", 1) { IsTold = true }] },
            (_, var usual) => usual,
        }));

        Assert.That(
            await page.TextAsync(".verdict"), Does.Contain("Supply was lost").And.Contain("2 buses").And.Not.Contain("Within limits"));
        Assert.That(await page.TextAsync("tbody"), Does.Contain("between buses b1 and b3").And.Contain("99.0%").And.Contain("told"));
        Assert.That(await page.TextAsync("output"), Does.StartWith("6 Jan 01:00").And.EndWith("2 buses have lost supply"));
        Assert.That(await page.MarkCountsAsync("lost", "unknown", "opened", "shut"), Is.EqualTo(new[] { 2, 1, 1, 0 }));
        Assert.That(await page.MarkCountsAsync("stretch"), Is.All.Positive);

        await page.Page.GetByLabel("Closed, from 6 Jan 02:00 on").ClickAsync();
        Assert.That(await page.TextAsync("output"), Is.EqualTo("6 Jan 02:00, lowest phase"));
        Assert.That(
            await page.MarkCountsAsync("lost", "unknown", "opened", "shut", "stretch", "open"), Is.EqualTo(new[] { 0, 0, 0, 1, 0, 0 }));
    }

    [Test]
    public async Task A_run_that_is_all_blackout_says_so()
    {
        var feeder = Street.Of([0]);
        GridEvent outage = new(GridEventKind.Outage, Markup, "open", 1);
        await using var page = await Open(Street.Report(
            Street.Case(feeder, 4).WithMeters(_ => double.NaN, 1), step => Street.At(feeder, step, (_, _) => 230).Without(outage, 0, 1)));

        Assert.That(await page.TextAsync("h2"), Is.EqualTo("Supply is lost"));
        Assert.That(await page.TextAsync(), Does.Contain(Markup).And.Contain("no supply").And.Not.Contain("no readings"));
    }

    [Test]
    public async Task A_town_opens_with_its_worst_feeder_and_a_click_narrows_the_view_to_one()
    {
        var town = Street.Town(3);
        await using var page = await Open(Street.Report(
            Street.Case(town, 4).WithMeters(_ => 230, 1, 5), step =>
                Street.At(town, step, (bus, _) => bus switch { 0 => 5773, 4 => 200, _ => 231 - bus })));

        Assert.That(await page.TextAsync(".feeders tbody tr"), Does.Contain("transformer.t1").And.Contain("its forecast alone"));

        await page.Page.GetByRole(Microsoft.Playwright.AriaRole.Button, new() { Name = "transformer.t2", Exact = true }).ClickAsync();
        Assert.That(await page.TextAsync(".chosen"), Does.StartWith("Bus e2,"));
        Assert.That((await page.CurveAsync("profile", "L1")).Distinct(), Is.EqualTo(new[] { 226, 225 }).Within(0.01));
    }

    [Test]
    public async Task An_audit_shows_phases_as_written_and_as_found_and_plots_each_findings_evidence()
    {
        var feeder = DssReader.Parse(
            "new circuit.c basekv=0.4 bus1=a\nnew line.l bus1=a bus2=b\n"
            + string.Concat(Enumerable.Range(0, 40).Select(n => $"new load.c{n} bus1=b.1 phases=1 kv=0.23 kw=1\n"))).Feeder;
        var findings = Enumerable.Range(0, 35).Select(n => new Finding(FindingKind.Phase, $"load.c{n}", "1", "2", 0.99)
        {
            IsApplied = n > 0,
            EffectVolts = n,
            Evidence = Markup,
            Changes = [new Networks.RephaseLoad($"load.c{n}", 1, 2)],
            Plot = new(Markup, "V", [Street.Start, Street.Start + Duration.FromHours(1)], [230, double.NaN], [228, 229], [230 + n, 231]),
        }).ToImmutableArray();
        var report = new AuditReport(Street.Case(feeder, 4), new(Street.Start - Duration.FromDays(7), Street.Start), findings);
        await using var page = await Open("report.html", folder => report.Write(folder.Create("report.html"), new("street")));

        Assert.That(await page.TextAsync("h2"), Is.EqualTo("The records are wrong in 35 places"));
        Assert.That(await page.TextAsync(".pair"), Does.Contain("40 on L1, 0 on L2").And.Contain("6 on L1, 34 on L2"));
        Assert.That(await page.TextAsync(".evidence"), Does.Contain("load.c34").And.Contain(Markup));
        Assert.That(await page.CurveAsync("curve", "as found"), Is.EqualTo(new[] { 264, 231 }));

        await page.Page.GetByText("Show more").ClickAsync();
        Assert.That(await page.Page.Locator(".evidence .chart svg").CountAsync(), Is.EqualTo(35));
        Assert.That(await page.Page.Locator("script, img").CountAsync(), Is.EqualTo(2));
    }

    [Test]
    public async Task A_year_keeps_its_extremes_and_shows_local_time()
    {
        var feeder = Street.Of([0, 1]);
        var subject = Street.Case(feeder, 35_040) with { Zone = DateTimeZoneProviders.Tzdb["Europe/Copenhagen"] };
        double Volts(int step, int bus, int phase) =>
            (step, bus, phase) switch { (17_001, 2, 1) => 190.3, (30_000, 2, 1) => 251.7, _ => 230 };
        await using var page = await Open(Street.Report(subject, step => Street.At(feeder, step, (bus, phase) => Volts(step, bus, phase))));

        var curve = await page.BusCurveAsync("L1");

        // Step 17 001 is 177 days, 2 hours and 15 minutes after the start, and summer time is two hours ahead.
        Assert.That(await page.TextAsync(".tile"), Does.Contain("190.3 V").And.Contain("bus b2, L1, 2 Jul 2025 04:15"));
        Assert.That(new[] { curve.Where(volts => volts > 100).Min(), curve.Max() }, Is.EqualTo(new[] { 190.3, 251.7 }).Within(0.01));
        Assert.That(await page.TextAsync(".verdict"), Does.Contain("Outside limits").And.Contain("more than 15% below"));
    }

    [TestCase(0, "No voltage could be judged")]
    [TestCase(1, "3 steps have no estimate")]
    public async Task Failed_steps_are_told_first(int estimated, string verdict)
    {
        var feeder = Street.Of([0, 1], "new line.cut bus1=far bus2=further");
        await using var page = await Open(Street.Report(Street.Case(feeder, 4), step => step < estimated
            ? Street.At(feeder, step, (bus, _) => bus < 3 ? 230 : double.NaN)
            : new(Street.Start + (Street.Step * step), StepStatus.Failed) { Feeder = feeder, Note = "no solution" }));

        Assert.That(await page.TextAsync(".verdict"), Does.Contain(verdict));
        Assert.That(await page.TextAsync("li:last-child"), Does.Contain("failed").And.Contain("no solution"));
    }

    [Test]
    public async Task New_data_keeps_the_chosen_bus_and_a_live_page_follows_the_newest_step()
    {
        var feeder = Street.Of([0, 1]);
        ReportBuilder Until(int steps) =>
            Street.Report(Street.Case(feeder, steps), step => Street.At(feeder, step, (bus, _) => 225 - bus + step));
        await using var page = await Open(Until(4));
        Task Refresh(int steps) => page.Page.EvaluateAsync(
            "json => MslpReport.show(document.querySelector('main'), JSON.parse(json), { live: true })", Until(steps).Data()
                .ToJsonString());
        await page.ClickBusAsync(1);

        await Refresh(5);
        Assert.That((await page.TextAsync("output"), await page.TextAsync(".chosen")),
            Is.EqualTo(("6 Jan 00:00, lowest phase", "Bus b1, in volts")));

        await page.Page.GetByLabel("Time", new() { Exact = true }).FillAsync("4");
        await Refresh(7);
        Assert.That(await page.TextAsync("output"), Does.StartWith("6 Jan 01:30"));
    }

    [TestCase("stages", "Average improvement")]
    [TestCase("inputs", "gives the smallest mean absolute error")]
    [TestCase("meters", "with 5 meters")]
    public async Task A_study_shows_its_table_and_charts(string kind, string text)
    {
        var subject = village with { To = village.From + Duration.FromHours(2) };
        var plan = kind switch
        {
            "stages" => StudyPlan.OfStages(Fast(), Fast),
            "inputs" => StudyPlan.OfInputs(Fast(), catalogue),
            _ => StudyPlan.OfMeters(subject, Fast(), [subject.Estimation.Metering.Meters[1].Name], _ => { }, default),
        };
        var result = new StudyRun(subject, plan).Run(new RunOptions());
        await using var page = await Open("report.html", folder => result.Write(folder, subject, new ReportHeading("village")));

        Assert.That(await page.TextAsync(),
            Does.Contain(text).And.Contain(result.Variants[1].Whole.Truth!.Max.ToString("0.000", CultureInfo.InvariantCulture)));
        Assert.That(await page.Page.Locator(".chart svg").CountAsync(), Is.EqualTo(4));
    }

    [Test]
    public async Task A_placement_shows_its_buses_and_what_they_gain()
    {
        var result = MeterPlacement.Choose(village with { To = village.From + Duration.FromHours(1) }, Fast(), new PlacementRequest(2));
        await using var page = await Open("placement.html", folder => result.Write(folder, village, new ReportHeading("village")));

        Assert.That(await page.TextAsync("h2"),
            Is.EqualTo(FormattableString.Invariant($"2 new meters would cut the expected error by {result.CutPercent(0, 2):0.0}%")));
        Assert.That(await page.TextAsync("td b"), Is.EqualTo(village.Feeder.Buses[result.Buses[0]].Name));
    }

    [TestCase("european-lv")]
    [TestCase("campus")]
    public async Task The_report_of_a_public_case_is_under_5_MB_and_can_be_explored(string name)
    {
        var subject = CaseReader.Read(Checkout.Shared($"cases/{name}"));
        EstimateRun.Run(subject, Fast(), scratch.Root, new RunOptions());
        await using var page = await browser!.OpenAsync(scratch.PathOf("report.html"));

        await page.Page.GetByLabel("Time", new() { Exact = true }).FillAsync("40");
        await page.Page.GetByLabel("Bus", new() { Exact = true }).FillAsync(subject.Feeder.Buses[20].Name);

        Assert.That(new FileInfo(scratch.PathOf("report.html")).Length, Is.LessThan(5_000_000));
        Assert.That(await page.TextAsync("output"), Does.Contain("10:00"));
        Assert.That(await page.TextAsync(".chosen"), Does.StartWith($"Bus {subject.Feeder.Buses[20].Name},"));
    }

    private Pipeline Fast(params IEnumerable<string> sets) => PipelineReader.Read("fast", sets, catalogue);

    private Task<OpenPage> Open(ReportBuilder report, string title = "street") =>
        Open("report.html", folder => report.Write(folder, new ReportHeading(title)));

    private Task<OpenPage> Open(string name, Action<ResultFolder> write)
    {
        using (var folder = new ResultFolder(scratch.Root))
        {
            write(folder);
            folder.Commit();
        }

        return browser!.OpenAsync(scratch.PathOf(name));
    }
}
