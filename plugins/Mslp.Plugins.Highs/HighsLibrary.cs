using System.Runtime.InteropServices;

namespace Mslp.Plugins.Highs;

/// <summary>Finds and loads the native library. It is never unloaded: HiGHS leaves destructors behind on each thread it ran on.</summary>
internal static class HighsLibrary
{
    private static string[] FileNames =>
        OperatingSystem.IsWindows() ? ["highs.dll", "libhighs.dll"]
        : OperatingSystem.IsMacOS() ? ["libhighs.1.dylib", "libhighs.dylib"]
        : ["libhighs.so.1", "libhighs.so"];

    public static (nint Handle, string Path) Load(string? chosen)
    {
        var path = string.IsNullOrEmpty(chosen) ? Shipped() : Chosen(chosen);
        try
        {
            return (NativeLibrary.Load(path), path);
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            var hint = OperatingSystem.IsWindows() ? " It needs the Microsoft Visual C++ runtime." : "";
            throw new BadInputException($"The HiGHS library \"{path}\" cannot be loaded.{hint} {error.Message.Trim()}");
        }
    }

    private static string Chosen(string path) =>
        (File.Exists(path) ? path : FindIn(path))
        ?? throw new BadInputException($"solver.library is \"{path}\", which is neither a file nor a folder that holds {FileNames[0]}.");

    private static string Shipped()
    {
        var system = OperatingSystem.IsWindows() ? "win" : OperatingSystem.IsMacOS() ? "osx" : "linux";
        var platform = $"{system}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}";
        var plugin = Path.GetDirectoryName(typeof(HighsLibrary).Assembly.Location) ?? AppContext.BaseDirectory;
        var folder = Path.Combine(plugin, "runtimes", platform, "native");
        return FindIn(folder)
            ?? throw new BadInputException($"There is no build of HiGHS for {platform} in \"{folder}\". Name one with solver.library.");
    }

    private static string? FindIn(string folder) => FileNames.Select(name => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
}
