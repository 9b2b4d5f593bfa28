using System.ComponentModel;

namespace Mslp.Plugins.OpenDss;

internal sealed record OpenDssSettings
{
    [Description("The DSS C-API library (0.14), or its folder. Without this, DSS_CAPI_LIBRARY and then the system's libraries are tried.")]
    [PathSetting(IsCode = true)]
    public string? Library { get; init; }
}

[Plugin("opendss", "The power flow of OpenDSS, through the DSS C-API library that you have installed.")]
internal sealed class OpenDssPowerFlow(OpenDssSettings settings) : IPowerFlow
{
    private readonly DssLibrary library = DssLibrary.Load(settings.Library);

    public PowerFlowSolution SolveAsWritten(Feeder feeder)
    {
        using var circuit = new DssCircuit(library, feeder, []);
        return circuit.Solve(tolerance: 0);
    }

    public IPreparedPowerFlow Prepare(PowerFlowSetup setup) => new ConstantPowerCircuit(library, setup.Feeder);
}
