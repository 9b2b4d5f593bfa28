using Mslp.Cases;
using Mslp.Estimation;
using Mslp.Tables.TimeSeries;
using NodaTime;

namespace Mslp.Formats.Tests.Cases;

internal sealed class ReadingsTests
{
    private const double Gap = double.NaN;

    private SmallCase small = null!;

    [SetUp]
    public void MakeCase() => small = new SmallCase();

    [TearDown]
    public void DeleteCase() => small.Dispose();

    [Test]
    public void A_ten_minute_row_counts_only_towards_the_step_in_which_it_ends()
    {
        var read = Far("11:50=200", "12:00=230", "12:10=233", "12:20=236", "12:30=239").Read();

        // From 12:15 to 12:30: five minutes of 233 V and ten of 236 V.
        Assert.That(read.Steps("far.v1"), Is.EqualTo([230, 235, 239, Gap]).Within(1e-9));
    }

    [Test]
    public void Minutes_are_averaged_even_when_the_clock_is_seconds_off()
    {
        var rows = Enumerable.Range(0, 30).Select(minute =>
            $"{new TimeOnly(12, minute).Add(TimeSpan.FromSeconds(minute % 2 == 0 ? 4 : -4)).ToString("O", null)[..8]}={220 + minute}");

        Assert.That(Far([.. rows]).Read().Steps("far.v1"), Is.EqualTo([227, 242, Gap, Gap]).Within(1e-9));
    }

    [Test]
    public void A_power_factor_gives_the_reactive_power_of_its_own_phase_only()
    {
        small.File("readings.csv", "time,meter,p1_kw,pf1,pf\n2025-10-27 12:00,main,4,0.8,0.9\n");

        Assert.That(small.Read().Steps("main.q1_kvar")[0], Is.EqualTo(3).Within(1e-12));
        Assert.That(small.Warnings(), Has.One.EqualTo("readings.csv:2: pf of \"main\" is not used: it has no p_kw."));
    }

    [Test]
    public void Rows_further_apart_than_the_step_are_a_doubt() => Assert.That(
        Far([.. Enumerable.Range(0, 26).Select(half => $"{half / 2}:{half % 2 * 3}0=230")]).Warnings(), Has.One.Contain("are 30min apart"));

    [Test]
    public void A_gap_stays_a_gap() => Assert.That(Far("12:00=230", "12:30=232").Read().Steps("far.v1"), Is.EqualTo([230, Gap, 232, Gap]));

    [Test]
    public void A_mean_over_two_steps_is_known_only_in_the_second() => Assert.That(
        Far("12:00=230", "12:30=232").Key("readings", "{ file: readings.csv, interval: 30min }").Read().Steps("far.v1"),
        Is.EqualTo([Gap, 230, Gap, 232]));

    [Test]
    public void A_step_depends_neither_on_later_rows_nor_on_where_the_case_starts([Values(60, 300, 420, 600, 900, 1800)] int seconds)
    {
        var setup = CaseReader.ReadSetup(small.Save());
        var dice = new Random(seconds);
        var (start, end) = (SmallCase.At("2025-10-26 00:00"), SmallCase.At("2025-10-27 18:00"));
        var rows = Enumerable.Range(0, (int)((end - start).TotalSeconds / seconds)).Where(_ => dice.NextDouble() < 0.7)
            .Select(i => new SeriesRow(start + Duration.FromSeconds((i * seconds) + dice.Next(-6, 7)), "far", "v1",
                220 + (20 * dice.NextDouble()))).ToList();
        var whole = setup.Assemble(SeriesSet.Empty, SeriesSet.Of(rows), setup.From, end).Steps("far.v1");

        var alone = whole.Select((_, step) => setup.From + (setup.Step * step)).Select(from =>
        {
            var needed = setup.RowsNeeded(RowKind.Readings, from, from + setup.Step, since: from);
            return setup.Assemble(SeriesSet.Empty, SeriesSet.Of(rows.Where(row => needed.Contains(row.Time))), from, from + setup.Step,
                since: from).Steps("far.v1")[0];
        });

        Assert.That(alone, Is.EqualTo(whole));
        Assert.That(whole.Count(double.IsFinite), Is.GreaterThan(4));
    }

    [Test]
    public void Steps_and_hours_lie_on_the_local_clock_and_cover_eight_weeks()
    {
        var read = small.Key("time-zone", "Asia/Kathmandu").Key("step", "30min").Key("to", "27/10/2025 23:59").Read();

        Assert.That(read.History.Kw.Start, Is.EqualTo(SmallCase.At("2025-08-31 18:15")));
        Assert.That(read.Estimation.Readings.Start, Is.EqualTo(read.History.Kw.Start));
        Assert.That((read.From, read.StepCount), Is.EqualTo((SmallCase.At("2025-10-27 06:15"), 24)));
    }

