using System.Text;
using Mslp.Tables.Sources;

namespace Mslp.Formats.Tests.Cases;

internal sealed class CsvRowsTests
{
    [Test]
    public void Lines_before_the_first_quote_are_split_as_the_csv_library_splits_them([Range(1, 6)] int seed)
    {
        var dice = new Random(seed);
        string[] pieces = ["a", "12.5", "ø€", " ", ",", ",", ",", ";", "\n", "\r\n", "#"];
        string Text(int count) => string.Concat(dice.GetItems(pieces, count));
        var text = Text(30_000) + seed switch { 1 => "", 2 => "\nx", 3 => "\n", 4 => "\n\"a,\nb\",", _ => new string('x', 40_000) };
        text += seed > 3 ? Text(500) : "";

        Assert.That(Rows("title\n" + text), Is.EqualTo(Rows("\"title\"\n" + text)).And.Count.GreaterThan(4000));
    }

    private static List<string> Rows(string text)
    {
        using var rows = new CsvRows(new MemoryStream(Encoding.UTF8.GetBytes(text)), null, ',');
        var all = new List<string>();
        while (rows.Read())
        {
            all.Add($"{rows.Line}: {string.Join('|', Enumerable.Range(0, rows.Count).Select(column => rows.Cell(column).ToString()))}");
        }

        return all;
    }
}
