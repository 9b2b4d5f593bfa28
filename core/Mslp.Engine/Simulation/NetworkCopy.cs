using System.Text;
using Mslp.Formats.Dss;

namespace Mslp.Engine.Simulation;

/// <summary>A network's files under the names that they get in a case.</summary>
internal sealed record NetworkCopy(string Master, ImmutableArray<(string Name, byte[] Content)> Files)
{
    private const string Folder = "network";

    public static NetworkCopy OfText(string text) => new("network.dss", [("network.dss", Encoding.UTF8.GetBytes(text))]);

    /// <summary>
    /// The files as they are, in their places relative to each other. Where they would not find each other after the move, as
    /// with absolute paths, one script that builds the same circuit.
    /// </summary>
    public static NetworkCopy Of(string master, DssModel model)
    {
        string[] files = [.. model.Files.Prepend(master).Select(Path.GetFullPath).Distinct()];
        var root = Path.GetDirectoryName(files[0]);
        while (root is not null && !files.All(file => IsWithin(root, file)))
        {
            root = Path.GetDirectoryName(root);
        }

        var copy = root is null
            ? null : new NetworkCopy(Moved(root, files[0]), [.. files.Select(file => (Moved(root, file), File.ReadAllBytes(file)))]);
        return copy?.StandsAlone() == true ? copy : OfText(string.Join('\n', [.. model.Feeder.Script, ""]));
    }

    private static bool IsWithin(string folder, string file) =>
        file.StartsWith(Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar, StringComparison.Ordinal);

    private static string Moved(string root, string file) =>
        $"{Folder}/{Path.GetRelativePath(root, file).Replace(Path.DirectorySeparatorChar, '/')}";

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

            DssReader.Read(Path.Combine(trial, Master), confineTo: trial);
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
