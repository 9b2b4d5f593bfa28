using System.IO.Compression;
using Mslp.Cases;
using Mslp.Results;
using Mslp.Server.Api;
using Mslp.Server.Rows;
using Mslp.Server.Storage;
using YamlDotNet.RepresentationModel;

namespace Mslp.Server.Feeders;

/// <summary>Makes a whole case of one of a feeder's definitions and the stored rows, on which a batch repeats its estimates.</summary>
internal sealed class CaseExport(DefinitionStore store, Definitions definitions, RowExport rows)
{
    /// <summary>The case's file as it was uploaded, with its comments and the settings of its tables.</summary>
    private const string AsSent = "case.as-sent.yaml";

    /// <returns>A zip, whose file is deleted when it is closed.</returns>
    public async Task<Stream> Zip(FeederRecord feeder, Instant? at, CancellationToken cancel)
    {
        var period = feeder.PeriodAt(at ?? Instant.MaxValue);
        var stored = await store.Find(feeder.Id, period.Revision) ?? throw Refusal.NoFeeder(feeder.Id);
        var definition = await definitions.Of(feeder.Id, period.Revision);
        using var folder = CaseArchive.Unpack(stored.Archive);
        var caseFile = Path.Combine(folder.Root, stored.Manifest.CaseFile);
        var home = Path.GetDirectoryName(caseFile)!;
        File.Copy(caseFile, Path.Combine(home, AsSent), overwrite: true);

        var yaml = new YamlStream();
        yaml.Load(new StringReader(await File.ReadAllTextAsync(caseFile, cancel)));
        var keys = ((YamlMappingNode)yaml.Documents[0].RootNode).Children;
        var from = period.From ?? definition.Timetable.From;
        var to = feeder.PeriodEnd(from) ?? Instant.Max(feeder.Ledger.HeardUntil, from + definition.Timetable.Step);
        (keys["from"], keys["to"]) = (CsvWriter.Format(from), CsvWriter.Format(to));
        keys.Remove("truth");
        foreach (var kind in Enum.GetValues<TableKind>())
        {
            var name = $"stored-{RowStore.NameOf(kind)}.csv";
            await using var table = File.Create(Path.Combine(home, name));
            var columns = await rows.Write(table, feeder, kind, (NodaConstants.UnixEpoch, to), period, cancel);

            // Stored rows may be of another case's names. Beside homes' volts those are no fault, and the audit must see them.
            keys[RowStore.NameOf(kind)] = kind == TableKind.History && columns.Any(column => column.StartsWith('v'))
                ? name
                : new YamlMappingNode { { "file", name }, { "skip-unknown", "true" } };
        }

        await using (var writer = File.CreateText(caseFile))
        {
            yaml.Save(writer, assignAnchors: false);
        }

        if (stored.Manifest.PipelineFile is null)
        {
            await File.WriteAllTextAsync(Path.Combine(home, "server-pipeline.yaml"), definition.PipelineYaml, cancel);
        }

        var zip = new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);
        try
        {
            await ZipFile.CreateFromDirectoryAsync(folder.Root, zip, cancel);
            zip.Position = 0;
            return zip;
        }
        catch
        {
            await zip.DisposeAsync();
            throw;
        }
    }
}
