namespace Mslp.Server.Storage;

/// <summary>How to read the files of a definition.</summary>
/// <param name="CaseFile">The path of <c>case.yaml</c> in the archive.</param>
/// <param name="IsCaseTrusted">Whether the case came from the server's own disk, and so may name files outside itself.</param>
internal sealed record Manifest(string CaseFile, bool IsCaseTrusted)
{
    /// <summary>The path of the pipeline in the archive; null for the server's own pipeline.</summary>
    public string? PipelineFile { get; init; }

    public bool IsPipelineTrusted { get; init; }

    /// <summary>Whether the pipeline names files, which must stay unpacked for its plugins to read.</summary>
    public bool HasPluginFiles { get; init; }

    /// <summary>The feeder's first step.</summary>
    public Instant From { get; init; }
}

/// <summary>All of a case but its rows.</summary>
/// <param name="Archive">Its files, zipped.</param>
internal sealed record StoredDefinition(Manifest Manifest, byte[] Archive);

/// <summary>Every definition that each feeder has had. Old ones name the buses of old estimates.</summary>
internal sealed class DefinitionStore(Database database)
{
    public static Task Add(Sql sql, string feeder, long revision, StoredDefinition definition, IEnumerable<string> buses) =>
        sql.Run($"""
            INSERT INTO definitions
            VALUES ({feeder}, {revision}, {StoredJson.Write(definition.Manifest)}, {StoredJson.Write(buses)}, {definition.Archive})
            """);

    public static Task<Manifest?> ManifestOf(Sql sql, string feeder, long revision) =>
        sql.First(
            $"SELECT manifest FROM definitions WHERE feeder = {feeder} AND revision = {revision}",
            row => StoredJson.Read<Manifest>(row.GetString(0)));

    public Task<StoredDefinition?> Find(string feeder, long revision) =>
        database.Read(sql => sql.First(
            $"SELECT manifest, archive FROM definitions WHERE feeder = {feeder} AND revision = {revision}",
            row => new StoredDefinition(StoredJson.Read<Manifest>(row.GetString(0)), row.GetBlob(1))));

    public Task<string[]?> BusesOf(string feeder, long revision) =>
        database.Read(sql => sql.First(
            $"SELECT buses FROM definitions WHERE feeder = {feeder} AND revision = {revision}",
            row => StoredJson.Read<string[]>(row.GetString(0))));
}
