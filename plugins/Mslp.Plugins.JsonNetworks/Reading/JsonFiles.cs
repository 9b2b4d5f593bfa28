namespace Mslp.Plugins.JsonNetworks.Reading;

/// <summary>Finds a network's one file by how it starts.</summary>
internal static class JsonFiles
{
    public static IEnumerable<string> Like(NetworkFiles files, Func<string, bool> isHead) =>
        files.Paths.Where(path => path == files.Path || path.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
            .Where(path => NetworkFiles.Head(path).TrimStart() is ['{' or '[' or '"', ..] head && isHead(head));

    /// <exception cref="BadInputException">A folder or a zip has several.</exception>
    public static string Only(NetworkFiles files, Func<string, bool> isHead)
    {
        var found = Like(files, isHead).Take(8).ToList();
        var names = string.Join(", ", found.Select(path => Quoted.Text(Path.GetRelativePath(files.Path, path))));
        var cause = found.Count == 0 ? "it holds no network." : $"it has several networks: {names}. Name one of them.";
        return found is [var only] ? only : throw new BadInputException([new InputFault(cause) { File = files.Path }]);
    }
}
