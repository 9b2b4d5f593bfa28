using Mslp.Cases;
using Mslp.Estimation;

namespace Mslp.Formats.Tests.Cases;

/// <summary>One table as other programs save it. <c>Saved/write.py</c> made the files.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal sealed class SavedTableTests : IDisposable
{
    private readonly SmallCase small = new SmallCase()
        .File("meters.csv", "meter,bus,role,feeds\nmålerA,a,estimation,line.l1\nmålerB,c,estimation,\n")
        .File("history.csv", "time,load,p_kw,q_kvar\n2025-06-14 12:00,irma,1.5,0.5\n2025-06-14 12:00,søren,2.5,0.5\n")
        .Key("time-zone", "Europe/Copenhagen").Key("from", "2025-06-15 23:00").Key("to", "2025-06-16 01:00");

    [TestCase("delta-nanoseconds.parquet")]
    [TestCase("delta-local-pages-v2.parquet")]
    [TestCase("delta-date-and-time.parquet")]
    [TestCase("delta-decimals.parquet")]
    [TestCase("decimals.parquet")]
    [TestCase("time-in-nanoseconds.parquet")]
    [TestCase("binary-names.parquet")]
    [TestCase("fixed-names-small-floats.parquet")]
    [TestCase("int96-utc.parquet", "time-zone: UTC")]
    [TestCase("int96-local.parquet", "time-zone: Europe/Copenhagen")]
    [TestCase("pandas-int96-local.parquet")]
    [TestCase("pandas-int96-utc.parquet")]
    [TestCase("pandas-index.parquet")]
    [TestCase("pandas-timedelta.parquet")]
    [TestCase("fastparquet.parquet")]
    [TestCase("polars.parquet")]
    [TestCase("duckdb.parquet")]
    [TestCase("1904.xlsx")]
    [TestCase("1904-serials.xlsx")]
    [TestCase("serials-apart.xlsx")]
    [TestCase("time-on-1900-01-01.xlsx")]
    [TestCase("ends-as-duration.xlsx", "stamps: end")]
    [TestCase("ends-as-clock.xlsx", "stamps: end")]
    [TestCase("ends-1904.xlsx", "stamps: end")]
    [TestCase("units.xlsx")]
    [TestCase("unused-formulas.xlsx")]
    [TestCase("computed-formulas.xlsx")]
    [TestCase("merged-times.xlsx")]
    [TestCase("merged-names.xlsx")]
    [TestCase("merged-1904.xls")]
    [TestCase("pivot.xlsx")]
    [TestCase("pivot-by-meter.xlsx")]
    [TestCase("pivot.parquet")]
    [TestCase("pivot.csv")]
    public void A_saved_table_gives_the_values_that_were_saved(string file, string settings = "")
    {
        var read = Saved(file, settings).Read();

        AssertValues(read);
        Assert.That(read.Warnings, Is.Empty);
    }

    [TestCase("int96-utc.parquet", "", "are taken as UTC")]
    [TestCase("pandas-int96-utc.parquet", "time-zone: Europe/London", "\"time-zone\" is not used")]
    [TestCase("delta-nanoseconds.parquet", "time-zone: Europe/London", "\"time-zone\" is not used")]
    public void A_zone_that_is_assumed_or_overruled_is_told(string file, string settings, string warning)
    {
        var read = Saved(file, settings).Read();

        AssertValues(read);
        Assert.That(read.Warnings.Select(doubt => doubt.Message), Has.One.Contain(warning));
    }

    [TestCase("uncomputed-openpyxl.xlsx")]
    [TestCase("uncomputed-xlsxwriter.xlsx")]
    public void A_formula_that_was_never_computed_is_one_fault(string file) =>
        Assert.That(Saved(file).Faults(), Has.Length.EqualTo(1).And.One.StartWith($"{file}:2: column 3 holds a formula that was never"));

    [TestCase("#DIV/0!")]
    [TestCase("#VÆRDI!")]
    [TestCase("#NAME?")]
    [TestCase("Err:502")]
    [TestCase("######")]
    [TestCase(null)]
    public void An_error_cell_loses_one_reading_with_a_warning(string? error)
    {
        var read = error is null ? Saved("error.xlsx").Read()
            : small.File("readings.csv", $"time,meter,v1\n2025-06-15 23:00,målerB,228.25\n2025-06-15 23:15,målerB,{error}\n").Read();

        Assert.That(read.Steps("målerB.v1")[..2], Is.EqualTo([228.25, double.NaN]));
        Assert.That(read.Warnings.Select(doubt => doubt.Message), Has.One.Contain($"is \"{error ?? "#DIV/0!"}\", an error"));
    }

    [TestCase("time,load,p\n,,W\n2025-06-14 12:00,irma,1500")]
    [TestCase("time,load,p_w\nyyyy-mm-dd,-,(W)\n2025-06-14 12:00,irma,1500\ntime,load,p_w\nyyyy-mm-dd,-,(W)")]
    [TestCase("time,load,p\nUTC,,kW\n2025-06-14 10:00,irma,1.5")]
    [TestCase("time,irma\n,kWh\n2025-06-14 12:00,0.75\n2025-06-14 12:30,0.75")]
    [TestCase("time,load,p_kw\n----,----,----\n2025-06-14 12:00,irma,1.5")]
    [TestCase("load,irma,irma,søren\n,q_kvar,p_kw,p_kw\ntime,,,\n2025-06-14 12:00,0.5,1.5,9")]
    [TestCase("time,load,value\n,,MW\n2025-06-14 12:00,irma,0.0015")]
    [TestCase("date,time,load,p_kw\n2025-06-14 00:00:00,12:00,irma,1.5")]
    public void A_second_line_of_the_header_gives_units_and_the_zone(string history) =>
        Assert.That(small.File("history.csv", history).Read().Kw("irma", "2025-06-14 10:00"), Is.EqualTo(1.5).Within(1e-12));

    [TestCase("time,load,p_kw\n,,W\n2025-06-14 12:00,irma,1500", "contradicts the header")]
    [TestCase("time,load,p_kw,q\n,,kW,kVA\n2025-06-14 12:00,irma,1,1", "\"kVA\", which is unknown")]
    [TestCase("time,irma,\n,kW,kvar\n2025-06-14 12:00,1,1", "but no header")]
    [TestCase("date,time,load,p_kw\n2025-06-14,12.5,irma,1", "cannot be read")]
    [TestCase("time,load,p_kw\n1970-01-01T00:00:07Z,irma,1", "clock")]
    [TestCase("time,load,p_kw\n0001-01-01T00:00:00Z,irma,1", "clock")]
    [TestCase("time,load,p_kw\n2106-02-07 06:28,irma,1", "clock")]
    [TestCase("time,load,p_kw\n7,irma,1", "clock")]
    public void What_cannot_be_meant_is_a_fault(string history, string cause) =>
        Assert.That(small.File("history.csv", history).Faults(), Has.One.Contain(cause));

    [Test]
    public void A_workbook_whose_checksum_is_wrong_is_refused()
    {
        var bytes = File.ReadAllBytes(PathOf("1904.xlsx"));
        const int NameInDirectory = 46, ChecksumInDirectory = 16;
        bytes[bytes.AsSpan().LastIndexOf("xl/worksheets/sheet1.xml"u8) - NameInDirectory + ChecksumInDirectory] ^= 1;

        Assert.That(small.File("readings.csv", bytes).Faults(), Has.One.Contain("damaged"));
    }

    [TestCase("binary-names")]
    [TestCase("date-and-time-apart")]
    [TestCase("mac-1904-times")]
    [TestCase("merged-cells")]
    [TestCase("midnight-as-24")]
    [TestCase("row-of-units")]
    [TestCase("spark-local-times")]
    public void A_week_of_readings_is_the_same_in_every_form(string form) => Assert.That(
        CaseValues.Differences(
            CaseReader.Read(Checkout.Shared($"tables/{form}.yaml")).Numbers(),
            CaseReader.Read(Checkout.Shared("tables/plain.yaml")).Numbers()),
        Is.Empty);

    public void Dispose() => small.Dispose();

    private static void AssertValues(Case read)
    {
        var steps = Enumerable.Range(0, 8).ToList();
        Assert.That(read.Channels(), Is.EqualTo(["målerA.v1", "målerA.p_kw", "målerB.v1"]));
        Assert.That(read.Steps("målerA.v1"), Is.EqualTo(steps.Select(step => 231.5 + (step / 4.0))).Within(1e-9));
        Assert.That(read.Steps("målerB.v1"), Is.EqualTo(steps.Select(step => 228.25 + (step / 4.0))).Within(1e-9));
        Assert.That(read.Steps("målerA.p_kw"), Is.EqualTo(steps.Select(step => -1.25 + (step / 2.0))).Within(1e-9));
    }

    private static string PathOf(string file) => Checkout.PathOf($"tests/core/Mslp.Formats.Tests/Cases/Saved/{file}");

    private SmallCase Saved(string file, string settings = "") =>
        small.File(file, File.ReadAllBytes(PathOf(file))).Key("readings", $"{{ file: {file}, {settings} }}");
}
