using static Mslp.Formats.Tests.Dss.Models;

namespace Mslp.Formats.Tests.Dss;

internal sealed class FeederFactTests
{
    private const string Levels = """
        new circuit.c bus1=mv basekv=11 pu=1.05
        new transformer.t buses=[mv lv] conns=[delta wye] kvs=[11 0.433] kva=300 tap=1.05
        new linecode.cable r1=0.2 x1=0.1 units=km normamps=250
        new line.coded bus1=lv bus2=a linecode=cable length=0.12
        new line.feet bus1=a bus2=b length=100 units=ft r1=0.001 x1=0.001 normamps=80
        new line.bare bus1=b bus2=c
        new line.link bus1=c bus2=d switch=yes
        new transformer.pole phases=1 windings=3 buses=[mv.1.2 split.1.0 split.0.2] kvs=[11 0.24 0.24] kvas=[48 48 48]

        """;

    [TestCase("", 433)]
    [TestCase("set voltagebases=[11 0.4]", 400)]
    [TestCase("set voltagebases=[11]", 433)]
    [TestCase("setkvbase d 0.42", 420)]
    public void Nominal_volts_follow_the_windings_unless_the_model_lists_a_base_near_them(string bases, double lineVolts)
    {
        var feeder = DssReader.Parse(Levels + bases).Feeder;

        Assert.That(feeder.Bus("d").NominalVolts, Is.EqualTo(lineVolts / Math.Sqrt(3)).Within(1e-9));
        Assert.That(feeder.Bus("mv").NominalVolts, Is.EqualTo(11000 / Math.Sqrt(3)).Within(1e-9));
    }

    [Test]
    public void Branches_have_their_kinds_lengths_and_ratings()
    {
        var feeder = DssReader.Parse(Levels).Feeder;

        Assert.That(feeder.Branches.Select(branch => branch.LengthMetres), Is.EqualTo(new[] { 0, 120, 30.48, 0, 0, 0 }).Within(1e-9));
        Assert.That(
            feeder.Branches.Select(branch => branch.Terminals[1].RatedAmps), Is.EqualTo(new[] { 400, 250, 80, 0, 0, 200 }).Within(0.1));
        Assert.That(feeder.Branches[0].Terminals[0].RatedAmps, Is.EqualTo(300 / 11.0 / Math.Sqrt(3)).Within(1e-9));
        Assert.That(feeder.Branches.Single(branch => branch.Kind == BranchKind.Switch).Name, Is.EqualTo("line.link"));
        Assert.That(feeder.Bus("split").NominalVolts, Is.EqualTo(240));
    }

    [Test]
    public void Generation_is_negative_consumption()
    {
        var feeder =
            DssReader.Parse($"{Street}new generator.g bus1=a kv=0.4 kw=8 kvar=6\nnew storage.b bus1=a kv=0.4 kwrated=5 kw=2").Feeder;

        Assert.That(feeder.Loads.Select(load => (load.Name, load.Kind, load.Kw, load.Kvar)), Is.EqualTo(new[]
        {
            ("home", LoadKind.Load, 30.0, 0.0), ("g", LoadKind.Generator, -8, -6), ("b", LoadKind.Storage, -2, 0),
        }));
    }

    [Test]
    public void A_neutral_is_energised_and_an_unfed_phase_is_not()
    {
        var feeder = DssReader.Parse(Supply + """
            new line.main phases=4 bus1=s.1.2.3.0 bus2=a.1.2.3.4
            new line.spur phases=4 bus1=a.1.2.3.4 bus2=b.1.2.3.4
            new line.beyond phases=4 bus1=b.1.2.3.4 bus2=c.1.2.3.4
            new load.b bus1=b.1.2.3.4 kv=0.4
            open line.spur 1 2
            open line.beyond 1
            """).Feeder;

        Assert.That(feeder.DeadNodes(), Is.EqualTo(new[] { "b.2", "c.1", "c.2", "c.3", "c.4" }));
        Assert.That(feeder.PhasesOf(0).Count, Is.EqualTo(2));
    }
}
