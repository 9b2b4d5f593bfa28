namespace Mslp.Engine.Simulation.Events;

/// <summary>
/// The network of one step behind a broken neutral. There the loads are admittances, since constant powers around a floating star
/// point have no stable solution, and inverters have tripped. A model without a neutral conductor gets one star point for all of them.
/// </summary>
internal sealed class BrokenNeutral
{
    private const double EarthRodOhms = 15;
    private const double StandbyKw = 0.02;

    private readonly StateLayout layout;
    private readonly List<(int Phase, Port Port, Complex Siemens)> loads = [];

    /// <param name="opened">The real network with its neutral conductor open, if it has one.</param>
    /// <param name="demand">A state of the real network.</param>
    public BrokenNeutral(Feeder real, Feeder opened, ImmutableArray<int> floating, double[] demand)
    {
        (layout, ConstantPowers) = (real.State, [.. demand]);
        var (buses, star) = (opened.Buses.ToArray(), opened.Nodes.Length);
        foreach (var bus in floating.Where(bus => opened.FindNode(bus, 4) is null))
        {
            buses[bus] = buses[bus] with { Nodes = buses[bus].Nodes.Add(star) };
        }

        List<Branch> added = [Shunt(floating[0], new Port(star, Node.Earth), 1 / EarthRodOhms)];
        var isFloating = floating.ToHashSet();
        foreach (var (phase, (load, port)) in real.LoadPhases.Index().Where(one => isFloating.Contains(real.Loads[one.Item.Load].Bus)))
        {
            var bus = real.Loads[load].Bus;
            if (port.To == Node.Earth || real.Nodes[port.To].Conductor > 3)
            {
                var power = new Complex(Math.Max(StandbyKw, demand[phase]), demand[layout.Kvar(phase)]);
                var across = port with { To = opened.FindNode(bus, 4) is null ? star : port.To };
                loads.Add((phase, across, 1e3 * Complex.Conjugate(power) / Math.Pow(real.Buses[bus].NominalVolts, 2)));
                added.Add(Shunt(bus, across, loads[^1].Siemens));
                (ConstantPowers[phase], ConstantPowers[layout.Kvar(phase)]) = (0, 0);
            }
        }

        Feeder = new(
            [.. buses], opened.Nodes.Add(new Node(floating[0], 4, true)), opened.Branches.AddRange(added), opened.Sources, opened.Loads);
    }

    public Feeder Feeder { get; }

    /// <summary>The demand without the loads that have become admittances.</summary>
    public double[] ConstantPowers { get; }

    /// <summary>Puts what those loads draw into a state of the real network.</summary>
    public double[] Drawn(double[] state, ReadOnlySpan<Complex> volts)
    {
        foreach (var (phase, port, siemens) in loads)
        {
            var power = 1e-3 * Math.Pow(port.Across(volts).Magnitude, 2) * Complex.Conjugate(siemens);
            (state[phase], state[layout.Kvar(phase)]) = (power.Real, power.Imaginary);
        }

        return state;
    }

    private static Branch Shunt(int bus, Port port, Complex siemens) =>
        new("", BranchKind.Reactor, [new Terminal(bus, [port.From, port.To])], [siemens, -siemens, -siemens, siemens]);
}
