using System.Reflection;
using System.Xml.Linq;
using Mslp.Estimation.Catalogue;

namespace Mslp.Engine.Tests;

internal sealed class ArchitectureTests
{
    /// <summary>A project may reference only those before it.</summary>
    private static readonly ImmutableArray<string> Layers =
    [
        "Mslp.Abstractions", "Mslp.Grid", "Mslp.Estimation", "Mslp.Yaml", "Mslp.Tables", "Mslp.Results", "Mslp.Cases", "Mslp.Reporting",
        "Mslp.Engine",
    ];

    /// <summary>The libraries that have an API for plugin authors.</summary>
    private static readonly ImmutableArray<string> ForPlugins = ["Mslp.Abstractions", "Mslp.Grid", "Mslp.Tables"];

    private static IEnumerable<string> Projects => ((string[])["core", "plugins", "hosts"])
        .SelectMany(folder => Directory.GetDirectories(Checkout.PathOf(folder)))
        .SelectMany(folder => Directory.GetFiles(folder, "*.csproj"))
        .Select(file => Path.GetRelativePath(Checkout.Root, file));

    [TestCaseSource(nameof(Projects))]
    public void References_point_inward(string project)
    {
        var name = Path.GetFileNameWithoutExtension(project);
        var allowed = Layers.Contains(name) ? Layers[..Layers.IndexOf(name)]
            : project.StartsWith("hosts", StringComparison.Ordinal) ? Layers : ForPlugins;

        // A reference that only orders the build gives no access to types.
        var references = XDocument.Load(Checkout.PathOf(project)).Descendants("ProjectReference")
            .Where(reference => reference.Attribute("ReferenceOutputAssembly")?.Value != "false")
            .Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include")!.Value));

        Assert.That(references, Is.SubsetOf(allowed));
    }

    [Test]
    public void No_core_assembly_has_a_plugin_as_a_friend()
    {
        string[] plugins = [.. Directory.GetDirectories(Checkout.PathOf("plugins")).Select(folder => $"\"{Path.GetFileName(folder)}\"")];

        // A friend is declared in a project file or by an attribute.
        var friendships =
            from file in Directory.EnumerateFiles(Checkout.PathOf("core"), "*.cs*", SearchOption.AllDirectories)
            where Path.GetExtension(file) is ".cs" or ".csproj" && !file.Split(Path.DirectorySeparatorChar).Contains("obj")
            from line in File.ReadLines(file)
            where line.Contains("InternalsVisibleTo", StringComparison.Ordinal) && plugins.Any(line.Contains)
            select $"{Path.GetFileName(file)}: {line.Trim()}";

        Assert.That(friendships, Is.Empty);
    }

    [Test]
    public void No_plugins_assembly_lies_where_the_engine_or_a_host_could_use_its_types()
    {
        Assert.That(Directory.GetFiles(AppContext.BaseDirectory, "Mslp.Plugins.*.dll"), Is.Empty);
        Assert.That(Directory.GetFiles(AppContext.BaseDirectory, "Microsoft.ML*.dll"), Is.Empty);
    }

    [Test]
    public void Every_built_in_plugin_comes_from_its_own_folder_and_load_context()
    {
        var catalogue = PluginCatalogue.Load([]);
        var plugins = catalogue.All();

        Assert.That(catalogue.Warnings, Is.Empty);
        Assert.That(plugins.Select(plugin => plugin.Contract).Distinct(), Is.EqualTo(Contract.Known));
        foreach (var plugin in plugins)
        {
            Assert.That(Path.GetDirectoryName(plugin.Type.Assembly.Location), Is.EqualTo(plugin.Folder));
            Assert.That(System.Runtime.Loader.AssemblyLoadContext.GetLoadContext(plugin.Type.Assembly)!.Name,
                Is.EqualTo(Path.GetFileName(plugin.Folder)));
        }
    }

    [TestCase("Mslp.Estimation")]
    [TestCase("Mslp.Yaml")]
    [TestCase("Mslp.Results")]
    [TestCase("Mslp.Cases")]
    [TestCase("Mslp.Reporting")]
    public void The_inner_libraries_have_no_public_types(string name) => Assert.That(Assembly.Load(name).GetExportedTypes(), Is.Empty);

    [Test]
    public void Nothing_is_static_and_mutable()
    {
        var assemblies = Layers.Select(Assembly.Load).Concat(PluginCatalogue.Load([]).All().Select(plugin => plugin.Type.Assembly))
            .Distinct();

        // The compiler keeps its cached delegates in types whose names start with an angle bracket.
        var fields = assemblies.SelectMany(assembly => assembly.GetTypes()).Where(type => !type.Name.StartsWith('<'))
            .SelectMany(type => type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic))
            .Where(field => !field.IsInitOnly && !field.IsLiteral);

        Assert.That(fields.Select(field => $"{field.DeclaringType}.{field.Name}"), Is.Empty);
    }
}
