using Microsoft.Extensions.DependencyInjection;
using Mslp.Engine.Catalogue;
using Mslp.Engine.Estimation;
using Mslp.Grid.Algebra;
using Mslp.Grid.Solving;

namespace Mslp.Engine.Pipelines;

/// <summary>A plugin's instance, with the name to blame when it fails.</summary>
internal sealed record Part<T>(string Name, T Plugin);

/// <summary>One worker's plugins. Each is made when it is first asked for, and disposed with the rest.</summary>
internal sealed class PipelineParts : IDisposable
{
    private readonly ServiceProvider services;

    public PipelineParts(Pipeline pipeline, PluginContext context)
    {
        DenseAlgebra.Use(context.Algebra);
        var parts = new ServiceCollection().AddSingleton(context).AddSingleton<ILpSolver>(_ => new CheckedSolver(Solver));
        foreach (var plugin in pipeline.Plugins)
        {
            parts.AddKeyedSingleton(plugin.Info.Contract, (provider, _) => new Instance(plugin, provider));
        }

        (Context, services) = (context, parts.BuildServiceProvider());
    }

    public PluginContext Context { get; }

    /// <summary>For the engine's own solutions, which the error bands need whatever the power flow is.</summary>
    public NetworkCache Networks { get; } = new();

    public Part<IInputPreparation> Input => field ??= Get<IInputPreparation>();

    public Part<IPhaseDisaggregation> Phases => field ??= Get<IPhaseDisaggregation>();

    public Part<IPowerFlow> PowerFlow => field ??= Get<IPowerFlow>();

    public Part<ISensitivity> Sensitivity => field ??= Get<ISensitivity>();

    public Part<ICorrection> Correction => field ??= Get<ICorrection>();

    public Part<ILpSolver> Solver => field ??= Get<ILpSolver>();

    public Part<ICalibration> Calibration => field ??= Get<ICalibration>();

    public Part<IScreening> Screening => field ??= Get<IScreening>();

    public void Dispose() => services.Dispose();

    private Part<T> Get<T>()
        where T : IPlugin
    {
        var instance = services.GetRequiredKeyedService<Instance>(Contract.Of<T>());
        return new(instance.Info.Name, (T)instance.Plugin);
    }

    /// <summary>Makes and disposes one plugin, and names it when either goes wrong.</summary>
    private sealed class Instance : IDisposable
    {
        private readonly Action<string> warn;

        public Instance(ChosenPlugin chosen, IServiceProvider provider)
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
    }
}
