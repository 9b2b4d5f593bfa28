using Mslp.Engine.Pipelines;
using Mslp.Estimation;
using Mslp.Server.Rows;
using Mslp.Server.Storage;

namespace Mslp.Server.Feeders;

/// <summary>A case taken apart for the store: the files that define it, and its rows.</summary>
internal sealed record Candidate(StoredDefinition Stored, ImmutableArray<RowSet> Rows, ImmutableArray<InputFault> Warnings)
{
    public const string CaseFile = "case.yaml";
    public const string PipelineFile = "pipeline.yaml";

    /// <summary>Whether its own pipeline extends none, so that what it leaves out is as in the paper.</summary>
    public bool IsPipelineBare { get; init; }

    public bool IsReplay { get; init; }

    /// <summary>The folder of the one case in an unpacked archive. Zipping a folder puts it a level down.</summary>
    public static string FindCase(string root)
    {
        var nearest = Directory.GetFiles(root, CaseFile, SearchOption.AllDirectories)
            .GroupBy(file => file.Count(letter => letter == Path.DirectorySeparatorChar))
            .MinBy(depth => depth.Key)?.ToList();
        return nearest is [var only]
            ? Path.GetDirectoryName(only)!
            : throw new BadInputException(
                nearest is null ? $"The archive has no {CaseFile}." : $"The archive has {nearest.Count} cases, and a feeder takes one.");
    }

    public static Candidate Of(string folder, string? confineTo, Definitions definitions)
    {
        var caseFile = Path.GetFullPath(Path.Combine(folder, CaseFile));
        var pipelineFile = Path.GetFullPath(Path.Combine(folder, PipelineFile));
        var pipeline = File.Exists(pipelineFile) ? definitions.ReadPipeline(pipelineFile, confineTo) : null;
        var live = LiveCase.Read(caseFile, confineTo, definitions.ReadersOf(pipeline));
        var (rows, warnings) = live.ReadOwnRows();

        // A case on the server's own disk may use files beside its folder, such as shared line codes.
        string[] files = [caseFile, .. live.Files.Select(Path.GetFullPath), .. pipeline?.Files ?? []];
        var root = Path.GetDirectoryName(caseFile)!;
        while (files.Any(file => CaseArchive.NameOf(root, file).StartsWith("../", StringComparison.Ordinal)))
        {
            root = Path.GetDirectoryName(root)!;
        }

        var manifest = new Manifest(CaseArchive.NameOf(root, caseFile), IsCaseTrusted: confineTo is null)
        {
            PipelineFile = pipeline is null ? null : CaseArchive.NameOf(root, pipelineFile),
            IsPipelineTrusted = confineTo is null,
            HasPluginFiles = HasPluginFiles(pipeline),
            From = live.Timetable.From,
        };
        return new Candidate(new StoredDefinition(manifest, CaseArchive.Pack(root, files)), rows, warnings)
        {
            IsPipelineBare = pipeline is not null && IsBare(pipelineFile),
        };
    }

    public static Candidate WithPipeline(StoredDefinition stored, byte[] yaml, Definitions definitions)
    {
        using var folder = CaseArchive.Unpack(stored.Archive);
        var file = Path.Combine(Path.GetDirectoryName(Path.Combine(folder.Root, stored.Manifest.CaseFile))!, PipelineFile);
        File.WriteAllBytes(file, yaml);
        var pipeline = folder.WithPlainFaults(() => definitions.ReadPipeline(file, folder.Root));
        var manifest = stored.Manifest with
        {
            PipelineFile = CaseArchive.NameOf(folder.Root, file),
            IsPipelineTrusted = false,
            HasPluginFiles = HasPluginFiles(pipeline),
        };
        var files = Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories);
        return new(new StoredDefinition(manifest, CaseArchive.Pack(folder.Root, files)), [], []) { IsPipelineBare = IsBare(file) };
    }

    /// <summary>Leaves out the rows from a time on, which are then played back.</summary>
    public Candidate ReplayedFrom(Instant time) =>
        this with { Rows = [.. Rows.Select(rows => rows.Between(Instant.MinValue, time))], IsReplay = true };

    private static bool IsBare(string pipelineFile) => PipelineFiles.Load(pipelineFile, null) is ([_], _);

    private static bool HasPluginFiles(Pipeline? pipeline) => pipeline?.Files.Length > 1;
}
