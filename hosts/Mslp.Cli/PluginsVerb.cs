using System.CommandLine;
using Mslp.Engine.Pipelines;
using Mslp.Estimation.Catalogue;
using Mslp.Yaml;

namespace Mslp.Cli;

/// <summary><c>mslp plugins</c></summary>
internal sealed class PluginsVerb : IVerb
{
    private readonly SharedOptions options = new();

    public int Order => 90;

    public Command Build() => new Command("plugins", "Lists the plugins with their settings and defaults.") { options.Plugins }.Does(List);

    private static void Describe(PluginInfo plugin, TextWriter output)
    {
        output.WriteLine($"  {plugin.Name,-19} {plugin.Description} [{Path.GetFileName(plugin.Folder)} {plugin.Version}]");
        if (plugin.SettingsType is not { } type)
        {
            return;
        }

        var defaults = Activator.CreateInstance(type)!;
        foreach (var key in SettingKey.AllOf(type))
        {
            var value = key.IsRequired ? "(required)" : SettingText.Of(key.Property.GetValue(defaults));
            var kind = Nullable.GetUnderlyingType(key.Property.PropertyType) ?? key.Property.PropertyType;
            var choices = kind.IsEnum ? $" ({YamlScalars.Expected(kind)})" : "";
            output.WriteLine($"      {key.Name + ": " + value,-30} {key.Description}{choices}".TrimEnd());
        }
    }

    private int List(Invocation call)
    {
        var catalogue = options.LoadCatalogue(call);
        foreach (var plugins in catalogue.All().GroupBy(plugin => plugin.Contract))
        {
            call.Output.WriteLine($"{plugins.Key.Key}: {plugins.Key.Gives}");
            foreach (var plugin in plugins)
            {
                Describe(plugin, call.Output);
            }

            call.Output.WriteLine();
        }

        call.Warn(catalogue.Warnings);
        return ExitCode.Done;
    }
}
