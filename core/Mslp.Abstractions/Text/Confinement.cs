namespace Mslp;

/// <summary>Keeps the paths of an uploaded case inside its folder.</summary>
public static class Confinement
{
    /// <summary>Whether a path is inside a folder, with no link on the way from the folder down to it that leads out.</summary>
    public static bool Holds(string folder, string path) => Holds(Path.GetFullPath(folder), Path.GetFullPath(path), links: 0);

    private static bool Holds(string root, string path, int links)
    {
        var relative = Path.GetRelativePath(root, path);
        var parts = relative.Split(Path.DirectorySeparatorChar);
        if (Path.IsPathRooted(relative) || parts[0] == ".." || links > 16)
        {
            return false;
        }

        var reached = root;
        for (var i = 0; i < parts.Length && relative != "."; i++)
        {
            var next = Path.Join(reached, parts[i]);
            if (new FileInfo(next).LinkTarget is { } target)
            {
                // The system follows a link before a ".." that comes after it, so such a target cannot be judged as text.
                return !target.Split('/', '\\').SkipWhile(part => part == "..").Contains("..")
                    && Holds(root, Path.Join([Path.GetFullPath(target, reached), .. parts[(i + 1)..]]), links + 1);
            }

            reached = next;
        }

        return true;
    }
}
