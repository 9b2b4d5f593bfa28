using static Mslp.Formats.Tests.Dss.Models;

namespace Mslp.Formats.Tests.Dss;

internal sealed class SyntaxTests
{
    private const string Line = "new line.l1 bus1=s bus2=a r1=0.1 x1=0 r0=0.1 x0=0 c1=0 c0=0\n";

    [TestCase("NEW Load.Home BUS1=A KV=0.4 KW=30 PF=1")]
    [TestCase("new load.home 3 a 0.4 30 1")]
    [TestCase("new load.home bus1=a 0.4, 30, 1")]
    [TestCase("n object=load.home b=a kv = 0.4\tkw= 30 pf =1")]
    [TestCase("new \"load.my home\" bus1='a.1.2.3' kv={0.4} kw=[30] pf=(1)")]
    [TestCase("new load.home bus1=a\n~ kv=0.4\nmore kw=30\n  m pf=1")]
    [TestCase("new load.home bus1=a kv=0.4 pf=1\n~kw=30")]
    [TestCase("new load.home bus1=a kv=(0.16 sqrt) kw=(2 3 ^ 2 swap - -5 *) pf=(90 sin)")]
    [TestCase("new load.home bus1=a kv=0.4 pf=1 kw=30! kw=1\n// edit load.home kw=2\n/* note\nedit load.home kw=3\n*/\n/* edit load.home kw=4 */")]
    [TestCase("new load.home bus1=a kv=0.4 pf=1\nnew linecode.other\nedit load.home kw=30")]
    [TestCase("new load.home bus1=a kv=0.4 pf=1\nnew linecode.other\nLoad.Home.kW=30")]
    [TestCase("new load.home bus1=a kv=0.4 pf=1\nnew linecode.other\nselect load.home\nkw=30")]
    [TestCase("new load.h1 bus1=a kv=0.4 pf=1\nnew load.h2 like=h1 bus1=a\nnew load.x like=h1 bus1=a\nbatchedit load.^H\\d kw=10")]
    [TestCase("var @bus=a @kw=15\nnew load.home bus1=@bus.1.2.3 kv=0.4 kw=(@kw 2 *) pf=1")]
    [TestCase("new load.off bus1=a\ndisable load.*\nnew load.home bus1=a kv=0.4 kw=30 pf=1 enabled=no\nenable load.home")]
    [TestCase("new load.off bus1=a kv=0.4\nopen load.off 1\nnew load.home bus1=a kv=0.4 kw=15 pf=1\nsolve loadmult=2")]
    public void A_load_may_be_written_in_many_ways(string load) =>
        AssertIsStreet(DssReader.Parse(Supply + Line + load + "\nbatchedit load..* vminpu=0.8"));

    [TestCase("[0.1 | 0 0.1 | 0 0 0.1]")]
    [TestCase("(0.1, 0, 0 | 0, 0.1, 0 | 0, 0, 0.1)")]
    [TestCase("\"0.1 0 0.1 0 0 0.1\"")]
    [TestCase("[0.1 0 0 0 0.1 0 0 0 0.1]")]
    [TestCase("[(1 10 /)|0 .1|0 0 1e-1|]")]
    public void A_matrix_may_be_whole_or_a_triangle(string ohms) => AssertIsStreet(DssReader.Parse(
        $"{Supply}new line.l1 s a rmatrix={ohms} xmatrix=[0|0 0|0 0 0] cmatrix=[0]\nnew load.home bus1=a kv=0.4 kw=30 pf=1 vminpu=0.8"));

    [Test]
    public void Clear_forgets_all_that_came_before() =>
        AssertIsStreet(DssReader.Parse($"{Street}new load.more bus1=a kv=0.4\nclear\n{Street}"));

    [Test]
    public void Reports_meters_shapes_and_solver_settings_are_skipped_and_never_reach_the_script()
    {
        var model = DssReader.Parse(Street + """
            new loadshape.day npts=2 mult=(file=absent.csv) action=dblsave
            edit load.home daily=day spectrum=none
            new generator.g bus1=a kv=0.4 kw=0 debugtrace=yes
            new monitor.m line.l1 1 mode=0
            new energymeter.e element=line.l1 action=save
            new fuse.f monitoredobj=line.l1 ratedcurrent=1
            set mode=yearly number=8760 tolerance=0.1 maxiterations=1 editor=evil recorder=yes
            solve
            export voltages out.csv
            show powers
            save circuit dir=copy
            plot profile
            fileedit notes.txt
            """);

        AssertIsStreet(model);
        Assert.That(model.Warnings, Is.Empty);
        Assert.That(model.Feeder.Script, Has.All.Match(
            @"^(set (defaultbasefrequency|controlmode|voltagebases)=|new (circuit|line|load|generator)\.|makebuslist$)"));
        Assert.That(model.Feeder.Script, Has.None.Match("debugtrace|daily|spectrum"));
    }

