using Mslp.Networks;
using static Mslp.Scripts.DssText;

namespace Mslp.Scripts;

/// <summary>Writes a load as its own class where that class has its model, and otherwise as one that has.</summary>
internal static class LoadCommands
{
    /// <summary>
    /// A load of OpenDSS is even, so each phase gets one more for the difference. The load itself keeps its name and its phases.
    /// </summary>
    public static IEnumerable<LoadElement> WithImbalance(LoadElement load)
    {
        var wires = load.At.Conductors;
        return load.ImbalanceKva.Take(load.Phases).Select((kva, phase) => load with
        {
            Name = $"{(load.Kind == LoadKind.Load ? "" : $"{load.Class}_")}{load.Name}_imbalance{phase + 1}",
            Kind = LoadKind.Load,
            At = new Connection(load.At.Bus, [wires[phase], load.Wiring == LoadWiring.Wye ? wires[^1] : wires[(phase + 1) % wires.Length]]),
            Kw = kva.Real,
            Kvar = kva.Imaginary,
        }).Prepend(load);
    }

    public static string Of(LoadElement load, double nominalVolts)
    {
        if (load.Dependence is { Model: LoadModel.FixedCurrent, Amps: var drawn })
        {
            return $"new {Object("isource", load.Name)} phases=1 bus1={Bus(load.At with { Conductors = [load.At.Conductors[0]] })} "
                + $"bus2={Bus(load.At with { Conductors = [load.At.Conductors[1]] })} "
                + $"amps={Number(drawn.Magnitude)} angle={Number(double.RadiansToDegrees((-drawn).Phase))}";
        }

        var isDelta = load.Wiring != LoadWiring.Wye;
        var dependence = load.Dependence
            ?? new VoltageDependence(LoadModel.ConstantPower, Math.Max(nominalVolts, 1) * (isDelta ? Math.Sqrt(3) : 1));
        var (kind, power) = (load.Kind, dependence.Model) switch
        {
            (LoadKind.PvSystem or LoadKind.Storage, LoadModel.ConstantPower or LoadModel.ConstantImpedance or LoadModel.CurrentLimited)
                when load.Kind == LoadKind.Storage || load.Kw <= 0 => (load.Class, Inverter(load, dependence.Model)),
            (_, LoadModel.CurrentLimited or LoadModel.HoldsVoltage) or (not LoadKind.Load, LoadModel.ConstantPower
                or LoadModel.ConstantImpedance or LoadModel.FixedReactivePower or LoadModel.FixedReactance) =>
                ("generator", Generator(load, dependence)),
            _ => ("load", Consumer(load, dependence)),
        };
        var kv = dependence.RatedVolts / 1000 * (!isDelta && load.Phases is 2 or 3 ? Math.Sqrt(3) : 1);

        // DSS C-API 0.14 makes room for a load's currents when it is told the connection, but not the phases.
        return $"new {Object(kind, kind == load.Class ? load.Name : $"{load.Class}_{load.Name}")} phases={load.Phases} "
            + $"conn={(isDelta ? "delta" : "wye")} bus1={Bus(load.At)} kv={Number(kv)} {power} "
            + $"vminpu={Number(dependence.MinPerUnit)} vmaxpu={Number(dependence.MaxPerUnit)}";
    }

    private static string Consumer(LoadElement load, VoltageDependence dependence) =>
        $"kw={Number(load.Kw)} kvar={Number(load.Kvar)}{Unless(1, "model", (int)dependence.Model)}"
        + Unless(0.5, "vlowpu", dependence.LowPerUnit) + dependence.Model switch
        {
            LoadModel.Exponential => $" cvrwatts={Number(dependence.Exponents.Kw)} cvrvars={Number(dependence.Exponents.Kvar)}",
            LoadModel.Zip => $" zipv={List(dependence.Zip.Append(0).Take(7))}",
            _ => "",
        };

    private static string Generator(LoadElement load, VoltageDependence dependence) =>
        $"kw={Number(-load.Kw)} kvar={Number(-load.Kvar)} " + dependence.Model switch
        {
            LoadModel.ConstantImpedance => "model=2",
            LoadModel.HoldsVoltage => $"model=3 vpu={Number(dependence.HeldPerUnit)} "
                + $"minkvar={Number(dependence.GivenKvar.Least)} maxkvar={Number(dependence.GivenKvar.Most)}",
            LoadModel.FixedReactivePower => "model=4",
            LoadModel.FixedReactance => "model=5",
            LoadModel.CurrentLimited => "model=7",
            _ => "model=1",
        };

    /// <summary>An inverter that is rated well above its output, so that no limit of its own applies.</summary>
    private static string Inverter(LoadElement load, LoadModel model)
    {
        var (kw, kva) = (-load.Kw, Math.Ceiling(1 + (1.1 * double.Hypot(load.Kw, load.Kvar))));
        var output = load.Kind == LoadKind.Storage ? $"kwrated={Number(kva)} %stored=50 %idlingkw=0 kw={Number(kw)}"
            : kw > 0 ? $"pmpp={Number(kw)} irradiance=1" : "pmpp=1 irradiance=0";
        return $"kva={Number(kva)} %cutin=0 %cutout=0 {output} kvar={Number(-load.Kvar)}"
            + model switch { LoadModel.ConstantImpedance => " model=2", LoadModel.CurrentLimited => " limitcurrent=yes", _ => "" };
    }
}
