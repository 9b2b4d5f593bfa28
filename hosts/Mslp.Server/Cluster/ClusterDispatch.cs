using Mslp.Server.Estimation;

namespace Mslp.Server.Cluster;

internal sealed class ClusterDispatch(IGrainFactory grains, FeederHomes homes) : IFeederDispatch
{
    public bool IsHere(string feeder) => homes.IsHere(feeder);

    public void Wake(string feeder, bool hasNews = true) => Send(feeder, hasNews).Ignore();

    private async Task Send(string feeder, bool hasNews) => await grains.GetGrain<IFeederGrain>(feeder).Wake(hasNews);
}
