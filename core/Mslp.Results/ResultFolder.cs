using System.Text;
using Mslp.Estimation;

namespace Mslp.Results;

/// <summary>
/// Stages files in a hidden subfolder until <see cref="Commit"/> moves them into place. Disposing without a commit leaves the
/// disk as it was found. Files with other names are never touched.
/// </summary>
internal sealed class ResultFolder : IDisposable
{
    private const string StagingPrefix = ".mslp-staging-";
    private const string LockName = "lock";

    private readonly HashSet<string> inputs;
    private readonly List<(string Name, FileStream Stream)> staged = [];
    private readonly Stack<string> madeFolders = [];
    private EarlyFlush? flush;
    private string? staging;
    private FileStream? stagingLock;

    /// <summary>Checks the path and writes nothing.</summary>
    /// <param name="inputs">Files that no result may replace.</param>
    public ResultFolder(string path, IEnumerable<string>? inputs = null)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new BadInputException("The name of the output folder is empty.");
        }

        Root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        this.inputs =
            new((inputs ?? []).Select(WithoutLinks), OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
        for (var folder = Root; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            if (File.Exists(folder))
            {
                throw Fault(folder, "this is a file, where a folder for the output is expected.");
            }
        }
    }

    public string Root { get; }

    /// <summary>Opens a new file, which the caller may dispose or leave open. The name may include subfolders.</summary>
    public Stream Create(string name)
    {
        var target = Path.GetFullPath(name, Root);
        if (Directory.Exists(target))
        {
            throw Fault(target, "this is a folder, but a file of that name is to be written. Choose another output folder.");
        }

        if (inputs.Contains(WithoutLinks(target)))
        {
            throw Fault(target, "this is an input, which a result of the same name would replace. Choose another output folder.");
        }

        staging ??= OpenStaging();

        // Callers bring their own buffers, and without one here a full disk shows at the write that meets it.
        var stream = new FileStream(StagedPath(staged.Count), FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
        staged.Add((name, stream));
        (flush ??= new EarlyFlush(TimeSpan.FromSeconds(2))).Add(stream.SafeFileHandle);
        return stream;
    }

    /// <summary>Opens a new file of UTF-8 text with Unix line ends. Dispose it before the commit.</summary>
    public TextWriter CreateText(string name) => new StreamWriter(Create(name), new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };

    public void WriteText(string name, string text)
    {
        using var writer = CreateText(name);
        writer.Write(text);
    }

    /// <summary>Moves every file into place. If one cannot be moved, those before it are taken back.</summary>
    public void Commit()
    {
        flush?.Finish();
        for (var file = 0; file < staged.Count; file++)
        {
            staged[file].Stream.Dispose();
            using var handle = File.OpenHandle(StagedPath(file), FileMode.Open, FileAccess.Write);
            RandomAccess.FlushToDisk(handle);
        }

        var moved = 0;
        try
        {
            for (; moved < staged.Count; moved++)
            {
                MoveIn(moved);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            while (--moved >= 0)
            {
                TakeBack(moved);
            }

            throw;
        }

        madeFolders.Clear();
        Dispose();
    }

    public void Dispose()
    {
        flush?.Dispose();
        staged.ForEach(file => file.Stream.Dispose());
        stagingLock?.Dispose();
        if (staging is { } hidden)
        {
            Tidy(() => Directory.Delete(hidden, recursive: true));
        }

        while (madeFolders.TryPop(out var folder))
        {
            Tidy(() => Directory.Delete(folder));
        }
    }

    private static BadInputException Fault(string path, string message) => new([new InputFault(message) { File = path }]);

    private static string WithoutLinks(string path)
    {
        path = Path.GetFullPath(path);
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        var entry = new FileInfo(Path.Combine(WithoutLinks(parent), Path.GetFileName(path)));
        return entry.LinkTarget is null ? entry.FullName : WithoutLinks(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    /// <summary>What cannot be tidied away must not hide the outcome of the run.</summary>
    private static void Tidy(Action remove)
    {
        try
        {
            remove();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
        }
    }

    private string OpenStaging()
    {
        var path = Path.Combine(Root, StagingPrefix + Guid.NewGuid().ToString("N"));
        try
        {
            MakeFolder(Root);
            RemoveAbandonedStaging();
            Directory.CreateDirectory(path);
            stagingLock = new FileStream(Path.Combine(path, LockName), FileMode.CreateNew, FileAccess.Write, FileShare.None);
            return path;
        }
        catch (UnauthorizedAccessException)
        {
            throw Fault(Root, "there is no permission to write here. Choose another output folder.");
        }
    }

    /// <summary>A process that was killed leaves its staging folder behind, with the lock released.</summary>
    private void RemoveAbandonedStaging()
    {
        foreach (var folder in Directory.GetDirectories(Root, StagingPrefix + "*"))
        {
            Tidy(() =>
            {
                File.OpenHandle(Path.Combine(folder, LockName), FileMode.Open, FileAccess.Write, FileShare.None).Dispose();
                Directory.Delete(folder, recursive: true);
            });
        }
    }

    private void MakeFolder(string folder)
    {
        if (!Directory.Exists(folder) && Path.GetDirectoryName(folder) is { } parent)
        {
            MakeFolder(parent);
            Directory.CreateDirectory(folder);
            madeFolders.Push(folder);
        }
    }

    private void MoveIn(int file)
    {
        var target = TargetPath(file);
        MakeFolder(Path.GetDirectoryName(target)!);
        if (File.Exists(target))
        {
            File.Replace(StagedPath(file), target, BackupPath(file), ignoreMetadataErrors: true);
        }
        else
        {
            File.Move(StagedPath(file), target);
        }
    }

    private void TakeBack(int file)
    {
        if (File.Exists(BackupPath(file)))
        {
            File.Move(BackupPath(file), TargetPath(file), overwrite: true);
        }
        else
        {
            File.Delete(TargetPath(file));
        }
    }

    private string TargetPath(int file) => Path.GetFullPath(staged[file].Name, Root);

    private string StagedPath(int file) => Path.Combine(staging!, $"{file}.new");

    private string BackupPath(int file) => Path.Combine(staging!, $"{file}.old");
}
