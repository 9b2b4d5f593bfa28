using Mslp.Server.Estimation;
using Orleans.Concurrency;

namespace Mslp.Server.Cluster;

/// <summary>One feeder in a cluster. Its key is the feeder's id.</summary>
[Alias("feeder")]
internal interface IFeederGrain : IGrainWithStringKey
{
    /// <summary>Says that the store may show work to do. A lost call is made good by the next sweep.</summary>
    [OneWay]
    [Alias("wake")]
    Task Wake(bool hasNews);
}

/// <summary>Hosts a feeder's worker. All that must last is in the store, so any server can take the feeder over.</summary>
[GrainType("feeder")]
[HomePlacement]
internal sealed class FeederGrain(IServiceProvider services, FeederHomes homes) : Grain, IFeederGrain
{
    private FeederWorker? worker;

    public Task Wake(bool hasNews)
    {
        var id = this.GetPrimaryKeyString();
        if (!homes.IsHere(id))
        {
            // A server has joined and is now this feeder's home.
            DeactivateOnIdle();
            return Task.CompletedTask;
        }

        worker ??= ActivatorUtilities.CreateInstance<FeederWorker>(services, id);
        worker.Wake(hasNews);
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        worker?.Stop().WaitAsync(cancellationToken) ?? Task.CompletedTask;
}
