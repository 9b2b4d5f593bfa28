using Mslp.Grid.Solving;

namespace Mslp.Grid.Tests.Solving;

internal sealed class PowerFlowTests
{
    /// <summary>230 V behind 0.3 + j0.1 ohms, with one load.</summary>
    private static readonly Feeder TwoBuses = new(
        [new Bus("head", [0]), new Bus("end", [1])],
        [new Node(0, 1, true), new Node(1, 1, true)],
        [new Branch("line.l", BranchKind.Line, [new(0, [0]), new(1, [1])], [5, -5, -5, 5])],
        [new Source("vsource.s", 0, [new Port(0, Node.Earth)], [230], [1 / new Complex(0.1, 0.1)])],
        [new Load("home", LoadKind.Load, 1, [new Port(1, Node.Earth)], 8, 3)]);

    [TestCase(8, 3, 0)]
    [TestCase(-12, 1, 0)]
    [TestCase(8, 3, -20)]
    [TestCase(40, 0, 0)]
    public void One_load_behind_an_impedance_follows_the_quadratic_of_the_voltage_drop(double kw, double kvar, double sourceVolts)
    {
        // V⁴ + (2 (P R + Q X) - E²) V² + |S|² |Z|² = 0
        var half = (Math.Pow(230 + sourceVolts, 2) / 2) - (1e3 * ((kw * 0.3) + (kvar * 0.1)));
        var expected = Math.Sqrt(half + Math.Sqrt((half * half) - (1e6 * ((kw * kw) + (kvar * kvar)) * 0.1)));

        Assert.That(Solve(TwoBuses, [kw, kvar, sourceVolts, 0, 0]).Volts.Span[1].Magnitude, Is.EqualTo(expected).Within(1e-6));
    }

    [Test]
    public void Demand_beyond_the_nose_of_the_curve_has_no_solution()
    {
        // The most that it carries at unity power factor is E² / (2 (R + |Z|)) = 42.9 kW.
        Assert.That(Solve(TwoBuses, [43.5, 0, 0, 0, 0]).Failure, Does.Contain("cannot carry"));
    }

    [Test]
    public void Every_node_of_a_generated_feeder_balances_its_currents(
        [Range(1, 6)] int seed, [Values(0, 3)] int loops, [Values] bool neutral)
    {
        var feeder = DssReader.Parse(new GeneratedFeeder(seed, 60, 20) { Loops = loops, HasNeutral = neutral }.Text()).Feeder;
        var state = StateOf(feeder, seed);
        var volts = Solve(feeder, state).Volts.ToArray();

        var leaving = new Complex[volts.Length + 1];
        ref Complex At(int node) => ref leaving[node + 1];
        foreach (var branch in feeder.Branches)
        {
            int[] nodes = [.. branch.Terminals.SelectMany(terminal => terminal.Nodes)];
            foreach (var (entry, siemens) in branch.AdmittanceSiemens.Index())
            {
                At(nodes[entry / nodes.Length]) += siemens * new Port(nodes[entry % nodes.Length], Node.Earth).Across(volts);
            }
        }

        foreach (var (index, (_, port)) in feeder.LoadPhases.Index())
        {
            var amps = Complex.Conjugate(1e3 * new Complex(state[index], state[feeder.State.Kvar(index)]) / port.Across(volts));
            At(port.From) += amps;
            At(port.To) -= amps;
        }

        var head = feeder.Sources[0].Ports.Select(port => port.From).ToList();
        var suppliedKw = head.Sum(node => (volts[node] * Complex.Conjugate(leaving[node + 1])).Real) / 1e3;
        var flows = new BranchFlow[feeder.Branches.Length];
        BranchFlows.Of(feeder, volts, flows);
        var lossKw = flows.Sum(flow => flow.LossKw);
        using var all = Assert.EnterMultipleScope();
        Assert.That(Enumerable.Range(0, volts.Length).Except(head).Max(node => leaving[node + 1].Magnitude), Is.LessThan(1e-6));
        Assert.That(suppliedKw, Is.EqualTo(state[..feeder.State.Phases].Sum() + lossKw).Within(1e-6));
        Assert.That(lossKw, Is.GreaterThan(0.05));
    }

    [Test]
    public void The_reduced_network_is_small_and_gives_the_watched_nodes_their_full_voltages()
    {
        var feeder = DssReader.Parse(new GeneratedFeeder(1, 600, 20) { IsSinglePhase = true }.Text()).Feeder;
        var (state, watched) = (StateOf(feeder, 1), feeder.Buses[300].Nodes);
        var network = new ReducedNetwork(feeder, watched);
        using var reduced = new ConstantPowerFlow(network);

        var part = reduced.Solve(new PowerFlowRequest(state) { WatchedOnly = true }).Volts.ToArray();
        var whole = Solve(feeder, state).Volts.ToArray();

        using var all = Assert.EnterMultipleScope();
        Assert.That(watched.Max(node => (part[node] - whole[node]).Magnitude), Is.LessThan(1e-7));
        Assert.That(network.Rows, Is.LessThan(6 * 22),
            "at most a bus and a junction for each load, meter and source");
    }

    [Test]
    public void Eight_states_at_once_are_solved_as_each_alone_and_one_without_a_solution_spoils_no_other([Values] bool neutral)
    {
        var feeder = DssReader.Parse(new GeneratedFeeder(2, 60, 20) { Loops = 2, HasNeutral = neutral }.Text()).Feeder;
        var network = new ReducedNetwork(feeder, []);
        double[][] states = [.. Enumerable.Range(0, 8).Select(lane => Array.ConvertAll(StateOf(feeder, lane), kw => lane == 5 ? 500 : kw))];
        var wide = new WidePowerFlow(network);
        wide.StartFrom(Solve(feeder, new double[feeder.State.Count]).Volts.Span);
        states.Index().ToList().ForEach(lane => wide.SetState(lane.Index, lane.Item));

        wide.Solve(8, 1e-10);

        int[] solved = [.. Enumerable.Range(0, 8).Where(wide.IsSolved)];
        var differences =
            from lane in solved
            let alone = Solve(feeder, states[lane]).Volts.ToArray()
            from row in Enumerable.Range(0, network.Rows)
            select (wide.Rows[row][lane] - alone[network.NodeOf[row]]).Magnitude;
        using var all = Assert.EnterMultipleScope();
        Assert.That(solved, Is.EqualTo([0, 1, 2, 3, 4, 6, 7]));
        Assert.That(differences.Max(), Is.LessThan(1e-6));
    }

    [Test]
    public void A_length_factor_gives_the_admittance_of_the_longer_line()
    {
        static Feeder With(int metres) =>
            DssReader.Parse(
                $"new circuit.c bus1=a\nnew line.l bus1=a bus2=b r1=0.2 x1=0.1 r0=0.7 x0=0.3 c1=0.4 c0=0.2 length={metres} units=m").Feeder;

        var stretched = With(100).WithLengthFactors([1.5]).Branches[0].AdmittanceSiemens;

        Assert.That(stretched.Zip(With(150).Branches[0].AdmittanceSiemens, (a, b) => (a - b).Magnitude), Has.All.LessThan(1e-12));
    }

    private static double[] StateOf(Feeder feeder, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, feeder.State.Count)
            .Select(variable => variable < 2 * feeder.State.Phases ? (4 * random.NextDouble()) - 1 : 20)];
    }

    private static PowerFlowSolution Solve(Feeder feeder, double[] state)
    {
        using var powerFlow = new ConstantPowerFlow(new ReducedNetwork(feeder, []));
        return powerFlow.Solve(new PowerFlowRequest(state));
    }
}
