using Mslp.Grid.Solving;
using static Mslp.Formats.Tests.Dss.Models;

namespace Mslp.Formats.Tests.Dss;

internal sealed class FaultTests
{
    private static readonly string[] Fragments =
    [
        "", " ", "\n", "=", "0", "-1", "1", "2", "4", "24", "99", "1e308", "1e-308", "NaN", "[", "]", "[]", "(", "\"", "|", ".", ".0",
        ".9", "~", "!", "/*", "@x",
        "\0", "İ", "\ud800", " like=a ", " phases=1 ", " phases=2 ", " conn=delta ", " windings=3 ", " nconds=1 ", " nphases=4 ",
        " kron=yes ", " switch=y ",
        " enabled=no ", " numsteps=2 ", "\nclear\n", "\nopen line.ab 2 1\n", "\nredirect x\n", "\nbatchedit line.( length=0\n",
        "\nbatchedit line..* phases=1\n",
    ];

    [TestCase("nwe line.l2", "no command \"nwe\". Did you mean \"new\"?")]
    [TestCase("new lien.l2\n~ length=2", "no class \"lien\". Did you mean \"line\"?")]
    [TestCase("new line.l2 lenght=2", "line.l2: there is no property \"lenght\". Did you mean \"length\"?")]
    [TestCase("new line.l2 length=2,5x", "line.l2: phases is \"5x\"")]
    [TestCase("new line.l2 length=2km", "length is \"2km\", but must be a number")]
    [TestCase("new line.l2 length=(1 0 /)", "must be a number")]
    [TestCase("new line.l2 length=-1", "must be 0 or more")]
    [TestCase("new line.l2 units=yards", "must be one of none, mi, kft")]
    [TestCase("new line.l2 bus1=a.x", "a bus and its conductors")]
    [TestCase("new line.l2 linecode=al95", "no linecode \"al95\" has been defined")]
    [TestCase("new line.l2 rmatrix=[1 | 0 1]", "a matrix for 3 phases")]
    [TestCase("edit load.hmoe kw=1", "Did you mean \"home\"?")]
    [TestCase("edit load.home kw=", "kw is \"\"")]
    [TestCase("edit load.home pf=1.2", "from -1 to 1")]
    [TestCase("open line.l1 3", "no terminal 3")]
    [TestCase("new load.z bus1=a model=8", "load.z: model=8 needs zipv")]
    [TestCase("new transformer.t buses=[a b c]", "a list for 2 windings")]
    [TestCase("new transformer.t buses=[a b] kv=1e-200", "transformer.t: its values give no finite admittance")]
    [TestCase("new vsource.v bus1=a mvasc3=1 mvasc1=1e6 x0r0=-0.25", "no impedance gives these fault levels")]
    [TestCase("edit line.l1 like=l1", "must be another object")]
    [TestCase("new transformer.t phases=1 windings=3 phases=3", "Give phases first")]
    [TestCase("new circuit.second", "a second circuit")]
    [TestCase("set laodmult=2", "Did you mean \"loadmult\"?")]
    [TestCase("doscmd del *.*", "doscmd would run a program")]
    [TestCase("reduce", "the command reduce would change the circuit")]
    [TestCase("allocateloads", "the command allocateloads")]
    [TestCase("set cktmodel=positive", "cktmodel")]
    [TestCase("set year=5", "load growth")]
    [TestCase("new upfc.u bus1=a", "upfc.u: the class upfc would change the voltages")]
    [TestCase("new isource.i bus1=a bus2=s amps=5", "isource.i: a current source between two buses")]
    [TestCase("new autotrans.t buses=[s a.1.2.3.4]", "its neutral on earth")]
    [TestCase("new generator.g bus1=a usermodel=mine.dll", "usermodel")]
    [TestCase("new pvsystem.p bus1=a controlmode=gfm", "grid-forming")]
    [TestCase("new load.n bus1=a.1.2.3.4 rneut=5", "rneut")]
    public void A_fault_names_its_file_line_and_cause(string fourthLine, string cause)
    {
        var fault = Faults(() => DssReader.Parse(Street + fourthLine)).Single();

        Assert.That(fault.ToString(), Does.StartWith("network.dss:4: ").And.Contain(cause));
    }

    [Test]
    public void An_unsupported_element_that_is_disabled_changes_nothing() =>
        AssertIsStreet(DssReader.Parse($"{Street}new upfc.u bus1=a enabled=no\nnew vccs.v bus1=a\ndisable vccs.v"));

    [Test]
    public void All_faults_are_listed_at_once_up_to_a_hundred()
    {
        Assert.That(Faults(() => DssReader.Parse($"{Street}edit load.home kw=x pf=y\n\nnonsense"))
            .Select(fault => fault.Line), Is.EqualTo(new[] { 4, 4, 6 }));
        Assert.That(Faults(() => DssReader.Parse(string.Concat(Enumerable.Repeat("nonsense\n", 500)))), Has.Length.EqualTo(101));
    }

    [Test]
    public void Any_mutated_model_gives_a_feeder_or_a_located_fault()
    {
        var texts = ExpectedVolts.Models.Select(name => File.ReadAllText(ExpectedVolts.ModelPath(name))).ToArray();
        var (random, read) = (new Random(20251213), 0);
        for (var i = 0; i < 3000; i++)
        {
            var text = Enumerable.Range(0, random.Next(1, 4))
                .Aggregate(texts[random.Next(texts.Length)], (model, _) => Mutate(model, random));
            try
            {
                var feeder = DssReader.Parse(text).AsWritten;
                var solution = WrittenPowerFlow.Solve(feeder);
                Assert.That(feeder.Branches.SelectMany(branch => branch.AdmittanceSiemens).All(Complex.IsFinite), text);
                Assert.That(solution.Failure is not null || solution.Volts.ToArray().All(Complex.IsFinite), text);
                read++;
            }
            catch (BadInputException bad)
            {
                Assert.That(bad.Faults.All(fault => fault is { File: "network.dss", Line: > 0 }), bad.Message);
            }
            catch (Exception error) when (error is not AssertionException)
            {
                Assert.Fail($"{error}\n{text}");
            }
        }

        Assert.That(read, Is.InRange(300, 2700), "both outcomes must be common, or the mutations test little");
    }

    /// <summary>Puts a fragment in at a letter or at a space, in place of a value, or in place of the rest of a line.</summary>
    private static string Mutate(string text, Random random)
    {
        int Next(int from, params char[] marks) => text.IndexOfAny(marks, from) is >= 0 and var found ? found : text.Length;
        var (at, how) = (random.Next(text.Length), random.Next(4));
        var start = how switch { 1 => Next(at, ' ', '\n'), 2 => Math.Min(Next(at, '=') + 1, text.Length), _ => at };
        var end = how switch { 2 => Next(start, ' ', '\n'), 3 => Next(start, '\n'), _ => start };
        return text[..start] + Fragments[random.Next(Fragments.Length)] + text[end..];
    }
}
