using System.Globalization;
using System.IO.Compression;
using System.Security;

namespace Mslp.Tests;

/// <summary>A table of time, name and values, as a test saves it in other forms.</summary>
internal sealed record Sheet(string[] Header, IReadOnlyList<string[]> Rows)
{
    public static Sheet Parse(string csv)
    {
        var lines = csv.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Select(line => line.Split(','))
            .ToList();
        return new(lines[0], lines[1..]);
    }

    public static DateTime TimeOf(string cell) => DateTime.Parse(cell, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal);

    public static string Iso(DateTime utc) => utc.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    public static string Scaled(string cell, double factor, string format = "R") =>
        cell == "" ? "" : (double.Parse(cell, CultureInfo.InvariantCulture) * factor).ToString(format, CultureInfo.InvariantCulture);

    public string Text(string delimiter = ",", string end = "\n") =>
        string.Concat(Rows.Prepend(Header).Select(row => string.Join(delimiter, row) + end));

    public Sheet Each(Func<string[], string[]> change) => this with { Rows = [.. Rows.Select(change)] };

    public Sheet Times(Func<DateTime, string> spell) => Each(row => [spell(TimeOf(row[0])), .. row[1..]]);

    /// <param name="change">Takes the column's header and the cell.</param>
    public Sheet Values(Func<string, string, string> change) =>
        Each(row => [.. row.Select((cell, i) => i < 2 ? cell : change(Header[i], cell))]);

    public Sheet Headed(Func<string, string> change) => this with { Header = [.. Header.Select(change)] };

    /// <summary>A workbook with a sheet of notes first. The first column is of date cells when its texts are times.</summary>
    public byte[] Workbook()
    {
        const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
        const string Relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            Add("xl/workbook.xml", $"""
                <workbook {Main} xmlns:r="{Relation}"><sheets>
                <sheet name="Notes" sheetId="1" r:id="s1"/><sheet name="Data" sheetId="2" r:id="s2"/></sheets></workbook>
                """);
            Add("xl/_rels/workbook.xml.rels", $"""
                <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
                <Relationship Id="s1" Type="{Relation}/worksheet" Target="worksheets/sheet1.xml"/>
                <Relationship Id="s2" Type="{Relation}/worksheet" Target="worksheets/sheet2.xml"/>
                <Relationship Id="st" Type="{Relation}/styles" Target="styles.xml"/></Relationships>
                """);
            Add("xl/styles.xml",
                $"<styleSheet {Main}><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"22\" applyNumberFormat=\"1\"/></cellXfs></styleSheet>");
            Add("xl/worksheets/sheet1.xml", Cells([["Exported for the grid company"]]));
            Add("xl/worksheets/sheet2.xml", Cells(Rows.Prepend(Header)));

            void Add(string name, string xml)
            {
                using var entry = new StreamWriter(zip.CreateEntry(name).Open());
                entry.Write(xml);
            }
        }

        return bytes.ToArray();

        static string Cells(IEnumerable<string[]> rows) =>
            $"<worksheet "
                + $"{Main}><sheetData>{string.Concat(rows.Select((row, i) => $"<row r=\"{i + 1}\">{string.Concat(row.Select(Cell))}</row>"))}</sheetData></worksheet>";

        static string Cell(string text, int column) => text == "" ? "<c/>"
            : column == 0 && DateTime.TryParse(text, CultureInfo.InvariantCulture, out var time)
                ? FormattableString.Invariant($"<c s=\"1\"><v>{time.ToOADate()}</v></c>")
            : double.TryParse(text, CultureInfo.InvariantCulture, out _) ? $"<c><v>{text}</v></c>"
            : $"<c t=\"inlineStr\"><is><t>{SecurityElement.Escape(text)}</t></is></c>";
    }

    /// <summary>Parquet in two row groups, with typed times that are instants or else on a wall clock.</summary>
    public byte[] ParquetFile(bool isUtc)
    {
        var time = new Parquet.Schema.DateTimeDataField(Header[0], Parquet.Schema.DateTimeFormat.Timestamp, isAdjustedToUTC: isUtc,
            unit: Parquet.Schema.DateTimeTimeUnit.Micros);
        var name = new Parquet.Schema.DataField<string>(Header[1]);
        var values = Header[2..].Select(header => new Parquet.Schema.DataField<double?>(header)).ToList();
        using var bytes = new MemoryStream();
        Write().GetAwaiter().GetResult();
        return bytes.ToArray();

        async Task Write()
        {
            await using var writer =
                await Parquet.ParquetWriter.CreateAsync(new Parquet.Schema.ParquetSchema([time, name, .. values]), bytes);
            foreach (var rows in Rows.Chunk((Rows.Count / 2) + 1))
            {
                using var group = writer.CreateRowGroup();
                await group.WriteAsync<DateTime>(time,
                    rows.Select(row => DateTime.SpecifyKind(TimeOf(row[0]), DateTimeKind.Utc)).ToArray().AsMemory());
                await group.WriteAsync(name, rows.Select(row => row[1]).ToArray());
                foreach (var (i, field) in values.Index())
                {
                    double?[] column =
                        [.. rows.Select(row => row[i + 2] == "" ? (double?)null : double.Parse(row[i + 2], CultureInfo.InvariantCulture))];
                    await group.WriteAsync<double>(field, new ReadOnlyMemory<double?>(column));
                }
            }
        }
    }
}
