using Mslp.Cases;
using Mslp.Estimation;
using Mslp.Networks;
using Mslp.Tables;

namespace Mslp.Formats.Tests.Cases;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal sealed class SwitchingTests : IDisposable
{
    private const string Header = "time,element,state\n";

    private readonly SmallCase small = new SmallCase().Key("switching", "switching.csv").Key("time-zone", "Europe/Copenhagen")
        .File("network.dss", SmallCase.Network + """
            new transformer.t1 buses=[c e] kvs=[0.4 0.4] kvas=[50 50]
            new transformer.l2 buses=[c f] kvs=[0.4 0.4] kvas=[50 50] taps=[1.025 1]
            """);

    [Test]
    public void Rows_become_changes_in_the_order_of_time_however_old_and_up_to_the_end()
    {
        var read = small.File("switching.csv", """
            Time;Element;State;Phases
            2025-10-27 12:07;L1;Closed;
            2020-01-01 01:00;line.l1;OPEN;
            2025-10-27 12:30;t1;0,975;
            2025-10-27 12:30;transformer.l2;1.05;
            2025-10-27 12:45;line.l2;open;L2
            2025-10-27 12:45;line.l2;open;b
            2025-10-27 13:00;line.l1;open;
            """).Read();

        Assert.That(read.Switching, Is.EqualTo(new Switching[]
        {
            new(SmallCase.At("2020-01-01 00:00"), new SetOpen("line.l1", IsOpen: true)),
            new(SmallCase.At("2025-10-27 11:07"), new SetOpen("line.l1", IsOpen: false)),
            new(SmallCase.At("2025-10-27 11:30"), new SetTap("transformer.t1", Winding: 1, 0.975)),
            new(SmallCase.At("2025-10-27 11:30"), new SetTap("transformer.l2", Winding: 0, 1.05)),
            new(SmallCase.At("2025-10-27 11:45"), new SetOpen("line.l2", IsOpen: true) { Conductor = 2 }),
        }));
        Assert.That(read.Files, Has.One.EndWith("switching.csv"));
    }

    [TestCase(Header + "2025-10-27 12:00,line.spurr,open", 2, "Did you mean \"line.spur\"?")]
    [TestCase(Header + "2025-10-27 12:00,l2,open", 2, "Write one of \"line.l2\", \"transformer.l2\"")]
    [TestCase(Header + "2025-10-27 12:00,load.irma,open", 2, "list of lines, switches")]
    [TestCase(Header + "2025-10-27 12:00,,open", 2, "names no element")]
    [TestCase(Header + "2025-10-27 12:00,l1,1", 2, "must be open or closed")]
    [TestCase(Header + "2025-10-27 12:00,l1,", 2, "must be open or closed")]
    [TestCase(Header + "2025-10-27 12:00,l1,open maybe", 2, "must be open or closed")]
    [TestCase(Header + "2025-10-27 12:00,t1,3", 2, "not the tap's position")]
    [TestCase(Header + "2025-10-27 12:00,spur,open 1", 2, "no such phase")]
    [TestCase(Header + "noon,l1,open", 2, "cannot be read")]
    [TestCase(Header + "2025-10-26 02:30,l1,open", 2, "occurs twice")]
    [TestCase(Header + "2025-10-27 12:00,l1,open\n2025-10-27T11:00Z,line.l1,closed", 3, "but open from the same time at switching.csv:2")]
    [TestCase("time,end,element,state\n", 1, "holds until the element's next row")]
    [TestCase("time,element\n", 1, "no column \"state\"")]
    public void A_faulty_row_is_named_with_its_line_and_cause(string table, int line, string cause) => Assert.That(
        small.File("switching.csv", table).Faults(),
        Has.Length.EqualTo(1).And.One.StartWith($"switching.csv:{line}: ").And.One.Contain(cause));

    [Test]
    public void A_posted_table_gives_its_good_rows_in_a_spelling_that_is_read_again()
    {
        var (setup, findings) = (CaseReader.ReadSetup(small.Save()), new Findings());
        using var body = new MemoryStream("time,element,state,phase\n2025-10-27 12:00,L1,Opened,31\n2025-10-27 12:00,x,open,"u8.ToArray());

        var rows = setup.ReadSwitching(body, "body", findings);

        Assert.That(rows, Is.EqualTo([new SwitchingRow(SmallCase.At("2025-10-27 11:00"), "line.l1", "open 13")]));
        Assert.That(findings.Faults.Select(fault => fault.Line), Is.EqualTo([3]));
        Assert.That(setup.Switching.Changes(rows, setup.To).Select(row => ((SetOpen)row.Change).Conductor), Is.EqualTo([1, 3]));
    }

    public void Dispose() => small.Dispose();
}
