using MathNet.Numerics.LinearAlgebra;
using Mslp.Grid.Elements;
using Mslp.Networks;

namespace Mslp.Grid.Deriving;

/// <summary>Makes a branch in two steps, since its admittance depends on which of its nodes the other branches energise.</summary>
internal static class BranchModel
{
    /// <summary>The branch without its admittance.</summary>
    public static Branch Wired(NetworkElement element, IEnumerable<Terminal> terminals)
    {
        var kind = element switch
        {
            Line line => line.IsSwitch ? BranchKind.Switch : BranchKind.Line,
            Transformer => BranchKind.Transformer,
            Reactor => BranchKind.Reactor,
            _ => BranchKind.Capacitor,
        };
        double RatedAmps(int end) => element switch
        {
            Line line => line.RatedAmps ?? line.Type.RatedAmps,
            Transformer bank => bank.RatedAmps(end),
            Reactor reactor => reactor.RatedAmps,
            _ => ((Capacitor)element).RatedAmps,
        };
        return new Branch(element.FullName, kind, [.. terminals.Select((at, end) => at with { RatedAmps = RatedAmps(end) })], default)
        {
            Element = element,
            LengthMetres = element is Line { HasLength: true } measured ? measured.LengthMetres : 0,
        };
    }

    /// <summary>The branch with its dead conductors opened: held at 0 V, they would carry current that the live ones induce.</summary>
    public static Branch Energised(this Branch branch, bool[] isEnergised, double hertz)
    {
        int[] nodes = branch.Nodes();
        var dead = Enumerable.Range(0, nodes.Length).Where(i => nodes[i] != Node.Earth && !isEnergised[nodes[i]]);
        var siemens = branch.Element!.IsInService && nodes.Any(node => node != Node.Earth && isEnergised[node])
            ? branch.Switched(hertz).Opened(dead).ToRowMajorArray()
            : new Complex[nodes.Length * nodes.Length];
        return branch with { AdmittanceSiemens = [.. siemens] };
    }

    /// <summary>The admittance with the conductors that are written open, and with the calibrated length.</summary>
    public static Matrix<Complex> Switched(this Branch branch, double hertz)
    {
        var element = branch.Element is Line line && branch.LengthFactor != 1
            ? line with { LengthMetres = line.LengthMetres * branch.LengthFactor } : branch.Element!;
        var open =
            element.Connections.SelectMany((end, index) => end.Open.Select(conductor => (index * end.Conductors.Length) + conductor));
        return Primitive.Of(element, hertz).Opened(open);
    }

    /// <summary>The node of each conductor, terminal by terminal.</summary>
    public static int[] Nodes(this Branch branch) => [.. branch.Terminals.SelectMany(terminal => terminal.Nodes)];
}
