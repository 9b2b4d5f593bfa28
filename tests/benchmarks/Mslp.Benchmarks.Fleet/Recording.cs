using System.Globalization;
using System.IO.Compression;

namespace Mslp.Benchmarks.Fleet;

/// <summary>
/// A case cut in two: what a feeder is added with, and the rows that then arrive. The first step is an hour before a midnight.
/// </summary>
internal sealed class Recording
{
    public static readonly TimeSpan Step = TimeSpan.FromMinutes(15);

    private readonly string folder;
    private readonly string[] settings;
    private readonly string[] readings;
    private readonly string[] history;

    /// <param name="date">The day that begins at that midnight; by default the case's first, whose history is whole.</param>
    public Recording(string folder, DateTime? date)
    {
        (this.folder, settings, readings, history) = (folder, Lines("case.yaml"), Lines("readings.csv"), Lines("history.csv"));
        var from = settings.Single(line => line.StartsWith("from:", StringComparison.Ordinal))["from:".Length..].Split('#')[0];
        Midnight = date?.Date ?? DateTime.Parse(from, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal).Date;

        string[] Lines(string name) => File.ReadAllLines(Path.Combine(folder, name));
    }

    public DateTime Midnight { get; }

    public DateTime FirstStep => Midnight - (4 * Step);

    public static string Format(DateTime time) => time.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    /// <summary>A day of history before midnight. The case is added without the last two, which a utility gets late.</summary>
    public string HistoryOf(int daysBack) => Between(history, Midnight.AddDays(-daysBack), Midnight.AddDays(1 - daysBack));

    public string ReadingsAt(DateTime step) => Between(readings, step, step + Step);

    public byte[] Zip()
    {
        var cut = new Dictionary<string, string>
        {
            ["case.yaml"] = string.Join(
                '\n', settings.Where(line => line.Split(':')[0] is not ("from" or "truth")).Append($"from: {Format(FirstStep)}")),
            ["readings.csv"] = Between(readings, DateTime.MinValue, FirstStep + Step),
            ["history.csv"] = Between(history, DateTime.MinValue, Midnight.AddDays(-2)),
        };
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            var files = Directory.GetFiles(folder, "*", SearchOption.AllDirectories);
            foreach (var name in files.Select(file => Path.GetRelativePath(folder, file)))
            {
                if (name != "truth.csv" && !name.StartsWith("results", StringComparison.Ordinal))
                {
                    using var writer = new StreamWriter(archive.CreateEntry(name).Open());
                    writer.Write(cut.GetValueOrDefault(name) ?? File.ReadAllText(Path.Combine(folder, name)));
                }
            }
        }

        return bytes.ToArray();
    }

    private static string Between(string[] table, DateTime from, DateTime to)
    {
        var (first, end) = (Format(from), Format(to));
        return string.Join(
            '\n',
            table.Skip(1).Where(row => string.CompareOrdinal(row, first) >= 0 && string.CompareOrdinal(row, end) < 0).Prepend(table[0]));
    }
}
