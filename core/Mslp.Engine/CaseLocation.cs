namespace Mslp.Engine;

internal static class CaseLocation
{
    /// <summary>The full path of a case's folder, given the folder or its YAML file.</summary>
    public static string FolderOf(string folderOrYaml)
    {
        var path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folderOrYaml));
        return Directory.Exists(path) ? path : Path.GetDirectoryName(path)!;
    }
}