    [Test]
    public void Channels_are_ordered_and_those_that_cannot_be_used_are_dropped_with_a_warning()
    {
        small.File("network.dss", SmallCase.Network + "new line.cut bus1=x bus2=y\n")
            .File("meters.csv",
                "meter,bus,role,fed_by,feeds\nmain,a,estimation,,l1\nfar,c,estimation,,\nspur,d,estimation,line.spur,\n"
                + "lost,y,estimation,,\nquiet,b,estimation,,\n")
            .File("readings.csv", """
                time,meter,I1 (A),p_kw,U L3,v1,v12,v,current
                2025-10-27 12:00,main,12,8,231,232,400,,
                2025-10-27 12:00,far,,3,,229,,,
                2025-10-27 12:00,spur,,1,,228,,227,4
                2025-10-27 12:00,lost,,,,230,,,
                2025-10-27 12:00,gone,,,,230,,,
                """);

        Assert.That(small.Read().Channels(), Is.EqualTo(
            ["main.v1", "main.v3", "main.v12", "main.p_kw", "main.i1_a", "far.v1", "spur.v2", "spur.p_kw", "spur.i2_a", "lost.v1",
                "quiet.v1", "quiet.v2", "quiet.v3"]));
        Assert.That(small.Warnings(), Has.One.StartWith("meters.csv:3: p_kw of meter far cannot be used: it has neither fed_by nor feeds")
            .And.One.StartWith("meters.csv:4: v1 of meter spur cannot be used")
            .And.One.StartWith("meters.csv:5: meter lost is at bus \"y\", which no source reaches")
            .And.One.StartWith("readings.csv:6: rows are not used of meter \"gone\"")
            .And.One.EndWith("of 1 meter: \"quiet\"."));
    }

    [Test]
    public void A_lone_voltage_at_a_bus_with_three_phases_is_kept_and_marked()
    {
        var read = small.File("readings.csv", "time,meter,v,v2\n2025-10-27 12:00,main,,231\n2025-10-27 12:00,far,229,\n").Read();

        Assert.That(read.Channels(), Is.EqualTo(["main.v2", "far.v1"]));
        Assert.That(read.Estimation.Metering.Meters.Select(meter => meter.HasUnknownPhase), Is.EqualTo([false, true]));
    }

    [Test]
    public void Meters_get_their_flows_roles_and_accuracies()
    {
        var read = small.File("meters.csv",
            "Meter;Bus;Role;Fed by;Feeds\nmain;A;Estimation;vsource.source;-\nfar;c;estimation;;load.søren\nmid;b;evaluation;line.l1;\n")
            .Key("accuracy", "{ voltage-percent: 0.3, reactive-percent: 3, "
                + "meters: { FAR: { voltage-percent: 0.5, flow-percent: 2, reactive-percent: 4 } } }").Read();

        Assert.That(read.Estimation.Metering.Meters, Is.EqualTo(new Meter[]
        {
            new("main", 0) { Flow = new(ElementKind.Source, 0, Arrives: true), VoltageErrorPercent = 0.3, ReactiveErrorPercent = 3 },
            new("far", 2)
            {
                Flow = new(ElementKind.Load, 1, Arrives: false), VoltageErrorPercent = 0.5, FlowErrorPercent = 2, ReactiveErrorPercent = 4,
            },
        }));
        Assert.That(read.Evaluation.Metering.Meters.Single().Flow, Is.EqualTo(new MeterFlow(ElementKind.Branch, 0, Arrives: true)));
    }

    [Test]
    public void The_truth_has_three_columns_for_each_bus_that_it_names()
    {
        var truth = small.Key("truth", "truth.csv")
            .File("truth.csv", "time,bus,v1,v2,v3\n2025-10-27 12:15,d,,228,\n2025-10-27 12:15,a,231,232,233\n").Read().Truth!;

        Assert.That(truth.Buses, Is.EqualTo([0, 3]));
        Assert.That(truth.Volts.Row(1).ToArray(), Is.EqualTo([231, 232, 233, Gap, 228, Gap]));
    }

    [Test]
    public void A_posted_table_may_not_name_an_unknown_meter()
    {
        var setup = CaseReader.ReadSetup(small.Key("to", "").Key("history", "").Save());
        using var body = new MemoryStream("time,meter,v1\n2025-10-27 12:00,fra,230\n"u8.ToArray());

        Assert.That(() => setup.ReadStream(RowKind.Readings, body, "body"), Throws.TypeOf<BadInputException>().With.Message.EqualTo(
            "body:2: rows are of meter \"fra\", which the table of meters lacks. Did you mean \"far\"?"));
    }

    private SmallCase Far(params string[] rows) =>
        small.File("readings.csv",
            "time,meter,v1\n" + string.Concat(rows.Select(row => $"2025-10-27 {row.Replace("=", ",far,", StringComparison.Ordinal)}\n")));
}
