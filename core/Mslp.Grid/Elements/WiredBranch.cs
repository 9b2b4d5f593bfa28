namespace Mslp.Grid.Elements;

/// <summary>A branch whose conductors have their nodes, before it is known which of them are energised.</summary>
internal sealed record WiredBranch(string Name, BranchKind Kind, ImmutableArray<Terminal> Terminals, Primitive Primitive)
{
    /// <summary>The node of each of the primitive's conductors.</summary>
    public int[] Nodes { get; } = [.. Terminals.SelectMany(terminal => terminal.Nodes)];

    public double LengthMetres { get; init; }

    /// <summary>Each terminal's <see cref="Connection.RatedVolts"/>.</summary>
    public ImmutableArray<double> RatedVolts { get; init; }

    /// <summary>The branch with its dead conductors opened: held at 0 V, they would carry current that the live ones induce.</summary>
    public Branch ToBranch(bool[] energised)
    {
        var dead = Enumerable.Range(0, Nodes.Length).Where(i => Nodes[i] != Node.Earth && !energised[Nodes[i]]).ToList();
        var siemens = Nodes.Any(node => node != Node.Earth && energised[node])
            ? Primitive.Opened(dead).Siemens.ToRowMajorArray()
            : new Complex[Nodes.Length * Nodes.Length];
        return new Branch(Name, Kind, Terminals, [.. siemens]) { LengthMetres = LengthMetres };
    }
}
