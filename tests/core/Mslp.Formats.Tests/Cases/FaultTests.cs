using System.Text;
using Mslp.Cases;

namespace Mslp.Formats.Tests.Cases;

internal sealed class FaultTests
{
    private const string Header = "time,load,p_kw\n";

    private SmallCase small = null!;

    [SetUp]
    public void MakeCase() => small = new SmallCase();

    [TearDown]
    public void DeleteCase() => small.Dispose();

    [TestCase(Header + "2025-10-26 12:00,imra,1", 2, "load \"imra\", which the network lacks. Did you mean \"irma\"?")]
    [TestCase(Header + "\n\r\n2025-10-26 12:00,irma,1.2.3", 4, "\"p_kw\" is \"1.2.3\", which is not a number")]
    [TestCase("note,time,load,p_kw\n\"two\nlines\",2025-10-26 11:00,irma,1\n,2025-10-26 12:00,irma,inf", 4, "not a number")]
    [TestCase(Header + "2025-10-26 12:00,irma,1e30", 2, "no meter can have read")]
    [TestCase(Header + "2025-10-26 12:00,irma,1,5", 2, "decimal comma needs quotes")]
    [TestCase(Header + "2025-10-26 12:00,irma,1\n2025-10-26 12:00,irma,2", 3, "has p_kw 2 at 2025-10-26T12:00:00Z, but 1 at history.csv:2")]
    [TestCase(Header + "2025-02-30 12:00,irma,1", 2, "the time \"2025-02-30 12:00\" cannot be read")]
    [TestCase(Header + "01/10/2025 12:00,irma,1\n02/10/2025 12:00,irma,1", 2, "\"dates: day-first\"")]
    [TestCase(Header + "13/10/2025 12:00,irma,1\n10/14/2025 12:00,irma,1", 3, "which have the day first")]
    [TestCase("time;load;p_w\n2025-10-26 12:00;irma;1.500\n2025-10-26 13:00;irma;900", 2, "\"decimal: point\"")]
    [TestCase("time;load;p_kw\n2025-10-26 11:00;irma;1.5\n2025-10-26 12:00;irma;1,5\n2025-10-26 13:00;irma;2,5", 2,
        "other numbers have decimal commas")]
    [TestCase("time,load,kwh\n2025-10-26 12:00,irma,1", 2, "\"interval\"")]
    [TestCase("time,load,power\n2025-10-26 12:00,irma,1", 1, "has no unit")]
    [TestCase("Export\nZeit,load,p_kw\n2025-10-26 12:00,irma,1", 2, "no column \"time\"")]
    [TestCase("time,load,pkw_,q_kvar\n2025-10-26 12:00,irma,1,1", 1, "no column \"p_kw\"")]
    [TestCase("time,load,p_kw,P (kW)\n2025-10-26 12:00,irma,1,2", 1, "are both p_kw")]
    [TestCase("time,load,p_kw,pf\n2025-10-26 12:00,irma,1,95", 2, "between -1 and 1")]
    [TestCase("time,load,p_kw,note\n2025-10-26 12:00,irma,1,\"open\n2025-10-26 13:00,irma,1,\n", 2, "is not closed")]
    public void A_fault_in_a_table_names_its_line_and_cause(string table, int line, string cause) =>
        Assert.That(small.File("history.csv", table).Faults(),
            Has.Length.EqualTo(1).And.All.StartWith($"history.csv:{line}: ").And.All.Contain(cause));

    [TestCase("main,z,estimation,,", "meter main is at bus \"z\", which the network lacks. Did you mean")]
    [TestCase("main,a,estimate,,", "Did you mean \"estimation\"?")]
    [TestCase("main,a,estimation,,line.l11", "Did you mean \"line.l1\"?")]
    [TestCase("main,a,estimation,,line.l2", "does not touch its bus \"a\". These do: \"line.l1\", \"vsource.source\".")]
    [TestCase("main,b,estimation,line.l1,line.l2", "both fed_by and feeds")]
    [TestCase("ma\tin,a,estimation,,", "control character")]
    [TestCase("FAR,b,estimation,,", "listed otherwise at meters.csv:2")]
    public void A_fault_in_the_meters_names_its_line_and_cause(string row, string cause) => Assert.That(
        small.File("meters.csv", $"meter,bus,role,fed_by,feeds\nfar,c,estimation,,\n{row}\n").Faults(),
        Has.Length.EqualTo(1).And.All.StartWith("meters.csv:3: ").And.All.Contain(cause));

    [TestCase("time-zone", "Europe/Copenhagn", 5, "Did you mean \"Europe/Copenhagen\"?")]
    [TestCase("from", "2025-10-27 12:07", 6, "Write 2025-10-27T12:00:00Z")]
    [TestCase("from", "01/10/2025", 6, "must be a time like")]
    [TestCase("to", "2025-10-27 12:00", 7, "must be after from")]
    [TestCase("step", "7min", 8, "divide an hour")]
    [TestCase("history", "histroy.csv", 3, "does not exist. Did you mean \"history.csv\"?")]
    [TestCase("history", "'*.parquet'", 3, "matches no file")]
    [TestCase("history", "{ file: history.csv, units: kJ }", 3, "the unit \"kJ\" is not one of")]
    [TestCase("history", "{ file: history.csv, stamp: end }", 3, "Did you mean \"stamps\"?")]
    [TestCase("conections", "c.csv", 9, "Did you mean \"connections\"?")]
    [TestCase("version", "2", 9, "Update MSLP")]
    [TestCase("accuracy", "{ meters: { fra: { flow-percent: 2 } } }", 9, "Did you mean \"far\"?")]
    public void A_fault_in_the_case_file_names_its_line_and_cause(string key, string value, int line, string cause) =>
        Assert.That(small.Key(key, value).Faults(), Has.Length.EqualTo(1).And.All.StartWith($"case.yaml:{line}: ").And.All.Contain(cause));

