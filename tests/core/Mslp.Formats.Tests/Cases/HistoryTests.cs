using System.Text;

namespace Mslp.Formats.Tests.Cases;

internal sealed class HistoryTests
{
    private const string Eloverblik = "\uFEFFMålepunkt id;Fra dato;Til dato;Mængde;Måleenhed;Kvalitet;Type\r\n";

    private const string Fluvius =
        "Van (datum);Van (tijdstip);Tot (datum);Tot "
            + "(tijdstip);EAN-code;Meter;Metertype;Register;Volume;Eenheid;Validatiestatus;Omschrijving\n";

    private SmallCase small = null!;

    [SetUp]
    public void MakeCase() => small = new SmallCase();

    [TearDown]
    public void DeleteCase() => small.Dispose();

    [TestCase("27-10-2025 01:00:00;27-10-2025 02:00:00", "")]
    [TestCase("2025-10-27 01.00;2025-10-27 02.00", ";")]
    public void An_Eloverblik_export_is_in_Danish_time_and_its_totals_are_skipped(string times, string ending)
    {
        var read = Connect("571313100000000001,irma").File("history.csv", Eloverblik
            + $"571313100000000001;{times};0,412;KWH;Målt;Tidsserie{ending}\r\n"
            + $"571313100000000001;{times};912,5;KWH;Målt;Måling{ending}\r\n").Read();

        Assert.That(read.Kw("irma", "2025-10-27 00:00"), Is.EqualTo(0.412));
    }

    [Test]
    public void The_ends_of_unsorted_Eloverblik_rows_tell_the_autumn_hours_apart()
    {
        var read = Connect("571313100000000001,irma").File("history.csv", Eloverblik
            + "571313100000000001;26-10-2025 02:00:00;26-10-2025 03:00:00;3;KWH;Målt;Tidsserie\r\n"
            + "571313100000000001;26-10-2025 03:00:00;26-10-2025 04:00:00;4;KWH;Målt;Tidsserie\r\n"
            + "571313100000000001;26-10-2025 01:00:00;26-10-2025 02:00:00;1;KWH;Målt;Tidsserie\r\n"
            + "571313100000000001;26-10-2025 02:00:00;26-10-2025 02:00:00;2;KWH;Målt;Tidsserie\r\n").Read();

        string[] hours = ["2025-10-25 23:00", "2025-10-26 00:00", "2025-10-26 01:00", "2025-10-26 02:00"];
        Assert.That(hours.Select(hour => read.Kw("irma", hour)), Is.EqualTo([1, 2, 3, 4]));
    }

    [Test]
    public void A_Fluvius_export_nets_its_registers_and_reads_no_use_as_zero()
    {
        var read = Connect("541448800000000001,irma").File("history.csv", Fluvius
            + Quarter("27-10-2025", "12:00", "12:15", "Afname Dag", "0,050")
            + Quarter("27-10-2025", "12:00", "12:15", "Injectie Dag", "0,300")
            + Quarter("27-10-2025", "10:00", "10:15", "Afname Nacht", "", "Geen verbruik")
            + Quarter("27-10-2025", "10:15", "10:30", "Afname Dag", "0,500")).Read();

        Assert.That(read.Kw("irma", "2025-10-27 11:00"), Is.EqualTo(-1).Within(1e-12));
        Assert.That(read.Kw("irma", "2025-10-27 09:00"), Is.EqualTo(1).Within(1e-12));
    }

    [Test]
    public void The_interleaved_autumn_hours_of_Fluvius_are_both_kept()
    {
        var rows = from quarter in Enumerable.Range(0, 4)
                   from summer in new[] { true, false }
                   from register in new[] { "Afname Nacht", "Injectie Nacht" }
                   let end = quarter < 3 ? $"02:{15 * (quarter + 1)}" : summer ? "02:00" : "03:00"
                   select Quarter("26-10-2025", $"02:{15 * quarter:00}", end, register, register[0] == 'I' ? "0,000" : summer
                       ? "0,250" : "0,750");

        var read = Connect("541448800000000001,irma").File("history.csv", Fluvius + string.Concat(rows)).Read();

        Assert.That((read.Kw("irma", "2025-10-26 00:00"), read.Kw("irma", "2025-10-26 01:00")), Is.EqualTo((1.0, 3.0)));
    }

    [Test]
    public void Customers_add_up_and_one_who_misses_an_hour_is_recalled_from_the_day_before()
    {
        var read = small.Key("connections", "c.csv").File("c.csv", "point,load,direction\nA,irma,\nB,irma,\nroof,irma,export\n").File("history.csv", """
            time,point,p_kw,q_kvar
            2025-10-25 12:00,a,1,0.1
            2025-10-25 12:00,b,2,0.2
            2025-10-25 12:00,roof,0.5,0
            2025-10-26 12:00,a,4,0.4
            2025-10-26 12:00,roof,1,0
            2025-10-27 12:00,a,8,0.8
            """).Read();

        Assert.That(read.Kw("irma", "2025-10-25 12:00"), Is.EqualTo(2.5));
        Assert.That(read.Kw("irma", "2025-10-26 12:00"), Is.EqualTo(5));
        Assert.That(read.Kvar("irma", "2025-10-26 12:00"), Is.EqualTo(0.6).Within(1e-12));
        Assert.That(read.Kw("irma", "2025-10-27 12:00"), Is.NaN, "most customers are missing");
    }

