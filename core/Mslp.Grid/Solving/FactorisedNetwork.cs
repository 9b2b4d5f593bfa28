namespace Mslp.Grid.Solving;

/// <summary>The admittance matrix of a feeder's energised nodes, factorised.</summary>
internal sealed class FactorisedNetwork
{
    /// <param name="feeder">The network.</param>
    /// <param name="pattern">One that fits it.</param>
    /// <param name="loadSiemens">An admittance to add across each load phase, if any.</param>
    public FactorisedNetwork(Feeder feeder, NetworkPattern pattern, IReadOnlyList<Complex>? loadSiemens = null)
    {
        (Feeder, Pattern, Factors) = (feeder, pattern, new LduFactors(pattern.Starts, pattern.Later));
        AddBranches();
        foreach (var source in feeder.Sources)
        {
            var phases = source.Ports.Length;
            for (var entry = 0; entry < phases * phases; entry++)
            {
                AddBetween(source.Ports[entry / phases], source.Ports[entry % phases], source.AdmittanceSiemens[entry]);
            }
        }

        for (var phase = 0; phase < loadSiemens?.Count; phase++)
        {
            AddBetween(feeder.LoadPhases[phase].Port, feeder.LoadPhases[phase].Port, loadSiemens[phase]);
        }

        Factors.Factorise();
    }

    public Feeder Feeder { get; }

    public NetworkPattern Pattern { get; }

    public LduFactors Factors { get; }

    public Substitution Substitution => field ??= new Substitution(Factors);

    /// <summary>Turns currents injected at any nodes into every node's voltage, with the sources' own voltages at zero.</summary>
    public Complex[] Solve(ReadOnlySpan<Complex> nodeAmps)
    {
        var (rows, volts) = (new Complex[Pattern.Rows + 1], new Complex[Feeder.Nodes.Length]);
        for (var row = 0; row < Pattern.Rows; row++)
        {
            rows[row] = nodeAmps[Pattern.NodeOf[row]];
        }

        Substitution.Solve(rows);
        for (var row = 0; row < Pattern.Rows; row++)
        {
            volts[Pattern.NodeOf[row]] = rows[row];
        }

        return volts;
    }

    private void AddBranches()
    {
        int[] rows = [];
        foreach (var branch in Feeder.Branches)
        {
            Algebra.Kernels.Fit(ref rows, BranchFlows.ConductorCount(branch));
            var count = 0;
            foreach (var terminal in branch.Terminals)
            {
                foreach (var node in terminal.Nodes)
                {
                    rows[count++] = Pattern.RowOf(node);
                }
            }

            for (var row = 0; row < count; row++)
            {
                for (var column = 0; column < count; column++)
                {
                    Factors.Add(rows[row], rows[column], branch.AdmittanceSiemens[(row * count) + column]);
                }
            }
        }
    }

    private void AddBetween(Port through, Port across, Complex siemens)
    {
        Factors.Add(Pattern.RowOf(through.From), Pattern.RowOf(across.From), siemens);
        Factors.Add(Pattern.RowOf(through.From), Pattern.RowOf(across.To), -siemens);
        Factors.Add(Pattern.RowOf(through.To), Pattern.RowOf(across.From), -siemens);
        Factors.Add(Pattern.RowOf(through.To), Pattern.RowOf(across.To), siemens);
    }
}
