using Mslp.Grid.Solving;

namespace Mslp.Grid.Measuring;

/// <summary>The current that a meter sees on one phase, as a sum of terms.</summary>
/// <param name="Nodes">Siemens by which a node's voltage counts.</param>
/// <param name="LoadPhases">The sign with which a load phase's current counts.</param>
/// <param name="Sources">Amps per volt of a source's offset, or as written.</param>
internal sealed record MeteredCurrent(
    (int Node, Complex Siemens)[] Nodes, (int Phase, double Sign)[] LoadPhases, (int Variable, Complex Amps)[] Sources)
{
    /// <summary>The current through a flow's element at a node, positive in the flow's direction.</summary>
    public static MeteredCurrent At(Feeder feeder, MeterFlow flow, int node)
    {
        var sign = flow.Arrives ? -1.0 : 1.0;
        double SignOf(Port port) => port.From == node ? sign : port.To == node ? -sign : 0;
        switch (flow.Kind)
        {
            case ElementKind.Load:
                var (first, count) = feeder.PhasesOf(flow.Index);
                var phases = Enumerable.Range(first, count).Select(phase => (phase, sign: SignOf(feeder.LoadPhases[phase].Port)));
                return new([], [.. phases.Where(term => term.sign != 0)], []);

            case ElementKind.Source:
                var source = feeder.Sources[flow.Index];
                var ports = Enumerable.Range(0, source.Ports.Length);
                var voltages =
                    from own in ports
                    from other in ports
                    let siemens = SignOf(source.Ports[own]) * source.AdmittanceSiemens[(own * source.Ports.Length) + other]
                    from term in new[] { (source.Ports[other].From, siemens), (source.Ports[other].To, -siemens) }
                    select term;
                var pushed =
                    from own in ports
                    from term in SourceInjection.Terms(feeder, flow.Index, own)
                    select (term.Variable, -SignOf(source.Ports[own]) * term.Amps);
                return new(Significant(voltages), [], [.. pushed]);

            default:
                var branch = feeder.Branches[flow.Index];
                int[] nodes = [.. branch.Terminals.SelectMany(terminal => terminal.Nodes)];
                var terms =
                    from row in Enumerable.Range(0, nodes.Length)
                    where nodes[row] == node
                    from column in Enumerable.Range(0, nodes.Length)
                    select (nodes[column], sign * branch.AdmittanceSiemens[(row * nodes.Length) + column]);
                return new(Significant(terms), [], []);
        }
    }

    [System.Runtime.CompilerServices.MethodImpl(Algebra.Kernels.Hot)]
    public Complex Amps(Feeder feeder, ReadOnlySpan<Complex> volts, ReadOnlySpan<double> state)
    {
        var amps = Complex.Zero;
        foreach (var (node, siemens) in Nodes)
        {
            amps += siemens * volts[node];
        }

        foreach (var (phase, sign) in LoadPhases)
        {
            amps += sign * LoadCurrent.Amps(state[phase], state[feeder.State.Kvar(phase)], feeder.LoadPhases[phase].Port.Across(volts));
        }

        foreach (var (variable, perVolt) in Sources)
        {
            amps += variable == SourceInjection.Written ? perVolt : perVolt * state[variable];
        }

        return amps;
    }

    private static (int, Complex)[] Significant(IEnumerable<(int Node, Complex Siemens)> terms) =>
        [.. terms.Where(term => term.Node != Node.Earth && term.Siemens != Complex.Zero)];
}
