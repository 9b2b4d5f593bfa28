using Mslp.Server.Estimation;

namespace Mslp.Server.Cluster;

internal sealed class ClusterDispatch(IGrainFactory grains, FeederHomes homes) : IFeederDispatch
{
    public bool IsHere(string feeder) => homes.IsHere(feeder);

    public void Wake(string feeder) => Send(feeder).Ignore();

    private async Task Send(string feeder) => await grains.GetGrain<IFeederGrain>(feeder).Wake();
}
