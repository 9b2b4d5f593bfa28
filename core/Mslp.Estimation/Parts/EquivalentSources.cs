using Mslp.Grid;
using Mslp.Grid.Solving;
using Mslp.Networks;

namespace Mslp.Estimation.Parts;

/// <summary>
/// Thévenin equivalents of the grid above transformers, with its other loads as they are written. An estimate moves a source's voltage
/// freely, so it takes up whatever those loads really draw.
/// </summary>
internal sealed class EquivalentSources(Feeder whole)
{
    private static readonly Complex Turn = Complex.FromPolarCoordinates(1, 2 * Math.PI / 3);

    private readonly Lazy<PreparedNetwork> network = new(() => new(whole, []));
    private readonly Lazy<PowerFlowSolution> written = new(() => PreparedNetwork.SolveAsWritten(whole));

    /// <summary>The source that stands for all but some branches at a bus with three phases.</summary>
    public VoltageSource At(int bus, IEnumerable<Branch> fed)
    {
        int[] nodes = [.. Enumerable.Range(1, 3).Select(phase => whole.FindNode(bus, phase)!.Value)];
        var columns = Array.ConvertAll(nodes, node => network.Value.TransferOhms(new(node, Node.Earth)));
        Complex Ohms(int sequence) =>
            3 * Component(sequence, row => Component(-sequence, column => columns[column][nodes[row]]));

        var (name, nominal) = (whole.Buses[bus].Name, whole.Buses[bus].NominalVolts);
        var open = written.Value is { Failure: null } solved
            ? Component(1, phase => solved.Volts.Span[nodes[phase]]) + (Ohms(1) * Component(1, phase => Amps(fed, nodes[phase])))
            : nominal;
        return new VoltageSource($"grid_{name}", new Connection(name, [1, 2, 3]), nominal * Math.Sqrt(3) / 1000)
        {
            PerUnit = open.Magnitude / nominal,
            Degrees = double.RadiansToDegrees(open.Phase),
            PositiveOhms = Ohms(1),
            NegativeOhms = Ohms(-1),
            ZeroOhms = Ohms(0),
        };
    }

    /// <param name="sequence">1 for the positive, −1 for the negative and 0 for the zero sequence.</param>
    private static Complex Component(int sequence, Func<int, Complex> ofPhase) =>
        (ofPhase(0) + (Complex.Pow(Turn, sequence) * ofPhase(1)) + (Complex.Pow(Turn, 2 * sequence) * ofPhase(2))) / 3;

    /// <summary>The current that enters some branches from a node.</summary>
    private Complex Amps(IEnumerable<Branch> branches, int node)
    {
        var sum = Complex.Zero;
        foreach (var branch in branches)
        {
            int[] nodes = [.. branch.Terminals.SelectMany(end => end.Nodes)];
            var amps = new Complex[nodes.Length];
            BranchFlows.Currents(branch, written.Value.Volts.Span, new Complex[nodes.Length], amps);
            sum += amps.Where((_, conductor) => nodes[conductor] == node).Aggregate(Complex.Zero, Complex.Add);
        }

        return sum;
    }
}
