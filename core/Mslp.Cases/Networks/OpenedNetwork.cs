using System.IO.Compression;
using System.IO.Hashing;

namespace Mslp.Cases.Networks;

/// <summary>
/// The files of a network, where a reader can open them. A zip is unpacked into a folder that lasts until this is disposed.
/// </summary>
internal sealed class OpenedNetwork : IDisposable
{
    private const int MostFiles = 20_000;
    private const long MostUnpackedBytes = 2L << 30;
    private const int DeepestZip = 3;

    private readonly string path;
    private readonly string shownPath;
    private DirectoryInfo? unpacked;
    private (int Files, long Bytes) written;

    private OpenedNetwork(string path, string? confineTo) =>
        (this.path, shownPath) = (path, confineTo is null ? path : Path.GetRelativePath(confineTo, path));

    public NetworkFiles Files { get; private set; } = null!;

    /// <exception cref="BadInputException">It does not exist, is past a limit, or is a damaged zip.</exception>
    public static OpenedNetwork Of(string path, string? confineTo)
    {
        var opened = new OpenedNetwork(path, confineTo);
        try
        {
            opened.Files = opened.Open(confineTo);
            return opened;
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            opened.Dispose();
            var cause = error is InvalidDataException ? error.Message : $"it cannot be read: {error.Message}";
            throw new BadInputException([new InputFault(cause) { File = opened.shownPath }]);
        }
    }

    /// <summary>
    /// A fault with a file that the user knows: the network's if it names none, and one in a zip as <c>town.zip/eq.xml</c>.
    /// </summary>
    public InputFault Shown(InputFault fault)
    {
        var root = Files.ConfineTo;
        var file = fault.File is null
            ? null : root is not null && Path.IsPathRooted(fault.File) ? Path.GetRelativePath(root, fault.File) : fault.File;
        return fault with
        {
            File = file is null ? shownPath
                : unpacked is null ? file
                : file == "." ? shownPath : $"{shownPath}/{file.Replace('\\', '/')}",
        };
    }

    /// <summary>The full paths of the user's own files that were read.</summary>
    public ImmutableArray<string> FilesRead(ImmutableArray<string> reported) =>
        [.. (unpacked is not null ? [path] : reported.IsDefaultOrEmpty ? Files.Paths : reported).Select(Path.GetFullPath)];

    public void Dispose() => unpacked?.Delete(recursive: true);

    private static bool IsZip(string file) => NetworkFiles.Head(file) is ['P', 'K', '\u0003' or '\u0005', ..]
        && Path.GetExtension(file).ToLowerInvariant() is not (".xlsx" or ".xlsm" or ".ods");

    /// <summary>Without hidden files, the metadata that macOS adds to a zip, and links that leave the confinement.</summary>
    private static ImmutableArray<string> FilesIn(string folder, string? confineTo)
    {
        var all = Directory.EnumerateFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 16 })
            .Where(file => confineTo is null || Confinement.Holds(confineTo, file)).Take(MostFiles + 1).ToList();
        return all.Count <= MostFiles ? [.. all.Order(StringComparer.Ordinal)] : throw TooManyFiles();
    }

    private static InvalidDataException TooManyFiles() => new($"it has more than {MostFiles} files, which is the limit.");

    private NetworkFiles Open(string? confineTo)
    {
        if (confineTo is not null && !Confinement.Holds(confineTo, path))
        {
            throw new InvalidDataException("it is outside the case's folder.");
        }

        if (!Path.Exists(path))
        {
            var folder = Path.GetDirectoryName(Path.GetFullPath(path));
            var beside = Directory.Exists(folder) ? Directory.EnumerateFileSystemEntries(folder).Take(1000).Select(Path.GetFileName) : [];
            throw new InvalidDataException(
                $"there is no file {Quoted.Text(shownPath)}.{NearestName.Hint(Path.GetFileName(path), beside!)}");
        }

        var files = Directory.Exists(path) ? FilesIn(path, confineTo) : [path];
        if (files.IsEmpty || !files.All(IsZip))
        {
            return new NetworkFiles(path, files) { ConfineTo = confineTo };
        }

        unpacked = Directory.CreateTempSubdirectory("mslp-");
        foreach (var zip in files)
        {
            Unpack(zip, Path.Join(unpacked.FullName, zip == path ? "" : Path.GetRelativePath(path, zip)), depth: 1);
        }

        return new NetworkFiles(unpacked.FullName, FilesIn(unpacked.FullName, null)) { ConfineTo = unpacked.FullName };
    }

    /// <summary>A zip within a zip becomes a folder of its name.</summary>
    private void Unpack(string zip, string folder, int depth)
    {
        using var archive = OpenArchive(zip);
        foreach (var entry in archive.Entries.Where(entry => entry.FullName is not [.., '/' or '\\'] and not ""))
        {
            var name = entry.FullName.Replace('\\', '/');
            var target = Path.GetFullPath(name.Replace(':', '_').Replace('\0', '_'), folder);
            if (!Confinement.Holds(folder, target) || Path.Exists(target))
            {
                throw new InvalidDataException($"its entry {Quoted.Text(name)} leads out of it, or is there twice.");
            }

            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            Extract(entry, target);
            if (depth < DeepestZip && IsZip(target))
            {
                var inner = target + Path.GetRandomFileName();
                File.Move(target, inner);
                Unpack(inner, target, depth + 1);
                File.Delete(inner);
            }
        }
    }

    private static ZipArchive OpenArchive(string zip)
    {
        try
        {
            return ZipFile.OpenRead(zip);
        }
        catch (InvalidDataException)
        {
            throw new InvalidDataException("the zip is damaged or cut short.");
        }
    }

    /// <summary>ZipArchive checks neither an entry's length nor its checksum.</summary>
    private void Extract(ZipArchiveEntry entry, string target)
    {
        written = (written.Files + 1, written.Bytes + entry.Length);
        if (written.Files > MostFiles || written.Bytes > MostUnpackedBytes)
        {
            throw written.Files > MostFiles
                ? TooManyFiles() : new InvalidDataException("it unpacks to more than 2 GB, which is the limit.");
        }

        var (buffer, checksum) = (new byte[1 << 16], new Crc32());
        using var file = File.Create(target);
        try
        {
            using var content = entry.Open();
            for (int read; file.Position <= entry.Length && (read = content.Read(buffer)) > 0;)
            {
                checksum.Append(buffer.AsSpan(0, read));
                file.Write(buffer, 0, read);
            }
        }
        catch (InvalidDataException)
        {
            checksum.Append("damaged"u8);
        }

        if (file.Position != entry.Length || checksum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw new InvalidDataException($"its entry {Quoted.Text(entry.FullName)} is damaged, encrypted or packed in an unknown way.");
        }
    }
}
