using Mslp.Grid.Elements;

namespace Mslp.Grid.Solving;

/// <summary>
/// Solves a feeder with its written loads. Each load's nominal admittance is in the matrix, and the iteration injects only what
/// the load draws beyond that.
/// </summary>
internal sealed class WrittenPowerFlow
{
    private const int MaxIterations = 2000;
    private const int MaxSweeps = 500;
    private const int PlainSteps = 10;
    private const int MaxAccelerated = 400;
    private const double Tolerance = 1e-10;
    private const double HoldingTolerance = 1e-8;

    // Tiny impedances leave rounding noise that no number of iterations removes.
    private const double NoiseTolerance = 1e-7;

    private readonly Feeder feeder;
    private readonly ReducedNetwork network;
    private readonly Load[] loadOfPhase;
    private readonly Complex[] siemens;
    private readonly Complex[] rows;
    private readonly Complex[] across;
    private readonly Complex[] excess;

    // By load: the reactive power that each phase gives in order to hold its voltage.
    private readonly double[] holdingVars;

    private WrittenPowerFlow(Feeder feeder)
    {
        this.feeder = feeder;
        loadOfPhase = [.. feeder.LoadPhases.Select(phase => feeder.Loads[phase.Load].LikePhase(phase.Port))];
        siemens = [.. loadOfPhase.Select(load => load.Response?.NominalSiemens ?? 0)];
        network = new ReducedNetwork(new FactorisedNetwork(feeder, new NetworkPattern(feeder, []), siemens));
        (rows, across, excess) = (new Complex[network.Rows + 1], new Complex[siemens.Length], new Complex[siemens.Length]);
        holdingVars = new double[feeder.Loads.Length];
    }

    private List<(int Index, Load Item)> Holders => field ??=
        [.. feeder.Loads.Index().Where(load => load.Item.Response is VoltageHoldingResponse && feeder.PhasesOf(load.Index).Count > 0)];

    public static PowerFlowSolution Solve(Feeder feeder)
    {
        var flow = new WrittenPowerFlow(feeder);
        var failure = !flow.Converge() ? "the power flow does not converge: the feeder cannot carry its written demand"
            : !flow.HoldVoltages() ? "the power flow does not converge: the generators cannot settle the voltages that they hold"
            : null;

        // Neither iteration suits loads to earth on a level that has no earth, or generators that hold a voltage on a resistive cable.
        if (failure is not null || flow.Holders.Count > 0)
        {
            var accelerated = failure is null ? flow : new WrittenPowerFlow(feeder);
            (flow, failure) = accelerated.Accelerate() ? (accelerated, null) : (flow, failure);
        }

        if (failure is not null)
        {
            return new PowerFlowSolution(default) { Failure = failure };
        }

        var volts = new Complex[feeder.Nodes.Length];
        flow.network.NodeVolts.Of(flow.rows, volts);
        return volts.All(Complex.IsFinite)
            ? new PowerFlowSolution(volts)
            : new PowerFlowSolution(default) { Failure = "the network has no solution: its impedances cancel or are absurd" };
    }

    private bool Converge()
    {
        var last = double.PositiveInfinity;
        for (var iteration = 0; iteration < MaxIterations && !double.IsNaN(last); iteration++)
        {
            var change = Iterate();
            if (iteration > 1 && (change < Tolerance || (change >= last && change < NoiseTolerance)))
            {
                return true;
            }

            last = change;
        }

        return false;
    }

    /// <summary>Returns the largest relative change of a load's voltage.</summary>
    private double Iterate()
    {
        Inject();
        network.Substitution.Solve(rows);
        var change = 0.0;
        for (var phase = 0; phase < across.Length; phase++)
        {
            var now = network.LoadRows[phase].Across(rows);
            change = Math.Max(change, (now - across[phase]).Magnitude / Math.Max(now.Magnitude, 1));
            across[phase] = now;
            excess[phase] = Amps(phase, now) - (siemens[phase] * now);
        }

        return change;
    }

