using System.Runtime.InteropServices;

namespace Mslp.Plugins.OpenDss;

/// <summary>The DSS C-API library that the user has. It stays loaded for the life of the process.</summary>
internal sealed class DssLibrary
{
    private const string Variable = "DSS_CAPI_LIBRARY";

    private readonly nint handle;
    private readonly string path;

    private DssLibrary(nint handle, string path) => (this.handle, this.path) = (handle, path);

    private static string FileName =>
        OperatingSystem.IsWindows() ? "dss_capi.dll" : OperatingSystem.IsMacOS() ? "libdss_capi.dylib" : "libdss_capi.so";

    /// <summary>Loads the library that the user names, and no other. Only when none is named is one looked for.</summary>
    public static DssLibrary Load(string? setting)
    {
        var named = string.IsNullOrEmpty(setting) ? Environment.GetEnvironmentVariable(Variable) : setting;
        (string Path, string Origin)[] candidates = string.IsNullOrEmpty(named)
            ? [(Path.Combine(AppContext.BaseDirectory, FileName), "beside the program"), (FileName, "among the system's libraries")]
            : [(FileIn(named), named == setting ? "power-flow.library" : Variable)];
        var tried = new List<string>();
        foreach (var (path, origin) in candidates)
        {
            try
            {
                var library = new DssLibrary(NativeLibrary.Load(path), path);
                library.Export("ctx_New");
                return library;
            }
            catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
            {
                var cause = File.Exists(path) ? error.Message.Trim().Split('\n')[^1].Trim() : "not found";
                tried.Add($"{path} ({origin}: {cause})");
            }
        }

        throw new BadInputException(
            "the power-flow plugin \"opendss\" needs the DSS C-API library (0.14), which could not be loaded. "
            + $"Tried {string.Join(" and ", tried)}. "
            + $"Get it with \"pip install dss-python\", which puts {FileName} in the package dss_python_backend, or from "
            + $"https://github.com/dss-extensions/dss_capi/releases. Then give its path in {Variable}, or with "
            + "--set power-flow.library=PATH. With --set power-flow.use=native no library is needed.");
    }

    private static string FileIn(string path) => Path.GetFullPath(Directory.Exists(path) ? Path.Combine(path, FileName) : path);

    public nint Export(string name) => NativeLibrary.TryGetExport(handle, name, out var address)
        ? address
        : throw new BadInputException($"{path} has no function {name}, so it is not the DSS C-API library in version 0.14 or later.");
}