    [Test]
    public void Controls_are_held_with_one_warning_for_each_kind()
    {
        var model = DssReader.Parse(Street + """
            new regcontrol.r1 transformer=t1 vreg=130
            new regcontrol.r2 transformer=t2 vreg=130
            new capcontrol.c capacitor=c1
            new capcontrol.off capacitor=c1 enabled=no
            """);

        Assert.That(model.Warnings.Select(warning => warning.ToString()), Is.EqualTo(new[]
        {
            "network.dss:4: regcontrol.r1 is not followed: its transformer is held at its written tap. The same holds for 1 more.",
            "network.dss:6: capcontrol.c is not followed: its capacitor is held in its written state.",
        }));
    }

    [TestCase("invcontrol.i mode=voltvar")]
    [TestCase("expcontrol.e vreg=1.02")]
    [TestCase("storagecontroller.s element=line.l1 kwtarget=5")]
    public void A_control_of_inverters_is_held_with_a_warning(string control)
    {
        var model = DssReader.Parse($"{Street}new {control}");

        AssertIsStreet(model);
        Assert.That(model.Warnings.Single().ToString(), Does.StartWith("network.dss:4: ").And.Contain("held at their written power"));
    }

    [TestCase("new load.home kw=12\n~ pf=1", 4e3)]
    [TestCase("set allowduplicates=yes\nnew load.home bus1=a kv=0.4 kw=12 pf=1", 14e3)]
    public void An_element_that_is_defined_again_is_edited_unless_duplicates_are_allowed(string again, double wattsPerPhase)
    {
        var model = DssReader.Parse(Street + again);

        Assert.That(Solve(model)["a.1"].Magnitude, Is.EqualTo(Behind(0.1, wattsPerPhase)).Within(1e-4));
        Assert.That(model.Warnings.Single().Message, Does.StartWith("load.home is defined again"));
    }

    [Test]
    public void A_current_source_has_the_power_that_it_gives_as_written()
    {
        var source = DssReader.Parse($"{Supply}new isource.i phases=1 bus1=s.2 amps=10 angle=-120").Feeder.Loads.Single();

        Assert.That((source.Kw, source.Kvar), Is.EqualTo((-10 * SourceVolts / 1000, 0)).Within(1e-6));
    }

    [TestCase("set defaultbasefrequency=50")]
    [TestCase("set basefrequency=50")]
    [TestCase("edit vsource.source frequency=50")]
    public void A_frequency_that_comes_late_holds_throughout_with_a_warning(string late)
    {
        var model = DssReader.Parse($"{Supply}new reactor.x bus1=s bus2=a lmh=10\n{late}\nnew reactor.r bus1=a r=1 x=0");

        Assert.That(Solve(model)["a.1"].Magnitude, Is.EqualTo(SourceVolts / double.Hypot(1, 2 * Math.PI * 50 * 0.01)).Within(1e-4));
        Assert.That(model.Warnings.Single().Line, Is.EqualTo(3));
        Assert.That(model.Feeder.Script[0], Is.EqualTo("set defaultbasefrequency=50"));
    }

    [Test]
    public void A_transformer_reactance_of_zero_is_read_as_OpenDSS_reads_it_with_a_warning()
    {
        var model =
            DssReader.Parse($"{Supply}new transformer.t buses=[s a] kvs=[0.4 0.4] kva=160 %rs=[0 0] xhl=0\nnew reactor.r bus1=a r=1 x=0");

        Assert.That(Solve(model)["a.1"].Magnitude, Is.EqualTo(SourceVolts / double.Hypot(1, 7)).Within(1e-3));
        Assert.That(model.Warnings.Single().Message, Does.Contain("reactance of 0"));
    }

    [Test]
    public void A_curve_may_be_given_as_pairs()
    {
        var feeder = DssReader.Parse($"{Supply}new xycurve.t npts=2 points=[0 1.1 100 0.7]\nnew pvsystem.p bus1=s kv=0.4 pmpp=10 kva=10 temperature=50 p-tcurve=t").Feeder;

        Assert.That(feeder.Loads.Single().Kw, Is.EqualTo(-9).Within(1e-12));
    }
}
