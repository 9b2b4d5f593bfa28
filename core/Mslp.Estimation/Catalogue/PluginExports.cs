using System.Composition;
using System.Composition.Convention;
using System.Composition.Hosting;
using System.Reflection;

namespace Mslp.Estimation.Catalogue;

/// <summary>Asks System.Composition what an assembly exports. Each worker's service provider makes the instances later.</summary>
internal sealed class PluginExports : AttributedModelProvider
{
    /// <exception cref="BrokenPluginException">A class that is marked as a plugin cannot be one.</exception>
    public static IEnumerable<PluginInfo> Discover(Assembly assembly, string folder)
    {
        using var container = new ContainerConfiguration().WithAssembly(assembly, new PluginExports()).CreateContainer();
        return [.. container.GetExports<Lazy<IPlugin, IDictionary<string, object>>>()
            .SelectMany(export => Describe(export.Metadata, folder))];
    }

    /// <summary>Adds the class to an export's metadata, and spares authors from marking the constructor.</summary>
    public override IEnumerable<Attribute> GetCustomAttributes(Type reflectedType, MemberInfo member) => member switch
    {
        Type type when type.GetCustomAttribute<PluginAttribute>() is { } export && CheckShape(type) =>
            [export, new ExportMetadataAttribute(nameof(Type), type)],
        ConstructorInfo { IsPublic: true } => [new ImportingConstructorAttribute()],
        _ => [],
    };

    public override IEnumerable<Attribute> GetCustomAttributes(Type reflectedType, ParameterInfo parameter) =>
        [new ImportAttribute { AllowDefault = true }];

    private static bool CheckShape(Type type)
    {
        if (!Contract.Known.Any(contract => type.IsAssignableTo(contract.Interface)))
        {
            throw new BrokenPluginException(
                $"{type.Name} is marked as a plugin, but implements no contract such as {nameof(IInputPreparation)}");
        }

        return type.GetConstructors().Length == 1 && !type.IsAbstract && !type.ContainsGenericParameters
            ? true
            : throw new BrokenPluginException($"{type.Name} must be a concrete class with exactly one public constructor");
    }

    private static IEnumerable<PluginInfo> Describe(IDictionary<string, object> metadata, string folder)
    {
        var type = (Type)metadata[nameof(Type)];
        var name = metadata[nameof(PluginAttribute.Name)] as string;
        if (string.IsNullOrWhiteSpace(name))
        {
            throw new BrokenPluginException($"{type.Name} has no name in its Plugin attribute");
        }

        var description = metadata[nameof(PluginAttribute.Description)] as string ?? "";
        var settings = SettingsOf(type);
        return Contract.Known
            .Where(contract => type.IsAssignableTo(contract.Interface))
            .Select(contract => new PluginInfo(name, description, contract, type, settings, folder));
    }

    private static Type? SettingsOf(Type type)
    {
        var isSolver = type.IsAssignableTo(typeof(ILpSolver));
        var own = type.GetConstructors()[0].GetParameters()
            .Select(parameter => parameter.ParameterType)
            .Where(asked => asked != typeof(PluginContext) && (asked != typeof(ILpSolver) || isSolver))
            .ToList();
        if (own.Count > 1 || own.Exists(asked => asked.IsAbstract || asked.GetConstructor(Type.EmptyTypes) is null))
        {
            throw new BrokenPluginException(
                $"the constructor of {type.Name} asks for {string.Join(" and ", own.Select(asked => asked.Name))}; it may have a "
                + $"{nameof(PluginContext)}, the {nameof(ILpSolver)}, and one settings record "
                + "with init properties and no constructor parameters");
        }

        try
        {
            return own.Count == 0 ? null : Activator.CreateInstance(own[0])!.GetType();
        }
        catch (TargetInvocationException error)
        {
            throw new BrokenPluginException($"the defaults of {own[0].Name} cannot be made: {error.GetBaseException().Message}");
        }
    }
}
