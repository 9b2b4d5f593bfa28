using System.Reflection;

namespace Mslp.Estimation.Catalogue;

/// <summary>A plugin that is loaded and can be made.</summary>
/// <param name="SettingsType">The settings record that its constructor asks for, if any.</param>
internal sealed record PluginInfo(string Name, string Description, Contract Contract, Type Type, Type? SettingsType, string Folder)
{
    public string Version =>
        Type.Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion
        ?? Type.Assembly.GetName().Version?.ToString()
        ?? "";
}
