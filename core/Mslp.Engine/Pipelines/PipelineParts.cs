using Microsoft.Extensions.DependencyInjection;
using Mslp.Engine.Catalogue;

namespace Mslp.Engine.Pipelines;

/// <summary>A plugin's instance, with the name to blame when it fails.</summary>
internal sealed record Part<T>(string Name, T Plugin);

/// <summary>One worker's plugins. Each is made when it is first asked for, and disposed with the rest.</summary>
internal sealed class PipelineParts : IDisposable
{
    private readonly Pipeline pipeline;
    private readonly ServiceProvider services;

    public PipelineParts(Pipeline pipeline, PluginContext context)
    {
        var parts = new ServiceCollection().AddSingleton(context);
        foreach (var plugin in pipeline.Plugins)
        {
            parts.AddSingleton(plugin.Info.Contract.Interface, provider => Create(provider, plugin));
        }

        (this.pipeline, Context, services) = (pipeline, context, parts.BuildServiceProvider());
    }

    public PluginContext Context { get; }

    public Part<IInputPreparation> Input => field ??= Get<IInputPreparation>();

    public Part<IPhaseDisaggregation> Phases => field ??= Get<IPhaseDisaggregation>();

    public Part<IPowerFlow> PowerFlow => field ??= Get<IPowerFlow>();

    public Part<ISensitivity> Sensitivity => field ??= Get<ISensitivity>();

    public Part<ICorrection> Correction => field ??= Get<ICorrection>();

    public Part<ILpSolver> Solver => field ??= Get<ILpSolver>();

    public Part<ICalibration> Calibration => field ??= Get<ICalibration>();

    public Part<IScreening> Screening => field ??= Get<IScreening>();

    public void Dispose() => services.Dispose();

    private static object Create(IServiceProvider provider, ChosenPlugin plugin) =>
        ActivatorUtilities.CreateInstance(provider, plugin.Info.Type, plugin.Settings is null ? [] : [plugin.Settings]);

    private Part<T> Get<T>()
        where T : IPlugin => new(pipeline.Chosen<T>().Info.Name, services.GetRequiredService<T>());
}
