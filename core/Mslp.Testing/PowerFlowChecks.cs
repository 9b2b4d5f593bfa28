using static Mslp.Testing.Demands;

namespace Mslp.Testing;

internal static class PowerFlowChecks
{
    private const double ToleranceAmps = 0.01;
    private const double ToleranceVolts = 1e-4;

    public static void Verify(IPowerFlow plugin)
    {
        var model = new ReferenceFeeder(Samples.Feeder());
        var feeder = model.Feeder;
        Given("the written loads", () =>
        {
            var written = model.State(_ => 1);
            RequireBalance(feeder, written, Volts(plugin.SolveAsWritten(feeder), feeder), (phase, volts) =>
                feeder.Loads[feeder.LoadPhases[phase].Load].Response?.Amps(volts) ?? Amps(feeder, written, phase, volts));
        });

        // Heavy enough to take the far end below 95% of nominal, where a load written for OpenDSS would stop being constant power.
        var state = model.State(load => 1.5 + load);
        (state[feeder.State.SourceVolts(0, 0)], state[feeder.State.SourceVolts(0, 1)], state[feeder.State.SourceVolts(0, 2)]) =
            (-3, 1, 0.5);
        Given("heavy unbalanced loads and a moved source", () =>
        {
            var watched = feeder.Buses[^1].Nodes;
            using var prepared = plugin.Prepare(new PowerFlowSetup(feeder) { WatchedNodes = watched });
            var first = Volts(prepared.Solve(new PowerFlowRequest(state)), feeder);
            RequireBalance(feeder, state, first, (phase, volts) => Amps(feeder, state, phase, volts));

            var impossible = prepared.Solve(new PowerFlowRequest(model.State(_ => 1000)));
            Require(impossible.Failure is not null, "it gave no failure for a thousand times the load");

            var other = prepared.Solve(new PowerFlowRequest(model.State(_ => 0.2)));
            var again = prepared.Solve(new PowerFlowRequest(state) { StartVolts = other.Volts, WatchedOnly = true });
            Require(again.Failure is null, $"it failed after an impossible state: {again.Failure}");
            RequireSame(
                [.. watched.Select(node => first[node].Real)], [.. watched.Select(node => again.Volts.Span[node].Real)], ToleranceVolts);
        });
    }

    private static Complex[] Volts(PowerFlowSolution solution, Feeder feeder)
    {
        Require(solution.Failure is null, $"it failed: {solution.Failure}");
        var volts = solution.Volts.ToArray();
        RequireNumbers([.. volts.Select(phasor => phasor.Magnitude)], feeder.Nodes.Length, "node voltages");
        return volts;
    }

    private static Complex Amps(Feeder feeder, double[] state, int phase, Complex volts) =>
        Complex.Conjugate(1000 * new Complex(state[phase], state[feeder.State.Kvar(phase)]) / volts);

    /// <summary>Kirchhoff's current law, from the feeder's own admittances.</summary>
    private static void RequireBalance(Feeder feeder, double[] state, Complex[] volts, Func<int, Complex, Complex> loadAmps)
    {
        // Earth, which is -1, has the first place.
        var leaving = new Complex[volts.Length + 1];
        foreach (var branch in feeder.Branches)
        {
            Port[] ports = [.. branch.Terminals.SelectMany(terminal => terminal.Nodes).Select(node => new Port(node, Node.Earth))];
            Draw(ports, branch.AdmittanceSiemens, index => ports[index].Across(volts));
        }

        foreach (var (index, source) in feeder.Sources.Index())
        {
            Draw(source.Ports, source.AdmittanceSiemens, phase => Enumerable.Range(0, 3).Aggregate(
                source.Ports[phase].Across(volts) - source.Volts[phase],
                (drop, offset) => drop - (source.Direction(phase, offset) * state[feeder.State.SourceVolts(index, offset)])));
        }

        foreach (var (phase, (_, port)) in feeder.LoadPhases.Index())
        {
            Flow(port, loadAmps(phase, port.Across(volts)));
        }

        var (node, worst) = leaving.Skip(1).Select(amps => amps.Magnitude).Index().MaxBy(one => one.Item);
        var where = $"conductor {feeder.Nodes[node].Conductor} of bus {feeder.Buses[feeder.Nodes[node].Bus].Name}";
        Require(worst < ToleranceAmps, FormattableString.Invariant($"the currents at {where} add up to {worst:0.###} A, not to 0"));

        void Flow(Port port, Complex amps) =>
            (leaving[port.From + 1], leaving[port.To + 1]) = (leaving[port.From + 1] + amps, leaving[port.To + 1] - amps);

        void Draw(IReadOnlyList<Port> ports, ImmutableArray<Complex> siemens, Func<int, Complex> across)
        {
            for (var entry = 0; entry < siemens.Length; entry++)
            {
                Flow(ports[entry / ports.Count], siemens[entry] * across(entry % ports.Count));
            }
        }
    }
}