    [TestCase("p_kw,pf", "4,0.8", null, 3)]
    [TestCase("p_kw,cos phi", "4,-0.8", null, -3)]
    [TestCase("p_kw", "4", "0.8", 3)]
    [TestCase("p_kw,q_kvar", "4,", "0.8", 3)]
    [TestCase("p_kw", "4", null, 1.3147364)]
    public void Reactive_power_follows_from_a_power_factor(string header, string cells, string? setting, double kvar)
    {
        var read = small.Key("power-factor", setting ?? "").File("history.csv", $"time,load,{header}\n2025-10-26 12:00,irma,{cells}\n")
            .Read();

        Assert.That(read.Kvar("irma", "2025-10-26 12:00"), Is.EqualTo(kvar).Within(1e-6));
        Assert.That(read.Warnings.Any(warning => warning.Message.Contains("0.95 is assumed", StringComparison.Ordinal)),
            Is.EqualTo(header == "p_kw" && setting is null));
    }

    [Test]
    public void A_name_of_two_classes_must_be_qualified()
    {
        small.File("network.dss", SmallCase.Network + "new generator.irma bus1=b kv=0.4 kw=3\n");
        Assert.That(small.Faults(), Is.EqualTo(
            ["history.csv:2: rows are of load \"irma\", which is the name of several. Write one of \"load.irma\", \"generator.irma\"."]));

        var kw = small.File("history.csv", "time,load,p_kw\n2025-10-26 12:00,Generator.Irma,-2\n2025-10-26 12:00,load.irma,1\n").Read()
            .History.Kw;
        Assert.That(kw.Row(kw.RowOf(SmallCase.At("2025-10-26 12:00"))).ToArray(), Is.EqualTo([1, double.NaN, -2]));
    }

    [TestCase("", "time,irma,søren\n2025-10-26 12:00,1.5,2", 1.5)]
    [TestCase("", ",irma,søren\n2025-10-26 12:00,1.5,2", 1.5)]
    [TestCase("", "time,irma (W),søren (W)\n2025-10-26 12:00,1500,2000", 1.5)]
    [TestCase("units: Wh, interval: 30min", "time,irma\n2025-10-26 12:00,750", 1.5)]
    [TestCase("positive: generation", "time,load,p_kw\n2025-10-26 12:00,irma,1.5", -1.5)]
    [TestCase("time-zone: UTC+02", "time,load,p_kw\n2025-10-26 14:00,irma,1.5", 1.5)]
    [TestCase("decimal: point", "time;load;p_w\n2025-10-26 12:00;irma;1,500\n2025-10-26 13:00;irma;900", 1.5)]
    [TestCase("missing: -9999", "time,load,p_kw\n2025-10-26 12:00,irma,-9999.0", double.NaN)]
    [TestCase("skip-unknown: true", "time,load,p_kw\n2025-10-26 12:00,irma,1.5\n2025-10-26 12:00,other,1", 1.5)]
    [TestCase("", "end,load,kwh\n2025-10-26 12:30,irma,1\n2025-10-26 13:00,irma,0.5", 1.5)]
    [TestCase("", "time,load,p_kw\n10/11/2025 12:00,irma,9\n10/26/2025 12:00,irma,1.5", 1.5)]
    [TestCase("", "time,end,load,p_kw\n2025-10-25 13:00,2025-10-26 13:00,irma,1.5", double.NaN)]
    public void Settings_and_headers_give_the_value(string settings, string table, double kw) =>
        Assert.That(small.Key("history", $"{{ file: history.csv, {settings} }}").File("history.csv", table).Read()
            .Kw("irma", "2025-10-26 12:00"), Is.EqualTo(kw));

    [TestCase(',', "1.250", 1.5)]
    [TestCase(';', "0,25", 1500)]
    public void In_a_long_file_of_three_decimals_only_commas_between_cells_settle_the_mark_early(char between, string last, double kw)
    {
        var rows = Enumerable.Repeat("2025-10-26 12:00|irma|1.500", 12_000).Prepend("time|load|p_kw")
            .Append($"2025-10-26 13:00|irma|{last}");

        Assert.That(small.File("history.csv", string.Join('\n', rows).Replace('|', between)).Read().Kw("irma", "2025-10-26 12:00"),
            Is.EqualTo(kw));
    }

    [Test]
    public void Import_and_export_may_be_in_files_of_their_own()
    {
        var read = small.Key("history", "[{ file: in.csv, quantity: import_kw }, { file: out.csv, quantity: export_kw }]")
            .File("in.csv", "time,irma\n2025-10-26 12:00,1\n").File("out.csv", "time,irma\n2025-10-26 12:00,3\n2025-10-26 13:00,0\n")
            .Read();

        Assert.That(new[] { read.Kw("irma", "2025-10-26 12:00"), read.Kw("irma", "2025-10-26 13:00") }, Is.EqualTo([-2, double.NaN]));
    }

    [Test]
    public void Another_code_page_is_named_by_a_setting()
    {
        small.File("network.dss", SmallCase.Network + "new load.şule bus1=b kv=0.4 kw=3\n")
            .File("history.csv",
                CodePagesEncodingProvider.Instance.GetEncoding(1254)!.GetBytes("time,load,p_kw\n2025-10-26 12:00,ŞULE,2\n"));

        Assert.That(small.Faults().Single(), Does.Contain("set the table's \"encoding\""));
        Assert.That(small.Key("history", "{ file: history.csv, encoding: windows-1254 }").Read().Kw("şule", "2025-10-26 12:00"),
            Is.EqualTo(2));
    }

    private static string Quarter(string date, string from, string to, string register, string volume, string status = "Uitgelezen") =>
        $"{date};{from}:00;{date};{to}:00;=\"541448800000000001\";1SAG0000000001;Digitale meter;{register};{volume};kWh;{status};\n";

    private SmallCase Connect(string rows) => small.Key("connections", "connections.csv").File("connections.csv", "point,load\n" + rows);
}
