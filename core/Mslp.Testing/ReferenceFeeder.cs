using Mslp.Grid.Measuring;
using Mslp.Grid.Solving;

namespace Mslp.Testing;

/// <summary>Stands in for the engine: the sample feeder with its meters, on the built-in power flow.</summary>
internal sealed class ReferenceFeeder : IMeteredFeeder
{
    private const double Nudge = 1e-3;

    private readonly MeterModel meters;
    private readonly ReducedNetwork network;

    public ReferenceFeeder(Feeder feeder)
    {
        (Feeder, Metering) = (feeder, MetersOf(feeder));
        meters = new MeterModel(feeder, Metering);
        network = new ReducedNetwork(feeder, meters.WatchedNodes);
    }

    public Feeder Feeder { get; }

    public Metering Metering { get; }

    /// <summary>Each load's written power times a factor, split evenly over its phases.</summary>
    public double[] State(Func<int, double> factorOfLoad)
    {
        var state = new double[Feeder.State.Count];
        for (var phase = 0; phase < Feeder.LoadPhases.Length; phase++)
        {
            var load = Feeder.LoadPhases[phase].Load;
            var share = factorOfLoad(load) / Feeder.PhasesOf(load).Count;
            (state[phase], state[Feeder.State.Kvar(phase)]) = (share * Feeder.Loads[load].Kw, share * Feeder.Loads[load].Kvar);
        }

        return state;
    }

    /// <summary>The written powers, each uncertain by 1 kW or kvar, and the source by 1 V.</summary>
    public Prior Prior()
    {
        var count = Feeder.State.Count;
        return new Prior(
            State(_ => 1),
            new SparseMatrix(count, Enumerable.Range(0, count + 1).ToArray(), Enumerable.Range(0, count)
                .ToArray(), Enumerable.Repeat(1.0, count).ToArray()));
    }

    public PowerFlowSolution Solve(ReadOnlyMemory<double> state)
    {
        using var powerFlow = new ConstantPowerFlow(network);
        return powerFlow.Solve(new PowerFlowRequest(state));
    }

    public bool TryMeasure(ReadOnlyMemory<double> state, Span<double> channels)
    {
        var solution = Solve(state);
        if (solution.Failure is null)
        {
            meters.Evaluate(solution.Volts.Span, state.Span, channels);
        }

        return solution.Failure is null;
    }

    public double[] Measure(ReadOnlyMemory<double> state)
    {
        var channels = new double[Metering.Channels.Length];
        return TryMeasure(state, channels)
            ? channels : throw new ContractViolationException("it led to a state that the feeder cannot carry");
    }

    /// <summary>Central differences.</summary>
    public Sensitivities Linearise(ReadOnlyMemory<double> state)
    {
        double[] Moved(int variable, double by) =>
            Measure(state.ToArray().Select((value, index) => index == variable ? value + by : value).ToArray());
        var slopes = Enumerable.Range(0, state.Length)
            .SelectMany(variable => Moved(variable, Nudge).Zip(Moved(variable, -Nudge), (up, down) => (up - down) / (2 * Nudge)));
        return new Sensitivities(Metering.Channels.Length, slopes.ToArray());
    }

    private static Metering MetersOf(Feeder feeder)
    {
        int Bus(string name) => feeder.Buses.Index().First(bus => bus.Item.Name == name).Index;
        MeterFlow Into(string line) =>
            new(ElementKind.Branch, feeder.Branches.Index().First(branch => branch.Item.Name == line).Index, false);
        ImmutableArray<Meter> all =
        [
            new("head", Bus("head")) { Flow = new MeterFlow(ElementKind.Source, 0, true) },
            new("middle", Bus("middle")) { Flow = Into("line.tail") },
            new("end", Bus("end")),
        ];
        var channels =
            from meter in Enumerable.Range(0, all.Length)
            from quantity in (Quantity[])(all[meter].Flow is null ? [Quantity.Volts] : [Quantity.Volts, Quantity.Kw, Quantity.Kvar])
            from phase in Enumerable.Range(1, 3)
            select new Channel(meter, quantity, phase);
        return new Metering(all, [.. channels]);
    }
}
