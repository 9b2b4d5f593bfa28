namespace Mslp.Grid.Solving;

/// <summary>
/// The admittance matrix of a feeder's energised nodes as <c>L D U</c>. Rows from <see cref="FirstCoreRow"/> on are the reduced
/// network, which can be solved alone and expanded afterwards. A passive network needs no pivoting.
/// </summary>
/// <remarks>Vectors have one more row than the matrix, <see cref="EarthRow"/>, which stands for earth and for dead nodes.</remarks>
internal sealed class FactorisedNetwork
{
    private readonly int[] rowOf;

    /// <param name="feeder">The network.</param>
    /// <param name="watched">Nodes to keep in the core, besides those of loads and sources.</param>
    /// <param name="loadSiemens">An admittance to add across each load phase, if any.</param>
    public FactorisedNetwork(Feeder feeder, IEnumerable<int> watched, IReadOnlyList<Complex>? loadSiemens = null)
    {
        var order = new EliminationOrder(feeder, watched);
        (Feeder, FirstCoreRow, NodeOf) = (feeder, order.FirstCoreRow, [.. order.Nodes]);
        rowOf = [.. order.RowOf.Select(row => row < 0 ? EarthRow : row)];
        Starts = new int[Rows + 1];
        for (var row = 0; row < Rows; row++)
        {
            Starts[row + 1] = Starts[row] + order.LaterNodes(row).Count;
        }

        Later = new int[Starts[Rows]];
        for (var row = 0; row < Rows; row++)
        {
            var entry = Starts[row];
            foreach (var node in order.LaterNodes(row))
            {
                Later[entry++] = rowOf[node];
            }

            Later.AsSpan(Starts[row]..entry).Sort();
        }

        (Lower, Upper, InversePivots) = (new Complex[Later.Length], new Complex[Later.Length], new Complex[Rows]);
        var pivots = new Complex[Rows];
        Stamp(pivots, loadSiemens);
        Factorise(pivots);
        LoadRows = [.. feeder.LoadPhases.Select(phase => RowsOf(phase.Port))];
        SourceAmps = [.. SourceInjection.Of(this)];
    }

    public Feeder Feeder { get; }

    public int Rows => NodeOf.Length;

    public int EarthRow => Rows;

    public int FirstCoreRow { get; }

    public int[] NodeOf { get; }

    /// <summary>The rows at the two ends of each load phase.</summary>
    public Port[] LoadRows { get; }

    public SourceInjection[] SourceAmps { get; }

    /// <summary>Where each row's entries start in <see cref="Later"/>, <see cref="Lower"/> and <see cref="Upper"/>.</summary>
    public int[] Starts { get; }

    /// <summary>The later row that each entry joins its own row to.</summary>
    public int[] Later { get; }

    public Complex[] Lower { get; }

    public Complex[] Upper { get; }

    public Complex[] InversePivots { get; }

    public int RowOf(int node) => node == Node.Earth ? EarthRow : rowOf[node];

    public Port RowsOf(Port port) => new(RowOf(port.From), RowOf(port.To));

    /// <summary>Turns currents injected at any nodes into every node's voltage, with the sources' own voltages at zero.</summary>
    public Complex[] Solve(ReadOnlySpan<Complex> nodeAmps)
    {
        var rows = new Complex[Rows + 1];
        for (var row = 0; row < Rows; row++)
        {
            rows[row] = nodeAmps[NodeOf[row]];
        }

        Substitution.Solve(this, rows, 0);
        var volts = new Complex[rowOf.Length];
        ToNodes(rows, volts, 0);
        return volts;
    }

    /// <summary>Copies the rows from <paramref name="firstRow"/> on to their nodes.</summary>
    [System.Runtime.CompilerServices.MethodImpl(Algebra.Kernels.Hot)]
    public void ToNodes(ReadOnlySpan<Complex> rows, Span<Complex> nodes, int firstRow)
    {
        var nodeOf = NodeOf;
        for (var row = firstRow; row < nodeOf.Length; row++)
        {
            nodes[nodeOf[row]] = rows[row];
        }
    }

    private void Stamp(Complex[] pivots, IReadOnlyList<Complex>? loadSiemens)
    {
        void Add(int row, int column, Complex siemens)
        {
            if (row != EarthRow && column != EarthRow)
            {
                (row == column ? ref pivots[row] : ref OffDiagonal(row, column)) += siemens;
            }
        }

        void AddBetween(Port through, Port across, Complex siemens)
        {
            (through, across) = (RowsOf(through), RowsOf(across));
            Add(through.From, across.From, siemens);
            Add(through.From, across.To, -siemens);
            Add(through.To, across.From, -siemens);
            Add(through.To, across.To, siemens);
        }

        foreach (var branch in Feeder.Branches)
        {
            int[] rows = [.. branch.Terminals.SelectMany(terminal => terminal.Nodes).Select(RowOf)];
            for (var entry = 0; entry < branch.AdmittanceSiemens.Length; entry++)
            {
                Add(rows[entry / rows.Length], rows[entry % rows.Length], branch.AdmittanceSiemens[entry]);
            }
        }

        foreach (var source in Feeder.Sources)
        {
            var phases = source.Ports.Length;
            for (var entry = 0; entry < phases * phases; entry++)
            {
                AddBetween(source.Ports[entry / phases], source.Ports[entry % phases], source.AdmittanceSiemens[entry]);
            }
        }

        for (var phase = 0; phase < loadSiemens?.Count; phase++)
        {
            AddBetween(Feeder.LoadPhases[phase].Port, Feeder.LoadPhases[phase].Port, loadSiemens[phase]);
        }
    }

    private ref Complex OffDiagonal(int row, int column)
    {
        var (first, later) = row < column ? (row, column) : (column, row);
        var entry = Array.BinarySearch(Later, Starts[first], Starts[first + 1] - Starts[first], later);
        return ref row < column ? ref Upper[entry] : ref Lower[entry];
    }

    private void Factorise(Complex[] pivots)
    {
        double[] written = [.. pivots.Select(pivot => pivot.Magnitude)];
        for (var row = 0; row < Rows; row++)
        {
            // A pivot lost in rounding is the last node of a part with no path to earth. Any earthing fixes its potential,
            // and no current flows in it.
            var floats = pivots[row].Magnitude <= 1e-15 * written[row];
            InversePivots[row] = floats ? 1 / Math.Max(1e-6 * written[row], 1e-6) : 1 / pivots[row];
            int first = Starts[row], end = Starts[row + 1];
            for (var a = first; a < end; a++)
            {
                Lower[a] *= InversePivots[row];
            }

            for (var a = first; a < end; a++)
            {
                pivots[Later[a]] -= Lower[a] * Upper[a];
                var target = Starts[Later[a]];
                for (var b = a + 1; b < end; b++)
                {
                    while (Later[target] != Later[b])
                    {
                        target++;
                    }

                    Upper[target] -= Lower[a] * Upper[b];
                    Lower[target] -= Lower[b] * Upper[a];
                }

                Upper[a] *= InversePivots[row];
            }
        }
    }
}
