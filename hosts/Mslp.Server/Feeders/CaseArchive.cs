using System.IO.Compression;
using System.IO.Hashing;
using Mslp.Server.Api;

namespace Mslp.Server.Feeders;

/// <summary>Zipped cases. Unpacking makes nothing but plain files and folders, all inside the given folder.</summary>
internal static class CaseArchive
{
    public const int MostEntries = 10_000;

    private const int LongestPath = 400;
    private const int UnixKindMask = 0xF000;
    private const int UnixFile = 0x8000;
    private const int UnixFolder = 0x4000;

    public static void Unpack(Stream zip, string folder, long mostBytes)
    {
        try
        {
            using var archive = new ZipArchive(zip, ZipArchiveMode.Read, leaveOpen: true);
            if (archive.Entries.Count > MostEntries)
            {
                throw TooLarge($"The archive has {archive.Entries.Count} entries, and {MostEntries} are allowed.");
            }

            var files = archive.Entries.Select(entry => (Entry: entry, Path: RelativePathOf(entry)))
                .Where(file => file.Path is not null).ToList();
            if (files.Sum(file => (double)(ulong)file.Entry.Length) > mostBytes)
            {
                throw TooLarge($"The archive unpacks to more than {mostBytes >> 20} MiB (--max-unpacked-mb).");
            }

            Directory.CreateDirectory(folder);
            files.ForEach(file => Extract(file.Entry, Path.Combine(folder, file.Path!)));
        }
        catch (Exception failure) when (failure is InvalidDataException or NotSupportedException or EndOfStreamException)
        {
            throw new BadInputException($"The body is not a zip archive that can be read: {failure.Message}");
        }
    }

    /// <summary>Unpacks one of the store's own archives.</summary>
    public static Scratch Unpack(byte[] stored)
    {
        var folder = new Scratch();
        ZipFile.ExtractToDirectory(new MemoryStream(stored), folder.Root);
        return folder;
    }

    /// <summary>Zips files under their paths from a folder that holds them all.</summary>
    public static byte[] Pack(string root, IEnumerable<string> files)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var file in files.Select(Path.GetFullPath).Distinct().Order(StringComparer.Ordinal))
            {
                using var source = File.OpenRead(file);
                using var target = archive.CreateEntry(NameOf(root, file)).Open();
                source.CopyTo(target);
            }
        }

        return bytes.ToArray();
    }

    public static string NameOf(string root, string file) => Path.GetRelativePath(root, file).Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>Null for a folder, and for the resource forks that macOS adds.</summary>
    private static string? RelativePathOf(ZipArchiveEntry entry)
    {
        var name = entry.FullName.Replace('\\', '/');
        var parts = name.Split('/', StringSplitOptions.RemoveEmptyEntries).Where(part => part != ".").ToArray();

        // Windows drops the dots and spaces that end a name.
        if (name is ['/', ..] or [_, ':', '/', ..] || name.Length > LongestPath || parts.Any(part => part.Trim('.', ' ').Length == 0))
        {
            throw Fault(entry, "an entry's path must be a plain one that stays inside the archive.");
        }

        if (((entry.ExternalAttributes >> 16) & UnixKindMask) is not (0 or UnixFile or UnixFolder))
        {
            throw Fault(entry, "this is a link or a device, and an archive may hold only files and folders.");
        }

        if (entry.IsEncrypted)
        {
            throw Fault(entry, "this is encrypted. Zip the case without a password.");
        }

        return name.EndsWith('/') || parts is [] or ["__MACOSX", ..] ? null : Path.Combine([.. parts.Select(Writable)]);
    }

    /// <summary>Windows takes a colon for a drive or a stream. macOS ends the name of a folder's icon with a control character.</summary>
    private static string Writable(string name) =>
        string.Concat(name.Select(letter => char.IsControl(letter) || (letter == ':' && OperatingSystem.IsWindows()) ? '_' : letter));

    private static void Extract(ZipArchiveEntry entry, string path)
    {
        FileStream target;
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            target = new FileStream(path, FileMode.CreateNew, FileAccess.Write);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Fault(entry, "this cannot be unpacked. Its name is too long, or another entry has it too.");
        }

        using (target)
        {
            // The sizes were checked as stated, and a header may lie. ZipArchive does not compare the checksum.
            using var source = entry.Open();
            var (buffer, checksum) = (new byte[1 << 16], new Crc32());
            for (int count; target.Position <= entry.Length && (count = source.Read(buffer)) > 0;)
            {
                target.Write(buffer, 0, count);
                checksum.Append(buffer.AsSpan(0, count));
            }

            if (target.Position != entry.Length || checksum.GetCurrentHashAsUInt32() != entry.Crc32)
            {
                throw Fault(entry, "this is damaged: its size or its checksum is not the one that the archive states.");
            }
        }
    }

    private static BadInputException Fault(ZipArchiveEntry entry, string message) =>
        new([new InputFault(message) { File = entry.FullName[..Math.Min(entry.FullName.Length, LongestPath)] }]);

    private static Refusal TooLarge(string message) => new(StatusCodes.Status413PayloadTooLarge, message);
}
