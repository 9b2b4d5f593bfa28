using System.Reflection;
using System.Runtime.Loader;

namespace Mslp.Estimation.Catalogue;

/// <summary>
/// Gives one plugin folder its own copy of every library that it carries. What it does not carry comes from the host.
/// It is not collectible, because the runtime ignores precompiled code in a context that is.
/// </summary>
internal sealed class PluginLoadContext(string folder, IEnumerable<string> assemblies) : AssemblyLoadContext(Path.GetFileName(folder))
{
    private readonly AssemblyDependencyResolver[] resolvers = [.. assemblies.Select(file => new AssemblyDependencyResolver(file))];

    /// <summary>Whether an assembly's types cross the contracts, so that a second copy would make them different types.</summary>
    public static bool IsShared(string? name) => name
        is "Mslp.Abstractions" or "Mslp.Grid" or "Mslp.Tables" or "Mslp.Yaml"
        or "NodaTime" or "System.Composition.AttributedModel" or "System.Collections.Immutable"
        or "System.Runtime" or "System.Runtime.Numerics" or "System.Memory" or "System.Private.CoreLib"
        or "System.ComponentModel.Annotations" or "System.ComponentModel.Primitives";

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        var host = GetLoadContext(typeof(IPlugin).Assembly)!;
        if (IsShared(assemblyName.Name))
        {
            return host.LoadFromAssemblyName(new AssemblyName { Name = assemblyName.Name });
        }

        if (resolvers.Select(resolver => resolver.ResolveAssemblyToPath(assemblyName)).FirstOrDefault(path => path is not null) is { } own)
        {
            return LoadFromAssemblyPath(own);
        }

        return host == Default ? null : host.LoadFromAssemblyName(assemblyName);
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        resolvers.Select(resolver => resolver.ResolveUnmanagedDllToPath(unmanagedDllName))
            .FirstOrDefault(path => path is not null) is { } own
            ? LoadUnmanagedDllFromPath(own)
            : 0;
}
