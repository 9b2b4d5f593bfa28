using Mslp.Grid.Algebra;

namespace Mslp.Estimation.Catalogue;

/// <summary>The plugins that a pipeline may name. It is safe to share between threads.</summary>
internal sealed class PluginCatalogue
{
    private readonly ImmutableArray<PluginFolder> folders;

    private PluginCatalogue(ImmutableArray<PluginFolder> folders) => this.folders = folders;

    /// <summary>The folders known so far to be broken. Some faults show only once a folder is loaded.</summary>
    public ImmutableArray<InputFault> Warnings =>
    [
        .. folders
            .Where(folder => folder.Cause is not null)
            .Select(folder => new InputFault($"this plugin folder is left out: {folder.Cause}.") { File = folder.Location }),
    ];

    /// <summary>Inspects each subfolder of <c>plugins</c> beside the program and of the given folders.</summary>
    /// <exception cref="BadInputException">A given folder is absent, or two plugins of one contract have one name.</exception>
    public static PluginCatalogue Load(IEnumerable<string> extraFolders)
    {
        DenseAlgebra.Start();
        var builtIn = Path.Combine(AppContext.BaseDirectory, "plugins");
        var roots = Directory.Exists(builtIn) ? extraFolders.Prepend(builtIn) : extraFolders;
        var catalogue = new PluginCatalogue([.. roots.SelectMany(FoldersIn).DistinctBy(folder => folder.Location)]);
        catalogue.RefuseDuplicates();
        return catalogue;
    }

    /// <summary>Loads every folder, and lists the plugins by contract and name.</summary>
    public ImmutableArray<PluginInfo> All() =>
    [
        .. folders
            .SelectMany(folder => folder.Plugins)
            .OrderBy(plugin => Contract.Known.IndexOf(plugin.Contract))
            .ThenBy(plugin => plugin.Name, StringComparer.Ordinal),
    ];

    /// <summary>The readers, each loaded only when it is reached. Third parties' come before the built-in ones.</summary>
    public IEnumerable<PluginInfo> Readers() => folders
        .Where(folder => folder.MayHaveReaders)
        .OrderBy(folder => Path.GetFileName(folder.Location).StartsWith("Mslp.Plugins.", StringComparison.Ordinal))
        .SelectMany(folder => folder.Plugins)
        .Where(plugin => plugin.Contract == Contract.Reader);

    /// <summary>Finds a plugin, loading only the folders that declare its name.</summary>
    public PluginInfo? Find(Contract contract, string name) => Named(name).FirstOrDefault(plugin => plugin.Contract == contract);

    /// <summary>Says why <see cref="Find"/> found nothing.</summary>
    public string ExplainAbsence(Contract contract, string name)
    {
        var known = All().Where(plugin => plugin.Contract == contract).Select(plugin => plugin.Name).ToList();
        var broken = folders.Where(folder => folder.Cause is not null).ToList();
        if (broken.Find(folder => folder.Names.Contains(name)) is { } home)
        {
            return $"the plugin \"{name}\" in {home.Location} cannot be loaded: {home.Cause}.";
        }

        var absence = Named(name).FirstOrDefault() is { } other
            ? $"\"{name}\" is a plugin for {other.Contract.Key}, not for {contract.Key}."
            : $"there is no {contract.Key} plugin named \"{name}\".{NearestName.Hint(name, known)}";
        var choices = known.Count == 0 ? "" : $" The choices are {string.Join(", ", known)}.";
        var unread = broken.Where(folder => !folder.Names.Any()).Select(folder => $" {folder.Location} is left out: {folder.Cause}.");
        return absence + choices + string.Concat(unread);
    }

    private static IEnumerable<PluginFolder> FoldersIn(string root)
    {
        if (!Directory.Exists(root))
        {
            throw new BadInputException([new InputFault("there is no such folder of plugins.") { File = root }]);
        }

        // Naming a plugin's own folder in place of its parent is an easy slip, and the meaning is plain.
        var location = Path.TrimEndingDirectorySeparator(Path.GetFullPath(root));
        var itself = new PluginFolder(location);
        return itself.Names.Any()
            ? [itself]
            : Directory.GetDirectories(location)
                .Where(folder => !Path.GetFileName(folder).StartsWith('.'))
                .Order(StringComparer.Ordinal)
                .Select(folder => new PluginFolder(folder));
    }

    private IEnumerable<PluginInfo> Named(string name) =>
        folders.Where(folder => folder.Names.Contains(name)).SelectMany(folder => folder.Plugins).Where(plugin => plugin.Name == name);

    private void RefuseDuplicates()
    {
        ImmutableArray<InputFault> faults =
        [
            .. folders
                .SelectMany(folder => folder.Names)
                .GroupBy(name => name)
                .Where(same => same.Count() > 1)
                .SelectMany(same => Named(same.Key).GroupBy(plugin => plugin.Contract))
                .Where(twins => twins.Count() > 1)
                .Select(twins => new InputFault(
                    $"more than one {twins.Key.Key} plugin is named \"{twins.First().Name}\": "
                    + $"in {string.Join(" and in ", twins.Select(plugin => plugin.Folder))}. Remove or rename all but one.")),
        ];
        if (!faults.IsEmpty)
        {
            throw new BadInputException(faults);
        }
    }
}
