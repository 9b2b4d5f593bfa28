using System.Runtime.InteropServices;
using System.Text.Json;

namespace Mslp.Estimation.Catalogue;

/// <summary>Checks, without loading it, that an assembly has what it needs. The runtime would find out only in mid-run.</summary>
internal static class PluginRequirements
{
    /// <exception cref="BrokenPluginException">Something is missing or too old.</exception>
    public static void Check(PluginManifest manifest)
    {
        var contracts = typeof(IPlugin).Assembly.GetName();
        foreach (var reference in manifest.References)
        {
            var needed = reference.Version!;
            if (reference.Name is "Mslp.Abstractions" or "Mslp.Grid" or "Mslp.Tables"
                && new Version(needed.Major, needed.Minor) > contracts.Version)
            {
                throw new BrokenPluginException(
                    $"it needs the newer contracts of {reference.Name} {needed.ToString(3)}, "
                    + $"and this MSLP has {contracts.Version!.ToString(3)}");
            }

            if (reference.Name == "System.Runtime" && needed.Major > Environment.Version.Major)
            {
                throw new BrokenPluginException($"it needs .NET {needed.Major}, and MSLP is running on .NET {Environment.Version.Major}");
            }
        }

        var list = Path.ChangeExtension(manifest.File, ".deps.json");
        if (File.Exists(list) && MissingFiles(list) is [_, ..] missing)
        {
            throw new BrokenPluginException($"it lacks {string.Join(", ", missing)}; ship the whole output of dotnet publish");
        }
    }

    private static List<string> MissingFiles(string list)
    {
        var folder = Path.GetDirectoryName(list)!;
        try
        {
            using var json = JsonDocument.Parse(File.ReadAllText(list));
            var target = json.RootElement.GetProperty("runtimeTarget").GetProperty("name").GetString()!;
            var missing = new List<string>();
            foreach (var library in json.RootElement.GetProperty("targets").GetProperty(target).EnumerateObject())
            {
                foreach (var group in library.Value.EnumerateObject())
                {
                    if (group.Name is "runtime" or "native" or "runtimeTargets")
                    {
                        missing.AddRange(NeededHere(group).Where(file => !File.Exists(Path.Combine(folder, file))));
                    }
                }
            }

            return missing;
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            throw new BrokenPluginException($"{Path.GetFileName(list)} is corrupt");
        }
    }

    /// <summary>Files for one platform keep their path under <c>runtimes</c>; the rest lie beside the assembly.</summary>
    private static IEnumerable<string> NeededHere(JsonProperty group)
    {
        foreach (var file in group.Value.EnumerateObject())
        {
            if (!file.Value.TryGetProperty("rid", out var platform))
            {
                if (!PluginLoadContext.IsShared(Path.GetFileNameWithoutExtension(file.Name))
                    && !file.Name.EndsWith("_._", StringComparison.Ordinal))
                {
                    yield return Path.GetFileName(file.Name);
                }
            }
            else if (platform.ValueEquals(RuntimeInformation.RuntimeIdentifier))
            {
                yield return file.Name;
            }
        }
    }
}
