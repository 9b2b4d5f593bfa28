using System.Text;
using CsCheck;
using Mslp.Cases;
using Mslp.Tables;
using Mslp.Tables.TimeSeries;

namespace Mslp.Formats.Tests.Cases;

/// <summary>Whatever is done to a file, reading gives a case or faults that name a file, and throws nothing else.</summary>
internal sealed class MutationTests
{
    private static readonly string[] Pieces =
    [
        "", ",", ";", "\"", "'", "\n", "\r", "\t", "\0", " ", "-", ".", ":", "/", "*", "&a ", "*a", "<<: ", "[", "]", "{", "}", "!!", "? ",
        "|", "#", "\\", "~",
        "0", "9999999999", "1e999", "1e-999", "24:00", "+99", "Z", "PM", "NaN", "İ", "\uFEFF", "time", "end", "kwh", "../", "---\n", "%",
    ];

    private static readonly Sheet History = Sheet.Parse("""
        time,load,p_kw,q_kvar
        2025-10-25T23:00:00Z,irma,1.25,0.5
        2025-10-26T00:00:00Z,irma,-2.5,0.25
        2025-10-26T01:00:00Z,irma,3.75,
        2025-10-26T01:00:00Z,søren,1200.5,1
        """);

    [TestCaseSource(typeof(TableForms), nameof(TableForms.Names))]
    public void A_mutated_table_gives_rows_or_located_faults(string form)
    {
        using var small = new SmallCase().Key("time-zone", TableForms.Zone);
        var setup = CaseReader.ReadSetup(small.Key("history", new TableForms(History, small.Folder.PathOf("saved"), 60).Save(form)).Save());
        var file = Directory.GetFiles(small.Folder.Root, "saved*").Max(StringComparer.Ordinal)!;

        Mutate(file, iterations: 40, findings =>
        {
            var rows = setup.ReadFiles(RowKind.History, null, findings);
            Assert.That(rows.Rows().Select(row => row.Value), Has.All.Matches<double>(double.IsFinite));
            setup.Assemble(rows, SeriesSet.Empty, setup.From, setup.To, setup.From - NodaTime.Duration.FromDays(2));
        });
    }

    [TestCase("case.yaml", 600)]
    [TestCase("meters.csv", 120)]
    [TestCase("connections.csv", 60)]
    [TestCase("readings.csv", 120)]
    public void A_mutated_case_gives_a_case_or_located_faults(string name, int iterations)
    {
        using var small =
            new SmallCase().Key("step", "1h").Key("connections", "connections.csv").File("connections.csv", "point,load\np1,irma\n")
            .Key("history",
                "\n  - &h { file: ['hist*.csv'], columns: { time: time }, units: [kW], dates: day-first, interval: 1h }\n  - <<: *h")
            .Key("accuracy", "\n  flow-percent: 2\n  meters:\n    far: { voltage-percent: 0.5 }");
        var folder = small.Save();
        CaseReader.Read(folder, confineTo: folder);

        Mutate(small.Folder.PathOf(name), iterations,
            findings => Assert.That(CaseReader.Read(folder, folder, findings) is null, Is.EqualTo(findings.FaultCount > 0)));
    }

    private static void Mutate(string file, int iterations, Action<Findings> read)
    {
        var original = File.ReadAllBytes(file);
        var insertion =
            Gen.OneOf(Gen.Int[0, Pieces.Length - 1].Select(piece => Encoding.UTF8.GetBytes(Pieces[piece])), Gen.Byte.Array[1, 2]);
        var edits = Gen.Select(Gen.Int[0, original.Length], Gen.Int[0, 4], insertion).Array[1, 3];
        var dice = new PCG(1, 2025);
        for (var i = 0; i < iterations; i++)
        {
            var bytes = edits.Generate(dice, null, out _).Aggregate(original, (old, edit) =>
                [.. old.Take(edit.Item1), .. edit.Item3, .. old.Skip(edit.Item1 + (edit.Item2 == 4 ? edit.Item3.Length : edit.Item2))]);
            File.WriteAllBytes(file, bytes);
            var findings = new Findings();

            Assert.That(() => read(findings), Throws.Nothing, () => $"mutation {i}: {Encoding.UTF8.GetString(bytes)}");
            Assert.That(findings.Faults, Has.All.Property(nameof(InputFault.File)).Not.Null);
        }
    }
}
