using Mslp.Grid.Measuring;
using Mslp.Grid.Solving;

namespace Mslp.Plugins.Network;

[Plugin("analytic", "Exact sensitivities from one adjoint solve per measured channel.")]
internal sealed class AnalyticSensitivity : ISensitivity
{
    private readonly NetworkCache networks = new();

    public IPreparedSensitivity Prepare(IMeteredFeeder feeder)
    {
        var meters = new MeterModel(feeder.Feeder, feeder.Metering);
        return networks.Prepare(feeder.Feeder, meters.WatchedNodes).CreateSensitivity(meters);
    }
}