    /// <summary>Takes a Newton step for each voltage-holding generator in turn, until none of them moves a voltage.</summary>
    private bool HoldVoltages()
    {
        for (var sweep = 0; sweep < MaxSweeps; sweep++)
        {
            var moved = 0.0;
            foreach (var (index, load) in Holders)
            {
                var response = (VoltageHoldingResponse)load.Response!;
                var (least, most) = response.GivenVars;
                var before = MeanVolts(index);
                holdingVars[index] = Math.Clamp(holdingVars[index] + ((response.TargetVolts - before) / VoltsPerVar(index)), least, most);
                if (!Converge())
                {
                    return false;
                }

                moved = Math.Max(moved, Math.Abs(MeanVolts(index) - before) / response.TargetVolts);
            }

            if (moved < HoldingTolerance)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Iterates the loads' currents and the generators' reactive powers together. If that fails, the voltages stay as they were.
    /// </summary>
    private bool Accelerate()
    {
        var best = (Mismatch: NoiseTolerance, Rows: (Complex[])[.. rows]);

        // A level with no earth has several solutions. Plain steps first keep to the one that is nearest to balance.
        for (var step = 0; step < PlainSteps; step++)
        {
            Iterate();
        }

        double[] volts = [.. across.Select(phasor => Math.Max(phasor.Magnitude, 1))];
        double[] slopes = [.. Holders.Select(holder => VoltsPerVar(holder.Index))];

        // All in volt-amperes, so that voltage levels weigh alike.
        double[] State() =>
        [
            .. excess.SelectMany((amps, phase) => new[] { amps.Real * volts[phase], amps.Imaginary * volts[phase] }),
            .. Holders.Select(holder => holdingVars[holder.Index]),
        ];
        var (acceleration, point) = (new AndersonAcceleration(), State());
        for (var step = 0; step < MaxAccelerated && best.Mismatch > Tolerance / 10 && point.All(double.IsFinite); step++)
        {
            for (var phase = 0; phase < excess.Length; phase++)
            {
                excess[phase] = new Complex(point[2 * phase], point[(2 * phase) + 1]) / volts[phase];
            }

            var mismatch = Respond(point[(2 * excess.Length)..], slopes);
            best = mismatch < best.Mismatch ? (mismatch, [.. rows]) : best;
            point = acceleration.Next(point, State());
        }

        best.Rows.CopyTo(rows, 0);
        return best.Mismatch < NoiseTolerance;
    }

    /// <summary>One step of loads and generators. Returns the largest relative mismatch of a held voltage or of the loads' power.</summary>
    private double Respond(double[] vars, double[] slopes)
    {
        Complex[] injected = [.. excess];
        Iterate();
        var (held, wrong, total) = (0.0, 0.0, 1.0);
        foreach (var (place, (index, load)) in Holders.Index())
        {
            var response = (VoltageHoldingResponse)load.Response!;
            var wanted = vars[place] + ((response.TargetVolts - MeanVolts(index)) / slopes[place]);
            holdingVars[index] = Math.Clamp(wanted, response.GivenVars.Least, response.GivenVars.Most);
            held = Math.Max(held, Math.Abs(holdingVars[index] - vars[place]) * slopes[place] / response.TargetVolts);
        }

        for (var phase = 0; phase < excess.Length; phase++)
        {
            var amps = Amps(phase, across[phase]);
            excess[phase] = amps - (siemens[phase] * across[phase]);
            wrong = Math.Max(wrong, ((excess[phase] - injected[phase]) * across[phase]).Magnitude);
            total += (amps * across[phase]).Magnitude;
        }

        return Math.Max(held, wrong / total);
    }

    /// <summary>An upper bound on the slope, |Z| / |V|, so that a step never overshoots.</summary>
    private double VoltsPerVar(int load)
    {
        var (first, count) = feeder.PhasesOf(load);
        var probe = new Complex[rows.Length];
        for (var phase = first; phase < first + count; phase++)
        {
            probe[network.LoadRows[phase].From] += 1 / Complex.Conjugate(across[phase]);
            probe[network.LoadRows[phase].To] -= 1 / Complex.Conjugate(across[phase]);
        }

        network.Substitution.Solve(probe);
        return Enumerable.Range(first, count).Average(phase => network.LoadRows[phase].Across(probe).Magnitude);
    }

    private double MeanVolts(int load) =>
        across.Skip(feeder.PhasesOf(load).First).Take(feeder.PhasesOf(load).Count).Average(volts => volts.Magnitude);

    private Complex Amps(int phase, Complex volts)
    {
        var (load, index) = (loadOfPhase[phase], feeder.LoadPhases[phase].Load);
        return (load.Response?.Amps(volts) ?? LoadCurrent.Amps(load.Kw / load.Ports.Length, load.Kvar / load.Ports.Length, volts))
            + LoadCurrent.Amps(0, -holdingVars[index] / 1000, volts);
    }

    private void Inject()
    {
        Array.Clear(rows);
        foreach (var (port, _, amps) in network.SourceAmps.Where(term => term.Variable == SourceInjection.Written))
        {
            rows[port.From] += amps;
            rows[port.To] -= amps;
        }

        for (var phase = 0; phase < excess.Length; phase++)
        {
            rows[network.LoadRows[phase].From] -= excess[phase];
            rows[network.LoadRows[phase].To] += excess[phase];
        }
    }
}
