using Microsoft.Extensions.FileSystemGlobbing;
using Microsoft.Extensions.FileSystemGlobbing.Abstractions;
using Mslp.Tables.Sources;
using Mslp.Yaml;

namespace Mslp.Tables;

/// <summary>Finds the files that paths and patterns name.</summary>
/// <param name="Folder">What they are relative to.</param>
/// <param name="ConfineTo">The folder that none may leave, if any.</param>
internal sealed record FilePatterns(string Folder, string? ConfineTo)
{
    public IEnumerable<TableSource> Sources(TableFile table, YamlPlace place, Findings findings) =>
        table.File.SelectMany(written => Find(written, place, findings)).Distinct().Select(path =>
        {
            findings.Files.Add(path);
            return TableSource.OfFile(path, Shown(path));
        });

    /// <summary>The full paths, in the order of their names. Finding none is a fault.</summary>
    public List<string> Find(string written, YamlPlace place, Findings findings)
    {
        try
        {
            var path = Allowed(Path.GetFullPath(written.Trim().Replace('\\', '/'), Folder));
            var files = File.Exists(path) ? [path] : written.Contains('*', StringComparison.Ordinal) ? Match(path) : throw Absent(path);
            return files.Count is > 0 and <= TableLimits.Files ? files
                : throw new InvalidDataException(files.Count == 0
                    ? "matches no file." : $"matches more than {TableLimits.Files} files, which is the limit.");
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            findings.Fault(
                place.Fault($"{Quoted.Text(written)} {(fault is InvalidDataException ? "" : "cannot be read: ")}{fault.Message}"));
            return [];
        }
    }

    /// <summary>The full path of a folder that may be read; null when the text names none.</summary>
    public string? FindFolder(string written) =>
        !written.Contains('\0', StringComparison.Ordinal) && Path.GetFullPath(written.Trim().Replace('\\', '/'), Folder) is var path
        && (ConfineTo is null || Confinement.Holds(ConfineTo, path)) && Directory.Exists(path) ? path : null;

    /// <summary>A path as messages give it: from the case's folder when it is inside.</summary>
    public string Shown(string path) =>
        Path.GetRelativePath(Folder, path) is var relative && relative.StartsWith("..", StringComparison.Ordinal)
            ? path : relative.Replace('\\', '/');

    private string Allowed(string path) =>
        ConfineTo is null || Confinement.Holds(ConfineTo, path) ? path : throw new InvalidDataException("leads outside the case's folder.");

    private static InvalidDataException Absent(string path)
    {
        var folder = Path.GetDirectoryName(path);
        var beside = Directory.Exists(folder) ? Directory.EnumerateFiles(folder).Take(1000).Select(file => Path.GetFileName(file)) : [];
        return new(Directory.Exists(path)
            ? "is a folder. Name a file in it, or its files with a pattern such as \"folder/*.csv\"."
            : $"does not exist.{NearestName.Hint(Path.GetFileName(path), beside)}");
    }

    private List<string> Match(string pattern)
    {
        var root = pattern[..(pattern.LastIndexOf(Path.DirectorySeparatorChar, pattern.IndexOf('*', StringComparison.Ordinal)) + 1)];
        var matcher = new Matcher(StringComparison.OrdinalIgnoreCase).AddInclude(pattern[root.Length..]);
        var matches = matcher.Execute(new UnlinkedFolder(new DirectoryInfoWrapper(new DirectoryInfo(Allowed(root))))).Files;

        // Excel and macOS leave lock and metadata files beside the real ones.
        return [.. matches.Select(match => Path.GetFullPath(match.Path, root))
            .Where(path => Path.GetFileName(path) is not (['.', ..] or ['~', '$', ..]))
            .Select(Allowed).Order(StringComparer.Ordinal)];
    }

    /// <summary>A pattern does not descend into a linked folder, which could be its own parent.</summary>
    private sealed class UnlinkedFolder(DirectoryInfoBase folder) : DirectoryInfoBase
    {
        public override string Name => folder.Name;

        public override string FullName => folder.FullName;

        public override DirectoryInfoBase? ParentDirectory => folder.ParentDirectory;

        public override IEnumerable<FileSystemInfoBase> EnumerateFileSystemInfos() => folder.EnumerateFileSystemInfos()
            .Where(entry => entry is not DirectoryInfoBase || new DirectoryInfo(entry.FullName).LinkTarget is null)
            .Select(entry => entry is DirectoryInfoBase inner ? new UnlinkedFolder(inner) : entry);

        public override DirectoryInfoBase? GetDirectory(string path) => folder.GetDirectory(path);

        public override FileInfoBase? GetFile(string path) => folder.GetFile(path);
    }
}
