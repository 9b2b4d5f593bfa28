using Mslp.Plugins.Cim.Rdf;

namespace Mslp.Plugins.Cim.Equipment;

/// <summary>What a class of equipment is to a power flow.</summary>
internal enum Role
{
    Unsupported,

    /// <summary>It carries no current of its own, as a busbar.</summary>
    Passive,
    Line,
    Switch,
    Series,
    Transformer,
    Consumer,
    Producer,
    Inverter,
    Shunt,
    Earthing,
}

internal static class Roles
{
    public static Role RoleOf(this CimObject item) => item.Class switch
    {
        "BusbarSection" or "Junction" or "Connector" or "SurgeArrester" => Role.Passive,
        "ACLineSegment" => Role.Line,
        "Switch" or "Breaker" or "Disconnector" or "LoadBreakSwitch" or "Fuse" or "Recloser" or "Sectionaliser" or "Jumper"
            or "ProtectedSwitch" or "DisconnectingCircuitBreaker" => Role.Switch,
        "SeriesCompensator" or "EquivalentBranch" => Role.Series,
        "PowerTransformer" => Role.Transformer,
        "EnergyConsumer" or "ConformLoad" or "NonConformLoad" or "StationSupply" or "AsynchronousMachine" or "EquivalentInjection"
            => Role.Consumer,
        "SynchronousMachine" or "ExternalNetworkInjection" or "EnergySource" or "StaticVarCompensator" => Role.Producer,
        "PowerElectronicsConnection" => Role.Inverter,
        "LinearShuntCompensator" or "NonlinearShuntCompensator" or "EquivalentShunt" => Role.Shunt,
        "Ground" or "GroundDisconnector" or "PetersenCoil" or "GroundingImpedance" => Role.Earthing,
        _ => Role.Unsupported,
    };
}
