using Mslp.Grid.Measuring;
using Mslp.Networks;
using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Taps;

/// <summary>A winding whose tap may be other than written.</summary>
internal sealed record TapChanger(string Element, int Branch, int WindingIndex, Winding Winding, bool IsControlled)
{
    private const double UsualStep = 0.00625;

    public double Step => Winding.TapSteps > 0 && Winding.MaxTap > Winding.MinTap
        ? (Winding.MaxTap - Winding.MinTap) / Winding.TapSteps : UsualStep;

    /// <summary>
    /// One for each transformer: on the winding that its control moves, else on the one that has a tap, else on the second.
    /// </summary>
    public static ImmutableArray<TapChanger> AllOf(Feeder feeder, Observed observed)
    {
        var written = feeder.Description?.Elements.OfType<Transformer>().ToDictionary(transformer => transformer.FullName) ?? [];
        return
        [
            .. from each in feeder.Branches.Index()
               where written.ContainsKey(each.Item.Name)
               let windings = written[each.Item.Name].Windings
               let control = observed.ControlOf(each.Item.Name)
               let winding = control?.TappedWinding ?? (windings[0].Tap != 1 && windings[1].Tap == 1 ? 0 : 1)
               select new TapChanger(each.Item.Name, each.Index, winding, windings[winding], control is not null),
        ];
    }

    /// <summary>The tap that the records give. One that is told for the other winding counts by what it does to the ratio.</summary>
    public double Recorded(Feeder written, ImmutableArray<NetworkChange> told) =>
        told.OfType<SetTap>().Where(change => change.Element == Element).Aggregate(Winding.Tap, (tap, change) =>
            change.Winding == WindingIndex ? tap * change.Tap / Winding.Tap
            : tap * ((Transformer)written.Description!.Find(Element)!).Windings[change.Winding].Tap / change.Tap);

    /// <summary>The value of <c>SetTap</c> on this winding that gives a tap, while what was told of the others holds.</summary>
    public SetTap Change(double tap, Feeder written, ImmutableArray<NetworkChange> told)
    {
        var others = Recorded(written, told.RemoveAll(change => change is SetTap own && own.Winding == WindingIndex)) / Winding.Tap;
        return new SetTap(Element, WindingIndex, Math.Round(tap / others, 9));
    }

    /// <summary>
    /// Each channel's change per unit of the tap's logarithm. The winding's rows and columns of the admittance go as one over the tap,
    /// and the currents that this adds act as injections.
    /// </summary>
    public double[] Effects(MeterModel meters, Linearisation linear, SolvedState point)
    {
        var branch = meters.Feeder.Branches[Branch];
        int[] nodes = [.. branch.Terminals.SelectMany(end => end.Nodes)];
        int[] tapped = [.. branch.Terminals.SelectMany((end, index) => end.Nodes.Select(_ => index == WindingIndex ? 1 : 0))];
        int[] conductors = [.. Enumerable.Range(0, nodes.Length).Where(conductor => nodes[conductor] != Node.Earth)];
        var (effects, perAmpere) = (new double[meters.Metering.Channels.Length], new Complex[meters.Metering.Channels.Length]);
        foreach (var row in conductors)
        {
            var (node, entering) = (nodes[row], Complex.Zero);
            foreach (var column in conductors)
            {
                entering -= (tapped[row] + tapped[column]) * branch.AdmittanceSiemens[(row * nodes.Length) + column]
                    * point.Volts.Span[nodes[column]];
            }

            linear.PerAmpere(node, perAmpere);
            for (var channel = 0; channel < effects.Length; channel++)
            {
                effects[channel] += ((meters.PerAmpereInto(channel, Branch, node, point) - perAmpere[channel]) * entering).Real;
            }
        }

        return effects;
    }
}
