using System.Globalization;
using System.IO.Compression;
using System.Text;
using NodaTime;

namespace Mslp.Tests;

/// <summary>Saves a clean history or readings table as utilities have them, for a case in <see cref="Zone"/>.</summary>
/// <param name="stem">The path of its file, without an extension.</param>
/// <param name="minutes">The length of its rows.</param>
internal sealed class TableForms(Sheet clean, string stem, int minutes)
{
    public const string Zone = "Europe/Copenhagen";

    /// <summary>Each form writes its files and gives the table's value in <c>case.yaml</c>.</summary>
    private static readonly ImmutableDictionary<string, Func<TableForms, Sheet, string>> Forms = new Dictionary<string, Func<TableForms,
        Sheet, string>>
    {
        ["clean"] = (to, sheet) => to.Csv(sheet),
        ["mark and CRLF"] = (to, sheet) => to.Save([.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(sheet.Text(end: "\r\n"))]),
        ["UTF-16 with tabs"] = (to, sheet) =>
            to.Save([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(sheet.Text("\t", "\r\n"))]),
        ["big-endian without a mark, CR"] = (to, sheet) => to.Save(Encoding.BigEndianUnicode.GetBytes(sheet.Text(end: "\r"))),
        ["Western code page, title"] = (to, sheet) =>
            to.Save(Encoding.Latin1.GetBytes("Målinger, Århus\n\nsep=;\n" + Commas(sheet).Text(";"))),
        ["quoted decimal commas"] = (to, sheet) => to.Csv(Commas(sheet).Values((_, cell) => $"\"{cell}\"")),
        ["watts with thousands marks"] = (to, sheet) => to.Csv(Commas(Powers(sheet, "w", "var", 1e3, "N6")), ";"),
        ["megawatts and kilovolts"] = (to, sheet) => to.Csv(Powers(sheet, "MW", "Mvar", 1e-3)
            .Values((column, cell) => column[0] == 'v' ? Sheet.Scaled(cell, 1e-3) : cell)
            .Headed(column => column[0] == 'v' ? column + " [kV]" : column)),
        ["energy"] = (to, sheet) => to.Csv(Powers(sheet, "kwh", "kvarh", to.Minutes / 60.0)),
        ["import and export"] = (to, sheet) => to.Csv(ImportAndExport(sheet)),
        ["upper case and spaces"] = (to, sheet) => to.Csv(sheet.Headed(Turkish).Each(row => [row[0], Turkish(row[1]), .. row[2..]]), " , "),
        ["extra columns, empty rows, NA"] = (to, sheet) => to.Csv(new Sheet(
            ["row", .. sheet.Header, "note"],
            [.. sheet.Values((_, cell) => cell == "" ? "NA" : cell)
                .Rows.SelectMany(row => new string[][] { ["7", .. row, "5\" pipe"], ["", ""], [] })])),
        ["shuffled and repeated"] = (to, sheet) => to.Csv(sheet with { Rows = Shuffled([.. sheet.Rows, .. sheet.Rows.Take(50)]) }),
        ["local ISO"] = (to, sheet) => to.Csv(Local(sheet, "yyyy-MM-dd HH:mm")),
        ["local, newest first"] = (to, sheet) => to.Csv(Local(sheet with { Rows = [.. sheet.Rows.Reverse()] }, "yyyy-MM-dd'T'HH:mm:ss")),
        ["day first"] = (to, sheet) => to.Csv(Local(sheet, "dd/MM/yyyy HH:mm"), settings: Order(sheet, "day-first")),
        ["month first"] = (to, sheet) => to.Csv(Local(sheet, "M/d/yyyy h:mm:ss tt"), settings: Order(sheet, "month-first")),
        ["date and time apart"] = (to, sheet) =>
            to.Csv(Local(sheet, "dd.MM.yyyy,HH:mm").Headed(column => column == "time" ? "Date,Time" : column)),
        ["offsets"] = (to, sheet) => to.Csv(sheet.Times(utc => InZone(utc).ToDateTimeOffset().ToString("O", CultureInfo.InvariantCulture))),
        ["Excel serials"] = (to, sheet) =>
            to.Csv(sheet.Times(utc => InZone(utc).ToDateTimeUnspecified().ToOADate().ToString("F6", CultureInfo.InvariantCulture))),
        ["Unix seconds"] = (to, sheet) => to.Csv(sheet.Times(utc => $"{new DateTimeOffset(utc).ToUnixTimeSeconds()}")),
        ["local end stamps"] = (to, sheet) =>
            to.Csv(Local(sheet.Times(utc => Sheet.Iso(utc.AddMinutes(to.Minutes))), "yyyy-MM-dd HH:mm"), settings: "stamps: end"),
        ["seconds off the grid"] = (to, sheet) =>
            to.Csv(sheet.Times(utc => Sheet.Iso(utc.AddSeconds(((utc.Minute + (7 * utc.Hour)) % 11) - 5)))),
        ["five minutes"] = (to, sheet) => to.Csv(to.Finer(sheet)),
        ["mapped columns"] = (to, sheet) => to.Csv(
            sheet.Headed(column => "Feld " + new string([.. column.Reverse()])),
            settings: $"columns: {{ "
                + $"{string.Join(", ", sheet.Header.Select(column => $"{column}: Feld {new string([.. column.Reverse()])}"))} }}"),
        ["a column for each"] = (to, sheet) => to.Csv(Wide(sheet)),
        ["a row for each value"] = (to, sheet) => to.Csv(new Sheet(
            [.. sheet.Header[..2], "channel", "value"],
            [.. sheet.Rows.SelectMany(row => row[2..].Select((cell, i) => new[] { row[0], row[1], sheet.Header[i + 2], cell }))])),
        ["a file for each day"] = (to, sheet) => to.Daily(sheet),
        ["gzip"] = (to, sheet) => to.Save(Gzip(Encoding.UTF8.GetBytes(sheet.Text())), ".csv.gz"),
        ["xlsx"] = (to, sheet) => to.Save(Local(sheet, "yyyy-MM-dd HH:mm").Workbook(), ".xlsx"),
        ["Parquet"] = (to, sheet) => to.Save(sheet.ParquetFile(isUtc: true), ".parquet"),
        ["Parquet in local time"] = (to, sheet) => to.Save(Local(sheet, "yyyy-MM-dd HH:mm").ParquetFile(isUtc: false), ".parquet"),
    }.ToImmutableDictionary();

