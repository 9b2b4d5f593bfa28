using Mslp.Grid.Solving;

namespace Mslp.Plugins.Phases;

/// <summary>The impedance between two ports of a feeder, <c>|Zii + Zjj − 2 Zij|</c>. On a radial one it is that of the path.</summary>
internal sealed class ElectricalDistance(Feeder feeder)
{
    private readonly ReducedNetwork network = new(feeder, []);
    private readonly Dictionary<Port, Complex> ownOhms = [];
    private readonly Dictionary<Port, Complex[]> meterColumns = [];

    public Feeder Feeder => feeder;

    public double Ohms(Port load, Port meter)
    {
        if (!ownOhms.TryGetValue(load, out var own))
        {
            // A load's nodes are in the reduced network, so the rest need not be solved.
            var (rows, port) = (new Complex[network.Rows + 1], network.RowsOf(load));
            rows[port.From] += 1;
            rows[port.To] -= 1;
            network.Substitution.Solve(rows);
            ownOhms[load] = own = rows[port.From] - rows[port.To];
        }

        if (!meterColumns.TryGetValue(meter, out var column))
        {
            Complex[] amps =
                [.. Enumerable.Range(0, feeder.Nodes.Length).Select(node => node == meter.From ? 1 : node == meter.To ? -1 : 0)];
            meterColumns[meter] = column = network.Whole.Solve(amps);
        }

        return (own + meter.Across(column) - (2 * load.Across(column))).Magnitude;
    }
}
