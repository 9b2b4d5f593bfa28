using Mslp.Grid.Solving;

namespace Mslp.Plugins.Network;

[Plugin("native", "The built-in unbalanced power flow: sparse, for radial and meshed feeders with any number of conductors.")]
internal sealed class NativePowerFlow : IPowerFlow
{
    public PowerFlowSolution SolveAsWritten(Feeder feeder) => WrittenPowerFlow.Solve(feeder);

    public IPreparedPowerFlow Prepare(PowerFlowSetup setup) =>
        new ConstantPowerFlow(new FactorisedNetwork(setup.Feeder, setup.WatchedNodes));
}