    public static IEnumerable<string> Names => Forms.Keys.Order(StringComparer.Ordinal);

    private int Minutes => minutes;

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public string Save(string form) => Forms[form](this, clean);

    private static ZonedDateTime InZone(DateTime utc) => Instant.FromDateTimeUtc(utc).InZone(DateTimeZoneProviders.Tzdb[Zone]);

    private static Sheet Local(Sheet sheet, string format) =>
        sheet.Times(utc => InZone(utc).ToDateTimeUnspecified().ToString(format, CultureInfo.InvariantCulture));

    private static string Turkish(string text) => text.Replace('i', 'İ').ToUpperInvariant();

    private static Sheet Commas(Sheet sheet) =>
        sheet.Values((_, cell) => string.Concat(cell.Select(mark => mark switch { '.' => ',', ',' => '.', _ => mark })));

    private static Sheet Powers(Sheet sheet, string active, string reactive, double factor, string format = "R") => sheet
        .Values((column, cell) => column[0] is 'p' or 'q' ? Sheet.Scaled(cell, factor, format) : cell)
        .Headed(column => column.Split('_') is [var name, var unit] ? $"{name}_{(unit == "kw" ? active : reactive)}" : column);

    private static Sheet ImportAndExport(Sheet sheet) => new(
        [.. sheet.Header.SelectMany(column => column[0] == 'p' ? [column + " import", column + " export"] : new[] { column })],
        [.. sheet.Rows.Select(row => row.SelectMany((cell, i) => sheet.Header[i][0] != 'p' ? [cell]
            : cell == "" ? ["", ""] : cell[0] == '-' ? ["0", cell[1..]] : new[] { cell, "0" }).ToArray())]);

    private static string[][] Shuffled(string[][] rows)
    {
        new Random(7).Shuffle(rows);
        return rows;
    }

    private static Sheet Wide(Sheet sheet)
    {
        var names = sheet.Rows.Select(row => row[1]).Distinct().ToList();
        return new(
            ["time", .. names.SelectMany(name => sheet.Header[2..].Select(column => $"{name}_{column}"))],
            [.. sheet.Rows.GroupBy(row => row[0]).Select(time => (string[])
                [time.Key, .. names.SelectMany(name => time.FirstOrDefault(row => row[1] == name)?[2..]
                    ?? [.. sheet.Header[2..].Select(_ => "")])])]);
    }

    /// <summary>Rows that differ from each other, and whose mean is the clean row.</summary>
    private Sheet Finer(Sheet sheet) => sheet with
    {
        Rows = [.. sheet.Rows.SelectMany(row => Enumerable.Range(0, minutes / 5).Select(part => (string[])
            [Sheet.Iso(Sheet.TimeOf(row[0]).AddMinutes(5 * part)), row[1],
                .. row[2..].Select(cell => Sheet.Scaled(cell, 1 + (0.01 * ((part % 3) - 1))))]))],
    };

    /// <summary>Nothing when a date in the table settles the order.</summary>
    private static string Order(Sheet sheet, string order) =>
        sheet.Rows.Any(row => Sheet.TimeOf(row[0]).Day is > 12 and < 28) ? "" : $"dates: {order}";

    private string Daily(Sheet sheet)
    {
        foreach (var day in sheet.Rows.GroupBy(row => row[0][..10]))
        {
            Save(Encoding.UTF8.GetBytes((sheet with { Rows = [.. day] }).Text()), $"-{day.Key}.csv");
        }

        return $"{Path.GetFileName(stem)}-*.csv";
    }

    private string Csv(Sheet sheet, string delimiter = ",", string settings = "")
    {
        var file = Save(Encoding.UTF8.GetBytes(sheet.Text(delimiter)));
        return settings == "" ? file : $"{{ file: {file}, {settings} }}";
    }

    private string Save(byte[] bytes, string ending = ".csv")
    {
        File.WriteAllBytes(stem + ending, bytes);
        return Path.GetFileName(stem + ending);
    }
}
