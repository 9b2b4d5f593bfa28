using Mslp.Grid.Solving;

namespace Mslp.Plugins.Network;

[Plugin("native", "The built-in unbalanced power flow: sparse, for radial and meshed feeders with any number of conductors.")]
internal sealed class NativePowerFlow : IPowerFlow
{
    private readonly NetworkCache networks = new();

    public PowerFlowSolution SolveAsWritten(Feeder feeder) => WrittenPowerFlow.Solve(feeder);

    public IPreparedPowerFlow Prepare(PowerFlowSetup setup) => new ConstantPowerFlow(networks.Reduce(setup.Feeder, setup.WatchedNodes));
}
