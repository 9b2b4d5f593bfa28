using System.Security.Cryptography;
using Mslp.Results;

namespace Mslp.Engine.Simulation;

/// <summary>
/// The folder of a simulated case. A list of hashes tells the files that a simulation wrote, which the next may replace, from
/// those that are the user's or that the user has changed.
/// </summary>
internal sealed class SimulatedFolder : IDisposable
{
    private const string ListName = ".mslp-simulated";
    private const string ListHeader = "mslp-simulated 1";

    private readonly ResultFolder folder;
    private readonly HashSet<string> earlier;
    private readonly List<(string Name, SHA256 Hash, CryptoStream Stream)> files = [];

    public SimulatedFolder(string path)
    {
        folder = new ResultFolder(path);
        var list = Path.Combine(folder.Root, ListName);
        earlier = File.Exists(list) && File.ReadAllLines(list) is [ListHeader, .. var lines] ? [.. lines] : [];
    }

    public string Root => folder.Root;

    public Stream Create(string name)
    {
        var path = Path.Combine(Root, name);
        if (File.Exists(path) && !earlier.Contains(Entry(name, HashOf(path))))
        {
            var cause = "a simulation did not write this file, or it was changed since, so it is not replaced. Choose another folder.";
            throw new BadInputException([new InputFault(cause) { File = path }]);
        }

        var file = folder.Create(name);
        var hash = SHA256.Create();
        files.Add((name, hash, new CryptoStream(file, hash, CryptoStreamMode.Write)));
        return files[^1].Stream;
    }

    public void Commit()
    {
        files.ForEach(file => file.Stream.FlushFinalBlock());

        // Files of an earlier simulation that this one leaves alone stay on the list.
        var names = files.Select(file => file.Name).ToHashSet();
        var kept = earlier.Where(line => line.Split("  ", 2) is [_, var name] && !names.Contains(name)).Order(StringComparer.Ordinal);
        folder.WriteText(
            ListName, string.Join('\n', [ListHeader, .. files.Select(file => Entry(file.Name, file.Hash.Hash!)), .. kept, ""]));
        folder.Commit();
    }

    public void Dispose()
    {
        files.ForEach(file => file.Hash.Dispose());
        folder.Dispose();
    }

    private static string Entry(string name, byte[] hash) => $"{Convert.ToHexStringLower(hash)}  {name}";

    private static byte[] HashOf(string path)
    {
        using var stream = File.OpenRead(path);
        return SHA256.HashData(stream);
    }
}
