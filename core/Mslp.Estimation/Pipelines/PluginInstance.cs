using Microsoft.Extensions.DependencyInjection;
using Mslp.Estimation.Catalogue;

namespace Mslp.Estimation;

/// <summary>Makes and disposes one plugin, and names it when either goes wrong.</summary>
internal sealed class PluginInstance : IDisposable
{
    private readonly Action<string> warn;

    public PluginInstance(ChosenPlugin chosen, IServiceProvider provider)
    {
        (Info, warn) = (chosen.Info, provider.GetRequiredService<PluginContext>().Warn);
        try
        {
            Plugin = ActivatorUtilities.CreateInstance(provider, Info.Type, chosen.Settings is null ? [] : [chosen.Settings]);
        }
        catch (Exception error) when (Blame.IsPlugins(error))
        {
            throw new PluginFaultException(Threw("made", error), error);
        }
    }

    public PluginInfo Info { get; }

    public object Plugin { get; }

    /// <summary>A plugin outside any pipeline, which can therefore ask for no solver.</summary>
    public static PluginInstance Alone(ChosenPlugin chosen, PluginContext context) => new(chosen, new ContextOnly(context));

    public void Dispose()
    {
        try
        {
            (Plugin as IDisposable)?.Dispose();
        }
        catch (Exception error) when (Blame.IsPlugins(error))
        {
            warn(Threw("disposed", error));
        }
    }

    private string Threw(string when, Exception error)
    {
        var cause = error.GetBaseException();
        return $"the {Info.Contract.Key} plugin \"{Info.Name}\" threw {cause.GetType().Name} as it was {when}: {cause.Message}";
    }

    private sealed class ContextOnly(PluginContext context) : IServiceProvider
    {
        public object? GetService(Type serviceType) => serviceType == typeof(PluginContext) ? context : null;
    }
}