    [Test]
    public void The_faults_of_all_files_are_listed_at_once()
    {
        small.Key("stpe", "5min").File("network.dss", "new circuit.x\nnew lien.l1 bus1=a bus2=b\n")
            .File("meters.csv", "meter,bus,role\nfar,c,other\n")
            .File("history.csv", Header + "2025-10-26 12:00,irma,x\n").File("readings.csv", "time,meter,v1\nnoon,far,230\n");

        Assert.That(small.Faults().Select(fault => fault[..fault.IndexOf(' ', StringComparison.Ordinal)]),
            Is.EqualTo(["case.yaml:9:", "network.dss:2:", "meters.csv:2:", "history.csv:2:", "readings.csv:2:"]));
    }

    [Test]
    public void A_time_that_the_clocks_skipped_points_to_the_zone() => Assert.That(
        small.Key("time-zone", "Europe/Berlin").Key("from", "2025-03-31").Key("to", "2025-04-01")
            .File("history.csv", Header + "2025-03-30 02:00,irma,1\n").Faults(),
        Has.One.Contain("history.csv:2: the time \"2025-03-30 02:00\" does not exist in Europe/Berlin").And.One.Contain("\"time-zone\""));

    [Test]
    public void A_running_total_is_not_taken_for_the_energy_of_an_interval() => Assert.That(
        small.File("history.csv", "time,load,kwh\n" + Hours(72, hour => $"irma,{5000 + hour}")).Faults(), Has.One.Contain("running total"));

    [Test]
    public void Energy_whose_resolution_changes_is_refused()
    {
        var quarters =
            Enumerable.Range(0, 96).Select(i => $"{Sheet.Iso(Sheet.TimeOf("2025-10-25T00:00:00Z").AddMinutes(15 * i))},irma,{i % 3}\n");

        Assert.That(small.File("history.csv", "time,load,kwh\n" + Hours(48, hour => $"irma,{hour % 3}") + string.Concat(quarters)).Faults(),
            Has.One.Contain("are 1h apart here and 15min elsewhere"));
    }

    [Test]
    public void Endless_faults_are_cut_short()
    {
        var faults = small.File("history.csv", Header + string.Concat(Enumerable.Repeat("2025-10-26 12:00,irma,x\n", 5000))).Faults();

        Assert.That(faults, Has.Length.EqualTo(101).And.One.EndWith("more faults are not listed."));
    }

    [Test]
    public void The_counts_of_faults_that_are_not_listed_come_after_all_that_are()
    {
        var faults = small.File("history.csv", Header + string.Concat(Enumerable.Repeat("2025-10-26 12:00,irma,x\n", 416)))
            .File("readings.csv", "time,meter,v1\n" + string.Concat(Enumerable.Repeat("2025-10-26 12:00,far,x\n", 5000))).Faults();

        Assert.That(faults[200..], Is.EqualTo(
        [
            "history.csv: 316 more faults are not listed.",
            "readings.csv: reading stopped at line 1003, and 901 more faults are not listed.",
        ]));
    }

    [Test]
    public void A_gzip_file_that_is_cut_short_or_expands_without_bound_is_refused()
    {
        var whole = TableForms.Gzip(Encoding.UTF8.GetBytes(Header + Hours(72, hour => $"irma,{hour * 7919 % 101}")));
        Assert.That(small.File("history.csv", whole[..^40]).Faults(), Has.One.Contain("cut short"));

        var padding = Encoding.ASCII.GetBytes(Header + string.Concat(Enumerable.Repeat("# " + new string('x', 1 << 16) + "\n", 1100)));
        Assert.That(small.File("history.csv", TableForms.Gzip(padding)).Faults(), Has.One.Contain("200 times its size"));
    }

    [Test]
    public void A_row_without_end_is_refused() =>
        Assert.That(small.File("history.csv", Header + new string('1', 5 << 20)).Faults(),
            Has.One.Contain("longer than 4 million characters"));

    [Test]
    public void No_path_pattern_or_link_leaves_a_confined_case(
        [Values("path", "relative", "pattern", "link", "linked folder", "linked match")] string way)
    {
        using var outside = new ScratchFolder();
        var other = outside.Write("h.csv", Header + "2025-10-26 12:00,irma,7\n");
        if (way.StartsWith("link", StringComparison.Ordinal))
        {
            Assume.That(OperatingSystem.IsWindows(), Is.False, "Making links needs a privilege on Windows.");
            File.CreateSymbolicLink(small.Folder.PathOf("link.csv"), other);
            Directory.CreateSymbolicLink(small.Folder.PathOf("folder"), outside.Root);
        }

        var folder = small.Key("history", "'" + way switch
        {
            "path" => other,
            "relative" => Path.GetRelativePath(small.Folder.Root, other),
            "pattern" => Path.GetRelativePath(small.Folder.Root, outside.PathOf("*.csv")),
            "link" => "link.csv",
            "linked folder" => "folder/h.csv",
            _ => "l*.csv",
        } + "'").Save();

        Assert.That(CaseReader.Read(folder).Kw("irma", "2025-10-26 12:00"), Is.EqualTo(7));
        Assert.That(() => CaseReader.Read(folder, confineTo: folder),
            Throws.TypeOf<BadInputException>().With.Message.Contains("leads outside the case's folder"));
    }

    private static string Hours(int count, Func<int, string> cells) =>
        string.Concat(
            Enumerable.Range(0, count).Select(hour => $"{Sheet.Iso(Sheet.TimeOf("2025-10-23T00:00:00Z").AddHours(hour))},{cells(hour)}\n"));
}
