namespace Mslp.Plugins.Dss.Syntax;

/// <summary>Finds and reads a model's files as Windows would, within the limits and within the folder that it is confined to.</summary>
internal sealed class ModelFiles
{
    private const int Megabyte = 1 << 20;
    private const int SearchesPerFile = 10;

    private readonly string? confineTo;
    private readonly string? shownFrom;
    private readonly List<string> paths = [];
    private readonly HashSet<string> seen = new(StringComparer.Ordinal);
    private long totalBytes;
    private long repeatedBytes;
    private int reads;
    private int searches;

    public ModelFiles(string mainFile, string? confineTo)
    {
        Folder = Environment.CurrentDirectory;
        this.confineTo = confineTo is null ? null : Path.GetFullPath(confineTo);
        shownFrom = this.confineTo ?? (Path.IsPathRooted(mainFile) ? null : Folder);
    }

    /// <summary>The folder that names are relative to.</summary>
    public string Folder { get; set; }

    public ImmutableArray<string> Paths => [.. paths];

    /// <summary>A path as messages give it.</summary>
    public string Shown(string path) => shownFrom is null ? path : Path.GetRelativePath(shownFrom, path);

    /// <summary>The full path of a file that must exist.</summary>
    public string Find(string name, ModelReading reading)
    {
        if (TryFind(name, reading) is { } path)
        {
            return path;
        }

        var folder = Path.GetDirectoryName(FullPath(name));
        var hint =
            NearestName.Hint(Path.GetFileName(FullPath(name)), folder is not null && IsAllowed(folder) ? Entries(folder).Take(1000) : []);
        throw new DssFaultException($"there is no file {Quoted.Text(name)}.{hint}");
    }

    public string? TryFind(string name, ModelReading reading)
    {
        if ((Existing(FullPath(name), File.Exists) ?? Existing(FullPath(name + ".dss"), File.Exists)) is { } path)
        {
            return path;
        }

        // A path on the author's drive: its end may still lead to the file from here.
        var parts = name is [_, ':', '\\' or '/', ..] ? name.Split('\\', '/') : [];
        var moved = Enumerable.Range(1, Math.Max(0, parts.Length - 1))
            .Select(skipped => Existing(FullPath(string.Join('/', parts.Skip(skipped))), File.Exists))
            .FirstOrDefault(found => found is not null);
        if (moved is not null)
        {
            reading.Warn(Quoted.Text(name), "is not on this machine, so the file of that name beside the model was read.");
        }

        return moved;
    }

    /// <summary>The full path of a folder; null when there is none that the model may use.</summary>
    public string? TryFindFolder(string name) => IsAllowed(FullPath(name)) ? Existing(FullPath(name), Directory.Exists) : null;

    public string ReadText(string path) => TextEncodings.Decode(ReadBytes(path));

    public byte[] ReadBytes(string path)
    {
        try
        {
            var real = File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path;
            var length = new FileInfo(real).Length;
            Count(path, real, length);

            // Devices and pipes have no length, and reading them might never end.
            return length == 0 ? [] : File.ReadAllBytes(real);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new DssFaultException($"{Quoted.Text(Shown(path))} cannot be read: {error.Message.Replace(path, Shown(path))}");
        }
    }

    private static string[] Parts(string path) =>
        path[Path.GetPathRoot(path)!.Length..].Split(
            [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries);

    private static IEnumerable<string> Entries(string folder) => Directory.Exists(folder)
        ? Directory.EnumerateFileSystemEntries(folder, "*", new EnumerationOptions()).Select(entry => Path.GetFileName(entry))
        : [];

    private static void Require(long count, long limit, int perUnit, string what)
    {
        if (count > limit * perUnit)
        {
            throw DssFaultException.PastLimit(limit, what);
        }
    }

    private void Count(string path, string real, long length)
    {
        var isNew = seen.Add(real);
        Require(length, DssLimits.FileMegabytes, Megabyte, $"MB in one file, with {Quoted.Text(Shown(path))}");
        Require(totalBytes += length, DssLimits.TotalMegabytes, Megabyte, "MB in all its files");
        Require(repeatedBytes += isNew ? 0 : length, DssLimits.RepeatedMegabytes, Megabyte, "MB in files that are read again");
        Require(++reads, DssLimits.FileReads, 1, "files read");
        if (isNew)
        {
            paths.Add(path);
        }
    }

    private string FullPath(string name) =>
        name.Length is 0 or > 1024 || name.Any(char.IsControl) ? throw new DssFaultException($"{Quoted.Text(name)} is not a file's name.")
        : Path.GetFullPath(name.Trim().Replace('\\', '/'), Folder);

    private bool IsAllowed(string path) => confineTo is null || Confinement.Holds(confineTo, path);

    /// <summary>The path as it is on disk, whose letters may be in another case. Nothing outside the confinement is looked at.</summary>
    private string? Existing(string path, Func<string, bool> exists)
    {
        Require(++searches, DssLimits.FileReads, SearchesPerFile, "files read");
        string Allowed(string candidate) => IsAllowed(candidate)
            ? candidate
            : throw new DssFaultException($"{Quoted.Text(Shown(path))} is outside the case's folder, which a model may not leave.");
        if (exists(Allowed(path)))
        {
            return path;
        }

        var found = confineTo ?? Path.GetPathRoot(path)!;
        foreach (var part in Parts(Path.GetRelativePath(found, path)))
        {
            var match = Path.Exists(Path.Join(found, part))
                ? part
                : Entries(found).Where(entry => entry.Equals(part, StringComparison.OrdinalIgnoreCase)).Min(StringComparer.Ordinal);
            if (match is null)
            {
                return null;
            }

            found = Allowed(Path.Join(found, match));
        }

        return exists(found) ? found : null;
    }
}
