using Mslp.Grid.Solving;

namespace Mslp.Plugins.Phases;

/// <summary>The impedance between two ports of a feeder, <c>|Zii + Zjj − 2 Zij|</c>. On a radial one it is that of the path.</summary>
internal sealed class ElectricalDistance(Feeder feeder)
{
    private readonly PreparedNetwork network = new(feeder, []);
    private readonly Dictionary<Port, Complex> ownOhms = [];
    private readonly Dictionary<Port, Complex[]> meterColumns = [];

    public Feeder Feeder => feeder;

    public double Ohms(Port load, Port meter)
    {
        if (!ownOhms.TryGetValue(load, out var own))
        {
            ownOhms[load] = own = network.TheveninOhms(load);
        }

        if (!meterColumns.TryGetValue(meter, out var column))
        {
            meterColumns[meter] = column = network.TransferOhms(meter);
        }

        return (own + meter.Across(column) - (2 * load.Across(column))).Magnitude;
    }
}
