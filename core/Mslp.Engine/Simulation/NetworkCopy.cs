using System.Text;
using Mslp.Cases.Networks;
using Mslp.Engine.CaseFiles;

namespace Mslp.Engine.Simulation;

/// <summary>A network's files under the names that they get in a case.</summary>
internal sealed record NetworkCopy(string Master, ImmutableArray<(string Name, byte[] Content)> Files)
{
    private const string Folder = "network";

    /// <summary>Whether it was written from a feeder, and not copied.</summary>
    public bool IsScript { get; init; }

    public static NetworkCopy OfScript(Feeder feeder) => OfText(CaseTables.Script(feeder)) with { IsScript = true };

    public static NetworkCopy OfText(string text) => new("network.dss", [("network.dss", Encoding.UTF8.GetBytes(text))]);

    /// <summary>
    /// The files as they are, in their places relative to each other. Where they would not find each other after the move, as
    /// with absolute paths, or where only a third party's reader knows them, one script that builds the same network.
    /// </summary>
    public static NetworkCopy Of(string master, NetworkModel model)
    {
        string[] files = [.. model.Files.Distinct()];
        master = Path.TrimEndingDirectorySeparator(Path.GetFullPath(master));
        var root = Directory.Exists(master) ? master : Path.GetDirectoryName(master);
        while (root is not null && !files.All(file => IsWithin(root, file)))
        {
            root = Path.GetDirectoryName(root);
        }

        var copy = root is null
            ? null : new NetworkCopy(Moved(root, master), [.. files.Select(file => (Moved(root, file), File.ReadAllBytes(file)))]);
        return copy?.StandsAlone() == true ? copy : OfScript(model.Feeder);
    }

    private static bool IsWithin(string folder, string file) =>
        file.StartsWith(Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar, StringComparison.Ordinal);

    private static string Moved(string root, string file) =>
        file == root ? Folder : $"{Folder}/{Path.GetRelativePath(root, file).Replace(Path.DirectorySeparatorChar, '/')}";

    private bool StandsAlone()
    {
        var trial = Directory.CreateTempSubdirectory("mslp-").FullName;
        try
        {
            foreach (var (name, content) in Files)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(trial, name))!);
                File.WriteAllBytes(Path.Combine(trial, name), content);
            }

            NetworkReaders.BuiltIn.Read(Path.Combine(trial, Master), confineTo: trial);
            return true;
        }
        catch (BadInputException)
        {
            return false;
        }
        finally
        {
            Directory.Delete(trial, recursive: true);
        }
    }
}
