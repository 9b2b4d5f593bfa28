using System.Globalization;
using Mslp.Cli.Tests.Support;
using Mslp.Tables;
using Mslp.Tables.Sources;

namespace Mslp.Cli.Tests;

internal sealed class ResultChoiceTests
{
    [Test]
    public void Parquet_holds_the_very_cells_of_the_csv_and_files_of_the_earlier_run_are_named()
    {
        using var scratch = new ScratchFolder();
        var folder = TinyCase.Write(scratch);
        CliRun.Of("estimate", folder, "--pipeline", "fast").Expect(0);

        var run = CliRun.Of("estimate", folder, "--pipeline", "fast", "--format", "parquet").Expect(0);

        foreach (var table in new[] { "voltages", "residuals", "steps", "loads", "branches" })
        {
            var cells = Cells(scratch.PathOf($"case/results/{table}.csv"));
            Assert.That(Cells(scratch.PathOf($"case/results/{table}.parquet")), Is.EqualTo(cells).And.Count.GreaterThan(10), table);
        }

        Assert.That(run.Messages, Does.Contain("not replaced: voltages.csv, residuals.csv, steps.csv, loads.csv, branches.csv."));
    }

    [Test]
    public void Only_the_chosen_files_and_buses_are_written()
    {
        using var scratch = new ScratchFolder();

        CliRun.Of("estimate", TinyCase.Write(scratch), "--pipeline", "fast", "--files", "voltages,branches.csv", "--buses", "C").Expect(0);

        Assert.That(Directory.GetFiles(scratch.PathOf("case/results")).Select(Path.GetFileName),
            Is.EquivalentTo(["voltages.csv", "branches.csv", "metrics.json", "run.yaml"]));
        Assert.That(Names("voltages.csv"), Is.EqualTo(Enumerable.Repeat("c", 4)));
        Assert.That(Names("branches.csv"), Is.EqualTo(Enumerable.Repeat("line.bc", 4)));

        IEnumerable<string> Names(string file) =>
            File.ReadLines(scratch.PathOf($"case/results/{file}")).Skip(1).Select(row => row.Split(',')[1]);
    }

    [TestCase("--format", "xlsx", "must be csv or parquet")]
    [TestCase("--files", "volts", "not one of voltages, residuals")]
    [TestCase("--buses", "nowhere", "which the network lacks")]
    public void A_wrong_choice_writes_nothing(string option, string value, string message)
    {
        using var scratch = new ScratchFolder();

        Assert.That(CliRun.Of("estimate", TinyCase.Write(scratch), option, value).Expect(2).Messages, Does.Contain(message));
        Assert.That(scratch.PathOf("case/results"), Does.Not.Exist);
    }

    /// <summary>The header and every cell but a step's seconds, with times and numbers as their values.</summary>
    private static List<object> Cells(string path)
    {
        var cells = new List<object>();
        Table.Read(TableSource.OfFile(path, path), new(), new(), header => header is ["time", _, ..], table =>
        {
            cells.AddRange(table.Header);
            while (table.Next())
            {
                cells.Add(DateTimeOffset.Parse(table[0], CultureInfo.InvariantCulture));
                cells.AddRange(Enumerable.Range(1, table.Header.Length - 1).Where(column => table.Header[column] != "seconds")
                    .Select(column => table[column].ToString())
                    .Select(text => double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : (object)text));
            }
        });
        return cells;
    }
}
