using System.Globalization;
using System.Text;
using Mslp.Results;
using NodaTime;

namespace Mslp.Formats.Tests.Results;

internal sealed class CsvWriterTests
{
    [Test]
    public void Numbers_are_printed_as_the_general_formatter_prints_them()
    {
        var random = new Random(1);
        var cases = Enumerable.Range(0, 50_000)
            .Select(at => (Value: (random.NextDouble() - 0.3) * Math.Pow(10, random.Next(-4, 9)), Decimals: at % 10));

        Assert.That(
            cases.Where(one =>
                Number(one.Value, one.Decimals) != Expected(one.Value.ToString($"F{one.Decimals}", CultureInfo.InvariantCulture))),
            Is.Empty);

        static string Expected(string text) => text.Trim('-', '0', '.') == "" ? text.TrimStart('-') : text;
    }

    [TestCase(9999.99996, "10000.0000")]
    [TestCase(0.99996, "1.0000")]
    [TestCase(-0.00004, "0.0000")]
    [TestCase(-double.MaxValue, "-1.7976931348623157E+308")]
    [TestCase(double.NaN, "")]
    [TestCase(double.NegativeInfinity, "")]
    public void Awkward_numbers_are_printed_plainly(double value, string expected) => Assert.That(Number(value, 4), Is.EqualTo(expected));

    [Test]
    public void A_number_that_is_added_to_a_row_is_printed_like_any_other([Range(1, 4)] int decimals)
    {
        var (random, row) = (new Random(1), new byte[4 + FixedPoint.LongestBytes]);
        double[] values =
        [
            0, -0.0, -1e-9, 9.99996, 99.99996, 999.94, 999.99994, 999.99996, 1000, double.NaN, double.PositiveInfinity,
            .. Enumerable.Range(0, 5_000).Select(_ => (random.NextDouble() - 0.1) * Math.Pow(10, random.Next(-4, 6))),
        ];
        "bus"u8.CopyTo(row);

        Assert.That(values.Select(value => Encoding.UTF8.GetString(row, 0, new FixedPoint().Append(value, decimals, row, 3))),
            Is.EqualTo(values.Select(value => "bus," + Number(value, decimals))));
    }

    [TestCase("=1+1", "'=1+1")]
    [TestCase(" @sum(a1)", "' @sum(a1)")]
    [TestCase("-2+3", "'-2+3")]
    [TestCase("=f(\"a\",1)", "\"'=f(\"\"a\"\",1)\"")]
    [TestCase("a;=1", "\"a;=1\"")]
    [TestCase("-12.5", "-12.5")]
    [TestCase("007", "007")]
    [TestCase("søndervej-3", "søndervej-3")]
    public void A_name_stays_text_in_a_spreadsheet(string name, string cell) =>
        Assert.That(Encoding.UTF8.GetString(CsvWriter.Encode(name)), Is.EqualTo(cell));

    [Test]
    [SetCulture("da-DK")]
    public void Voltages_have_a_decimal_point_and_empty_cells_for_absent_phases_however_long_the_file()
    {
        using var stream = new MemoryStream();
        var longName = new string('x', 100_000);
        var writer = new VoltagesWriter(stream, ["a", longName]);
        for (var step = 0; step < 3; step++)
        {
            writer.Add(Instant.FromUtc(2025, 12, 13, 0, 15), [230.12345678, double.NaN, 6350.5, 1, 2, 3],
                step == 0 ? [] : [0.25, 0, 1, 0, 0, 0]);
        }

        writer.Flush();

        var lines = Encoding.UTF8.GetString(stream.ToArray()).Split('\n');
        using var all = Assert.EnterMultipleScope();
        Assert.That(lines, Has.Length.EqualTo(8));
        Assert.That(lines[0], Is.EqualTo("time,bus,v1,v2,v3,sd1,sd2,sd3"));
        Assert.That(lines[1], Is.EqualTo("2025-12-13T00:15:00Z,a,230.1235,,6350.5000,,,"));
        Assert.That(lines[2], Is.EqualTo($"2025-12-13T00:15:00Z,{longName},1.0000,2.0000,3.0000,,,"));
        Assert.That(lines[5], Is.EqualTo("2025-12-13T00:15:00Z,a,230.1235,,6350.5000,0.2500,,1.0000"));
    }

    private static string Number(double value, int decimals)
    {
        var bytes = new byte[FixedPoint.LongestBytes];
        return Encoding.UTF8.GetString(bytes, 0, new FixedPoint().Write(value, decimals, bytes));
    }
}
