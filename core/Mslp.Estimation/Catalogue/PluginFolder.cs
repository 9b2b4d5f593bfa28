using System.Reflection;

namespace Mslp.Estimation.Catalogue;

/// <summary>One plugin's folder. It is inspected at once and loaded when first asked for; whatever is wrong with it stays here.</summary>
internal sealed class PluginFolder
{
    private const string DependencyList = ".deps.json";

    private readonly List<PluginManifest> manifests = [];
    private readonly Lazy<ImmutableArray<PluginInfo>> plugins;

    public PluginFolder(string location)
    {
        Location = location;
        Attempt(Inspect);
        plugins = new(() =>
        {
            var loaded = ImmutableArray<PluginInfo>.Empty;
            Attempt(() => loaded = Load());
            return loaded;
        });
    }

    public string Location { get; }

    /// <summary>The plugins that it declares, even when it cannot be loaded.</summary>
    public IEnumerable<string> Names => manifests.SelectMany(manifest => manifest.PluginNames);

    public bool MayHaveReaders => manifests.Exists(manifest => manifest.NamesReaderContract);

    /// <summary>Why it cannot be used, as far as is known yet.</summary>
    public string? Cause { get; private set; }

    /// <summary>Loads it. A broken folder has none.</summary>
    public ImmutableArray<PluginInfo> Plugins => plugins.Value;

    private void Inspect()
    {
        // What dotnet publish writes names its own assembly. In a folder put together by hand, any assembly may be the one.
        var listed = Directory.GetFiles(Location, "*" + DependencyList).Select(list => list[..^DependencyList.Length] + ".dll").ToArray();
        string? unreadable = null;
        foreach (var file in (listed.Length > 0 ? listed : Directory.GetFiles(Location, "*.dll")).Order(StringComparer.Ordinal))
        {
            try
            {
                if (PluginManifest.Read(file) is { PluginNames.IsEmpty: false } manifest)
                {
                    manifests.Add(manifest);
                }
            }
            catch (Exception error) when (error is BadImageFormatException or FileNotFoundException)
            {
                unreadable ??= $"{Path.GetFileName(file)} is {(File.Exists(file) ? "corrupt or not a .NET assembly" : "missing")}";
            }
        }

        if (manifests.Count == 0)
        {
            throw new BrokenPluginException(unreadable ?? "it holds no assembly with a class marked [Plugin]");
        }

        manifests.ForEach(PluginRequirements.Check);
    }

    private ImmutableArray<PluginInfo> Load()
    {
        var context = new PluginLoadContext(Location, manifests.Select(manifest => manifest.File));
        foreach (var reference in manifests.SelectMany(manifest => manifest.References))
        {
            try
            {
                context.LoadFromAssemblyName(reference);
            }
            catch (Exception error) when (error is IOException or BadImageFormatException)
            {
                var state = File.Exists(Path.Combine(Location, reference.Name + ".dll")) ? "corrupt" : "missing";
                throw new BrokenPluginException($"its dependency {reference.Name} {reference.Version} is {state}");
            }
        }

        return [.. manifests.SelectMany(manifest => PluginExports.Discover(context.LoadFromAssemblyPath(manifest.File), Location))];
    }

    private void Attempt(Action work)
    {
        try
        {
            if (Cause is null)
            {
                work();
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // A damaged image can make the metadata reader or the runtime throw nearly anything.
            var cause = error is ReflectionTypeLoadException { LoaderExceptions: [{ } first, ..] } ? first : error;
            Cause = cause.Message.ReplaceLineEndings(" ").TrimEnd(' ', '.');
        }
    }
}
