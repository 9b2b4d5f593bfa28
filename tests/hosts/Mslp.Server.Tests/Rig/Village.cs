using System.Globalization;
using System.IO.Compression;
using Mslp.Cases;
using Mslp.Engine.Pipelines;
using Mslp.Engine.Simulation;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using Mslp.Results;

namespace Mslp.Server.Tests.Rig;

/// <summary>A table's rows as text. Each begins with its time, in UTC.</summary>
internal sealed record Table(string Header, ImmutableArray<string> Rows)
{
    public Table Between(Instant from, Instant to) =>
        Where(row => string.CompareOrdinal(row, CsvWriter.Format(from)) >= 0 && string.CompareOrdinal(row, CsvWriter.Format(to)) < 0);

    public Table Before(Instant time) => Between(NodaConstants.UnixEpoch, time);

    public Table At(Instant step) => Between(step, step + Village.Step);

    public Table Where(Func<string, bool> keep) => this with { Rows = [.. Rows.Where(keep)] };

    /// <summary>The same rows with the first value of each raised.</summary>
    public Table Raised(double by) => this with
    {
        Rows =
        [
            .. Rows.Select(row => row.Split(','))
                .Select(cells => string.Join(',', [.. cells[..2], Number(Parse(cells[2]) + by), .. cells[3..]])),
        ],
    };

    public static double Parse(string cell) => cell.Length == 0 ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture);

    public override string ToString() => string.Join('\n', [Header, .. Rows, ""]);

    private static string Number(double value) => value.ToString("0.###", CultureInfo.InvariantCulture);
}

/// <summary>A simulated feeder with a week of past, whose first step is two hours before a midnight.</summary>
internal sealed class Village
{
    /// <summary>The servers' own pipeline, where a case names none.</summary>
    public const string Pipeline = "fast";

    public static readonly Duration Step = Duration.FromMinutes(15);
    public static readonly Instant From = Instant.FromUtc(2025, 3, 17, 22, 0);

    private readonly string network;

    /// <param name="change">Adds events or wrong records.</param>
    public Village(Func<SimulationOptions, SimulationOptions>? change = null)
    {
        using var folder = new ScratchFolder();
        var options = new SimulationOptions { PastDays = 6, Days = 3 };
        DemoCase.Write(folder.PathOf("case"), change?.Invoke(options) ?? options);
        network = change is null ? DemoCase.Network : File.ReadAllText(folder.PathOf("case/network.dss"));
        (Readings, History, Meters) = (Read("readings.csv"), Read("history.csv"), Read("meters.csv"));

        Table Read(string name)
        {
            var lines = File.ReadAllLines(folder.PathOf($"case/{name}"));
            return new Table(lines[0], [.. lines[1..]]);
        }
    }

    public Table Readings { get; }

    public Table History { get; }

    public Table Meters { get; }

    /// <summary>An estimation meter that is not the one at the head.</summary>
    public string FarMeter => Meters.Rows.Last(row => row.Contains(",estimation", StringComparison.Ordinal)).Split(',')[0];

    public static Instant StepAt(int index) => From + (Step * index);

    public static byte[] Zip(Dictionary<string, string> files, Action<ZipArchive>? more = null)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in files)
            {
                using var writer = new StreamWriter(archive.CreateEntry(name, CompressionLevel.Fastest).Open());
                writer.Write(text);
            }

            more?.Invoke(archive);
        }

        return bytes.ToArray();
    }

    /// <summary>What <c>mslp estimate</c> makes of a case's files, as <c>voltages.csv</c>.</summary>
    public static string Batch(Dictionary<string, string> files) => BatchFiles(files).Voltages;

    /// <summary>The same with <c>events.csv</c>, and the findings of the last step.</summary>
    public static (string Voltages, string Events, string Findings) BatchFiles(Dictionary<string, string> files)
    {
        using var folder = new ScratchFolder();
        files.ToList().ForEach(file => folder.Write(file.Key, file.Value));
        var source = CaseReader.Read(folder.Root);
        var pipeline = PipelineReader.Read(
            files.ContainsKey("pipeline.yaml") ? folder.PathOf("pipeline.yaml") : Pipeline, [], PluginCatalogue.Load([]));
        using MemoryStream volts = new(), events = new(), findings = new();
        var (voltsWriter, eventsWriter) = (new VoltagesWriter(volts, source.Feeder), new EventsWriter(events));
        var steps = new CaseEstimator(source, pipeline, 1, _ => { }).Steps(CancellationToken.None).ToList();
        steps.ForEach(voltsWriter.Add);
        steps.ForEach(eventsWriter.Add);
        voltsWriter.Flush();
        eventsWriter.Flush();
        FindingsWriter.Write(findings, steps[^1].Findings);
        return (Text(volts), Text(events), Text(findings));

        static string Text(MemoryStream bytes) => System.Text.Encoding.UTF8.GetString(bytes.ToArray());
    }

    /// <summary>The case as it stands once a number of steps have been read.</summary>
    public Dictionary<string, string> Files(int steps, string zone = "UTC") => new()
    {
        ["case.yaml"] = $"""
            network: network.dss
            meters: meters.csv
            history: history.csv
            readings: readings.csv
            time-zone: {zone}
            from: {CsvWriter.Format(From)}
            to: {CsvWriter.Format(StepAt(Math.Max(steps, 1)))}
            step: 15min
            """,
        ["network.dss"] = network,
        ["meters.csv"] = Meters.ToString(),
        ["history.csv"] = History.Before(From).ToString(),
        ["readings.csv"] = Readings.Before(StepAt(steps)).ToString(),
    };
}
