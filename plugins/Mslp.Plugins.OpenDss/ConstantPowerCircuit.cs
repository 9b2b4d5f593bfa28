using static System.FormattableString;

namespace Mslp.Plugins.OpenDss;

/// <summary>
/// A feeder in OpenDSS with its loads replaced by one of constant power on each phase. A source's offsets, which OpenDSS's
/// balanced source cannot take, are the currents that they would drive through its admittance (Norton's theorem).
/// </summary>
internal sealed class ConstantPowerCircuit : IPreparedPowerFlow
{
    private readonly Feeder feeder;
    private readonly DssCircuit circuit;
    private readonly Complex[] unloaded;
    private readonly double[] present;
    private readonly int firstLoad;

    public ConstantPowerCircuit(DssLibrary library, Feeder feeder)
    {
        this.feeder = feeder;
        circuit = new DssCircuit(library, feeder, Replacements(feeder));
        firstLoad = circuit.Context.Integer("Loads_Get_Count") - feeder.LoadPhases.Length + 1;
        var start = circuit.Solve(tolerance: 1e-6);
        unloaded = start.Failure is null ? start.Volts.ToArray() : new Complex[feeder.Nodes.Length];
        present = [.. Enumerable.Repeat(double.NaN, feeder.State.Count)];
    }

    public PowerFlowSolution Solve(PowerFlowRequest request)
    {
        var state = request.State.Span;
        SetLoads(state);
        if (!state[(2 * feeder.State.Phases)..].SequenceEqual(present.AsSpan(2 * feeder.State.Phases)))
        {
            SetSources(state);
        }

        state.CopyTo(present);

        // Never from where the last solution left off, which could be far away or no solution at all.
        circuit.StartFrom(request.StartVolts.IsEmpty ? unloaded : request.StartVolts.Span);
        return circuit.Solve(request.Tolerance);
    }

    public void Dispose() => circuit.Dispose();

    private static IEnumerable<string> Replacements(Feeder feeder)
    {
        string Name(int node, int bus) => node == Node.Earth ? $"{feeder.ScriptName(bus)}.0" : DssCircuit.NameOf(feeder, node);

        foreach (var kind in new[] { "load", "generator", "pvsystem", "storage", "isource" })
        {
            yield return $"batchedit {kind}..* enabled=no";
        }

        // The power that a load is made with stays in OpenDSS's matrix as an admittance, so it is kept small.
        foreach (var (index, (load, port)) in feeder.LoadPhases.Index())
        {
            var bus = feeder.Loads[load].Bus;
            var wires =
                DssContext.Quote(Invariant($"{Name(port.From, bus)}.{(port.To == Node.Earth ? 0 : feeder.Nodes[port.To].Conductor)}"));
            var kv = Math.Max(feeder.Buses[bus].NominalVolts, 1) / 1000;
            yield return Invariant(
                $"new load.mslp:{index} phases=1 bus1={wires} kv={kv} kw=0.001 pf=1 status=fixed vminpu=0 vlowpu=0 vmaxpu=1e6");
        }

        var sourcePorts = feeder.Sources.SelectMany(source => source.Ports, (source, port) => (source.Bus, port));
        foreach (var (index, (bus, port)) in sourcePorts.Index())
        {
            var (into, outOf) = (DssContext.Quote(Name(port.From, bus)), DssContext.Quote(Name(port.To, bus)));
            yield return Invariant($"new isource.mslp:{index} phases=1 amps=0 bus1={into} bus2={outOf}");
        }
    }

    private void SetLoads(ReadOnlySpan<double> state)
    {
        for (var phase = 0; phase < feeder.LoadPhases.Length; phase++)
        {
            var kvar = feeder.State.Kvar(phase);
            if (state[phase] != present[phase] || state[kvar] != present[kvar])
            {
                // Setting kW works out kvar afresh from the power factor, so it comes first.
                circuit.Context.Set("Loads_Set_idx", firstLoad + phase);
                circuit.Context.Set("Loads_Set_kW", state[phase]);
                circuit.Context.Set("Loads_Set_kvar", state[kvar]);
            }
        }
    }

    private void SetSources(ReadOnlySpan<double> state)
    {
        var injection = circuit.Context.Integer("ISources_Get_Count") - feeder.Sources.Sum(source => source.Ports.Length);
        foreach (var (index, source) in feeder.Sources.Index())
        {
            var phases = source.Ports.Length;
            for (var phase = 0; phase < phases; phase++)
            {
                var amps = Complex.Zero;
                for (var term = 0; term < 3 * phases; term++)
                {
                    var (other, offset) = Math.DivRem(term, 3);
                    var volts = source.Direction(other, offset) * state[feeder.State.SourceVolts(index, offset)];
                    amps += source.AdmittanceSiemens[(phase * phases) + other] * volts;
                }

                circuit.Context.Set("ISources_Set_idx", ++injection);
                circuit.Context.Set("ISources_Set_Amps", amps.Magnitude);
                circuit.Context.Set("ISources_Set_AngleDeg", double.RadiansToDegrees(amps.Phase));
            }
        }
    }
}
