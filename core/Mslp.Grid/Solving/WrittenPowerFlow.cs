namespace Mslp.Grid.Solving;

/// <summary>
/// Solves a feeder with its written loads. Each load's nominal admittance is in the matrix, and the iteration injects only what
/// the load draws beyond that.
/// </summary>
internal static class WrittenPowerFlow
{
    private const int MaxIterations = 2000;
    private const double Tolerance = 1e-10;

    // Tiny impedances leave rounding noise that no number of iterations removes.
    private const double NoiseTolerance = 1e-6;

    public static PowerFlowSolution Solve(Feeder feeder)
    {
        Complex[] siemens = [.. feeder.LoadPhases.Select(phase => feeder.Loads[phase.Load].Response?.NominalSiemens ?? 0)];
        var network = new FactorisedNetwork(feeder, [], siemens);
        var rows = new Complex[network.Rows + 1];
        var across = new Complex[siemens.Length];
        var excess = new Complex[siemens.Length];
        for (var iteration = 1; iteration <= MaxIterations; iteration++)
        {
            Inject(network, excess, rows);
            Substitution.Solve(network, rows, network.FirstCoreRow);
            var change = 0.0;
            for (var phase = 0; phase < across.Length; phase++)
            {
                var now = network.LoadRows[phase].Across(rows);
                change = Math.Max(change, (now - across[phase]).Magnitude / Math.Max(now.Magnitude, 1));
                across[phase] = now;
                excess[phase] = Amps(feeder.Loads[feeder.LoadPhases[phase].Load], now) - (siemens[phase] * now);
            }

            if (change < (iteration < MaxIterations ? Tolerance : NoiseTolerance))
            {
                Substitution.Expand(network, rows);
                var volts = new Complex[feeder.Nodes.Length];
                network.ToNodes(rows, volts, 0);
                return new PowerFlowSolution(volts);
            }
        }

        return new PowerFlowSolution(default) { Failure = "the power flow does not converge: the feeder cannot carry its written demand" };
    }

    private static Complex Amps(Load load, Complex volts) =>
        load.Response?.Amps(volts) ?? LoadCurrent.Amps(load.Kw / load.Ports.Length, load.Kvar / load.Ports.Length, volts);

    private static void Inject(FactorisedNetwork network, Complex[] loadAmps, Complex[] rows)
    {
        Array.Clear(rows);
        foreach (var (port, _, amps) in network.SourceAmps.Where(term => term.Variable == SourceInjection.Written))
        {
            rows[port.From] += amps;
            rows[port.To] -= amps;
        }

        for (var phase = 0; phase < loadAmps.Length; phase++)
        {
            rows[network.LoadRows[phase].From] -= loadAmps[phase];
            rows[network.LoadRows[phase].To] += loadAmps[phase];
        }
    }
}
