using Microsoft.Extensions.DependencyInjection;
using Mslp.Estimation.Catalogue;
using Mslp.Grid.Algebra;
using Mslp.Grid.Solving;

namespace Mslp.Estimation;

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
            parts.AddKeyedSingleton(plugin.Info.Contract, (provider, _) => new PluginInstance(plugin, provider));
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

    public Part<IAudit> Audit => field ??= Get<IAudit>();

    public Part<ITopology> Topology => field ??= Get<ITopology>();

    public void Dispose() => services.Dispose();

    private Part<T> Get<T>()
        where T : IPlugin
    {
        var instance = services.GetRequiredKeyedService<PluginInstance>(Contract.Of<T>());
        return new(instance.Info.Name, (T)instance.Plugin);
    }
}
