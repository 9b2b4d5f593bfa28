namespace Mslp.Formats.Tests.Cases;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal sealed class CustomerTests : IDisposable
{
    private const double None = double.NaN;

    private readonly SmallCase small = new SmallCase().Key("power-factor", "1");

    [TestCase("time,load,p_kw,v1,v2,v3,v\n@,irma,1.5,231,232,233,\n@,søren,2.5,,,,229\n@,zoe,0.5,,228,,")]
    [TestCase("Time;Load;P [kW];U L1 [kV];U L2 [kV];U L3 [kV]\n@;irma;1,5;0,231;0,232;0,233\n@;søren;2,5;0,229;0;0\n@;zoe;0,5;0,228;;")]
    [TestCase("time,irma,irma_v1,irma_v2,irma_v3,søren,søren_v,zoe,zoe_v\n@,1.5,231,232,233,2.5,229,0.5,228")]
    [TestCase("time,P irma kW,irma,V1 irma,V2 irma,V3 irma,søren,Voltage søren,zoe,Voltage zoe\n@,,1.5,231,232,233,2.5,229,0.5,228")]
    [TestCase("time,load,channel,value\n@,zoe,p_kw,0.5\n@,irma,p_kw,1.5\n@,irma,v1,231\n@,irma,v2,232\n@,irma,v3,233\n"
        + "@,søren,p_kw,2.5\n@,søren,v,229\n@,zoe,v,228")]
    [TestCase("time,load,p_kw\n@,irma,1.5\n@,søren,2.5\n@,zoe,0.5", "time,load,v1,v2,v3\n@,irma,231,232,233\n@,søren,229,,\n@,zoe,228,,")]
    public void Volts_are_read_in_every_layout_even_of_a_customer_whom_the_network_lacks(params string[] files)
    {
        var read = History(files).Read();

        Assert.That(read.History.Customers.Select(one => (one.Name, one.Load)),
            Is.EqualTo([("irma", 0), ("søren", 1), ("zoe", (int?)null)]));
        Assert.That(read.History.Customers.SelectMany(one => Noon(one.Volts)), Is.EqualTo([231, 232, 233, 229, 228]).Within(1e-9));
        Assert.That(read.History.Customers.SelectMany(one => Noon(one.Power)), Is.EqualTo([1.5, 0, 2.5, 0, 0.5, 0]));
        Assert.That(Noon(read.History.Kw), Is.EqualTo([1.5, 2.5]));
        Assert.That(read.Warnings.Select(doubt => doubt.Message), Has.One.Contain("\"zoe\", which the network lacks"));
    }

    [Test]
    public void Volts_are_averaged_to_the_hour_without_zeros_and_a_missing_phase_keeps_its_place()
    {
        var read = History("time,load,p_kw,v1,v2,v3\n@,irma,1,230,,240\n2025-10-26 12:30,irma,1,232,,0\n@,søren,1,,,").Read();

        Assert.That(Noon(read.History.Customers.Single().Volts), Is.EqualTo([231, None, 240]));
    }

    [Test]
    public void Each_point_behind_a_load_keeps_its_own_power_and_volts()
    {
        var read = History("time,point,p_kw,v\n@,101,1,230\n@,102,4,231").Key("connections", "points.csv")
            .File("points.csv", "point,load,direction\n101,søren,\n102,søren,export").Read();

        Assert.That(read.History.Customers.Select(one => (one.Name, one.Load, Noon(one.Power)[0], Noon(one.Volts)[0])),
            Is.EqualTo([("101", (int?)1, 1.0, 230.0), ("102", 1, -4, 231)]));
        Assert.That(read.Kw("søren", "2025-10-26 12:00"), Is.EqualTo(-3));
    }

    [TestCase("0.231")]
    [TestCase("400")]
    public void Volts_in_another_unit_are_left_out_with_a_warning(string volts)
    {
        var read = History($"time,load,p_kw,v\n@,irma,1,{volts}\n@,søren,1,230").Read();

        Assert.That(read.History.Customers.Select(one => one.Name), Is.EqualTo(["søren"]));
        Assert.That(read.Warnings.Select(doubt => doubt.Message), Has.One.StartWith("the volts of \"irma\" are far"));
    }

    [Test]
    public void Without_volts_an_unknown_load_is_a_fault() =>
        Assert.That(History("time,load,p_kw\n@,irma,1\n@,zoe,1").Faults(), Has.One.StartWith("h0.csv:3: rows are of load \"zoe\""));

    [Test]
    public void The_rest_of_a_district_is_passed_over_on_request() => Assert.That(
        History("time,load,p_kw,v\n@,irma,1,230\n@,zoe,1,230").Key("history", "{ file: h0.csv, skip-unknown: true }").Read()
            .History.Customers.Select(one => one.Name),
        Is.EqualTo(["irma"]));

    [Test]
    public void A_case_names_the_findings_that_it_accepts_and_forbids()
    {
        var read = small.Key("findings", "{ accept: [phase load.irma], forbid: cable }").Read();

        Assert.That(read.Accepted.Concat(read.Forbidden), Is.EqualTo(["phase load.irma", "cable"]));
    }

    public void Dispose() => small.Dispose();

    private static double[] Noon(TimeTable table) => table.Row(table.RowOf(SmallCase.At("2025-10-26 12:00"))).ToArray();

    private SmallCase History(params string[] files) => files.Index().Aggregate(
        small.Key("history", "h*.csv").File("history.csv", "time,load,p_kw"),
        (saved, file) => saved.File($"h{file.Index}.csv", file.Item.Replace("@", "2025-10-26 12:00", StringComparison.Ordinal)));
}
