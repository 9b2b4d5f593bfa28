using Mslp.Networks;

namespace Mslp.Grid.Elements;

internal static class LoadPorts
{
    /// <summary>The load with a port for each phase, or with none while it is out of service.</summary>
    public static Load ToLoad(this LoadElement load, Terminal at)
    {
        var wires = at.Nodes;
        var ports = Enumerable.Range(0, load.IsInService ? load.Phases : 0)
            .Select(i => new Port(wires[i], load.Wiring == LoadWiring.Wye ? wires[^1] : wires[(i + 1) % wires.Length]));

        // Power does not depend on a port's direction, and its first node is then always a real one.
        ports = ports.Select(port => port.From == Node.Earth ? new Port(port.To, port.From) : port);
        return new Load(load.Name, load.Kind, at.Bus, [.. ports], load.Kw, load.Kvar) { Element = load, Response = ResponseOf(load) };
    }

    /// <summary>The load as it would be if every phase drew what one of them does.</summary>
    public static Load LikePhase(this Load load, Port port)
    {
        if (load.Element is not { ImbalanceKva.IsEmpty: false } element)
        {
            return load;
        }

        var extra = element.Phases * element.ImbalanceKva.ElementAtOrDefault(load.Ports.IndexOf(port));
        var even = element with { Kw = element.Kw + extra.Real, Kvar = element.Kvar + extra.Imaginary };
        return load with { Kw = even.Kw, Kvar = even.Kvar, Response = ResponseOf(even) };
    }

    private static VoltageResponse? ResponseOf(LoadElement load)
    {
        var voltAmps = new Complex(load.Kw, load.Kvar) * 1000 / load.Phases;
        return load.Dependence switch
        {
            null => null,
            { Model: LoadModel.FixedCurrent, Amps: var amps } => new FixedCurrentResponse(load.At.Conductors[0] == 0 ? -amps : amps),
            { Model: LoadModel.HoldsVoltage, GivenKvar: var (least, most) } held => new VoltageHoldingResponse(
                voltAmps.Real, held.HeldPerUnit * held.RatedVolts, (least * 1000 / load.Phases, most * 1000 / load.Phases)),

            // In OpenDSS a generator's reactive power changes sign at the limit.
            { Model: LoadModel.CurrentLimited } limited => new CurrentLimitedResponse(
                voltAmps, load.Kind == LoadKind.Generator ? Complex.Conjugate(voltAmps) : voltAmps, limited.RatedVolts, limited.MinPerUnit),
            var dependence => new LoadResponse(dependence, voltAmps)
            {
                ImpedanceShare = load.Kind != LoadKind.Load && load.Wiring != LoadWiring.Wye && load.Phases is not (2 or 3) ? 1.0 / 3 : 1,
            },
        };
    }
}
