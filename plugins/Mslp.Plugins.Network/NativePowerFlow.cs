using Mslp.Grid.Solving;

namespace Mslp.Plugins.Network;

[Plugin("native", "The built-in unbalanced power flow: sparse, for radial and meshed feeders with any number of conductors.")]
internal sealed class NativePowerFlow : IPowerFlow
{
    private readonly NetworkCache networks = new();

    public PowerFlowSolution SolveAsWritten(Feeder feeder) => PreparedNetwork.SolveAsWritten(feeder);

    public IPreparedPowerFlow Prepare(PowerFlowSetup setup) => networks.Prepare(setup.Feeder, setup.WatchedNodes).CreatePowerFlow();
}
