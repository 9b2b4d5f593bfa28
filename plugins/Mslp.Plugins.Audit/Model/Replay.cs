using Mslp.Grid.Algebra;
using Mslp.Grid.Measuring;
using Mslp.Grid.Solving;

namespace Mslp.Plugins.Audit.Model;

/// <summary>One measured series: a live channel, or a home's volts.</summary>
/// <param name="Channel">What it measures under the hypothesis. A home's meters follow the live ones.</param>
/// <param name="Live">Index into the live channels, or -1.</param>
/// <param name="Home">Index into <see cref="Past.Homes"/>, or -1.</param>
internal sealed record Signal(Channel Channel, int Live, int Home, double[] Measured);

/// <summary>The past hours put through the power flow under one hypothesis, each with the source voltage that suits it best.</summary>
internal sealed class Replay
{
    // Beyond this many homes' series the joint model's cost grows faster than its worth. The others are still held against it.
    private const int MostHomeSignals = 220;
    private const int Batch = 32;
    private const double Rough = 1e-3;
    private const double Exact = 1e-5;

    private readonly int[][] variables;
    private readonly MeterModel meters;
    private Complex[] meanVolts = [];

    private Replay(Past past, TrialNetwork network, Hypothesis hypothesis)
    {
        (Past, Network, Hypothesis) = (past, network, hypothesis);
        variables = [.. past.Homes.Select((_, home) => network.VariablesOf(home, hypothesis))];
        var all = past.Metering.Meters.ToBuilder();
        Signals = [.. LiveSignals(), .. HomeSignals(all)];
        Metering = new Metering(all.ToImmutable(), [.. Signals.Select(signal => signal.Channel)]);
        meters = new MeterModel(network.Feeder, Metering);
        Computed = new Matrix(Signals.Length, past.Hours.Count);
        SourceVolts = new Matrix(3 * network.State.Sources, past.Hours.Count);
        MeanState = new double[network.State.Count];
        for (var home = 0; home < variables.Length; home++)
        {
            var scale = hypothesis.DemandScale;
            network.Add(MeanState, variables[home], scale * past.Homes[home].MeanKw, scale * past.Homes[home].MeanKvar);
        }
    }

    public Past Past { get; }

    public TrialNetwork Network { get; }

    public Hypothesis Hypothesis { get; }

    public Signal[] Signals { get; }

    public Metering Metering { get; }

    /// <summary>Signals by hours.</summary>
    public Matrix Computed { get; }

    /// <summary>The sources' offsets by hours.</summary>
    public Matrix SourceVolts { get; }

    /// <summary>Slots by hours; zero where a slot is absent or dead. It has no rows unless it was asked for.</summary>
    public Matrix Volts { get; private set; } = new(0, 0);

    public double[] MeanState { get; }

    /// <summary>For each number of the state, the change of every signal per unit of it, at the mean state.</summary>
    public Matrix Slopes { get; private set; } = new(0, 0);

    /// <summary>For each signal, measured less computed, without outliers.</summary>
    public double[][] Residuals { get; private set; } = [];

    /// <summary>Null when nothing is measured, or the feeder cannot carry the past.</summary>
    /// <param name="similar">A replay of the same signals whose slopes are near enough to stand in, if nothing is dead in one
    /// alone.</param>
    public static Replay? Of(Past past, TrialNetwork network, Hypothesis hypothesis, bool withVolts, Replay? similar = null)
    {
        var replay = new Replay(past, network, hypothesis);
        replay.Slopes = similar?.Network.State == network.State ? similar.Slopes : replay.Slopes;
        return replay.Signals.Length > 0 && replay.TryRun(withVolts) ? replay : null;
    }

    public int[] VariablesOf(int home) => variables[home];

    public int BusOf(int signal) => Metering.Meters[Signals[signal].Channel.Meter].Bus;

    /// <summary>The indices of the signals of a live meter or of a home.</summary>
    public int[] SignalsWhere(Func<Signal, bool> isWanted) =>
        [.. Enumerable.Range(0, Signals.Length).Where(signal => isWanted(Signals[signal]))];

    /// <summary>Whether the hypothesis leaves a signal's conductor without supply.</summary>
    public bool IsDead(int signal) => Enumerable.Range(1, 3)
        .All(phase =>
            Network.Feeder.ToNeutral(BusOf(signal), phase) is null || (Signals[signal].Channel.Phase is > 0 and var own && own != phase));

    /// <summary>The nominal value of a voltage, or the mean size of a flow.</summary>
    public double SizeOf(int signal) => Signals[signal].Channel.IsVoltage
        ? Math.Max(StatedAccuracy.NominalVolts(Network.Feeder, Metering, Signals[signal].Channel), 100)
        : Math.Sqrt(Math.Max(Series.MeanSquare(Signals[signal].Measured), Series.MeanSquare(Computed[signal]))) + 1;

    /// <summary>A residual that is smaller than this is never an outlier.</summary>
    public double OutlierFloor(int signal) => SizeOf(signal) * (Signals[signal].Channel.IsVoltage ? 0.008 : 0.4);

    /// <summary>The change of every signal per kW that some variables share, with so many kvar to the kW.</summary>
    public double[] Pattern(int[] shared, double kvarPerKw)
    {
        var pattern = new double[Signals.Length];
        foreach (var variable in shared)
        {
            Kernels.AddScaled(1.0 / shared.Length, Slopes[variable], pattern);
            Kernels.AddScaled(kvarPerKw / shared.Length, Slopes[Network.State.Kvar(variable)], pattern);
        }

        return pattern;
    }

    /// <summary>For each slot, the size of the mean drop from its transformer.</summary>
    public double[] MeanDrops()
    {
        double[] means = [.. Enumerable.Range(0, Volts.Rows).Select(slot => Series.Mean(Volts[slot]))];
        return [.. means.Select((volts, slot) =>
            means[(3 * Past.Sites.Of(Network.Graph.HeadOf(Past.Sites.Buses[slot / 3]))) + (slot % 3)] is > 0 and var head
            && volts > 0 ? Math.Abs(head - volts) : 0)];
    }

    /// <summary>What the signals read at the mean state on another network with the same state's layout; null without a solution.</summary>
    public double[]? MeanSignalsOn(TrialNetwork other)
    {
        using var powerFlow = other.Prepared.CreatePowerFlow();
        if (other.State != Network.State
            || powerFlow.Solve(new PowerFlowRequest(MeanState) { WatchedOnly = true }) is not { Failure: null } solution)
        {
            return null;
        }

        var signals = new double[Signals.Length];
        new MeterModel(other.Feeder, Metering).Evaluate(solution.Volts.Span, MeanState, signals);
        return signals;
    }

    /// <summary>Slots by changes: how each slot's voltage answers each row, which is a change of the mean state.</summary>
    public Matrix Response(Matrix changes)
    {
        const double Small = 0.01;
        var (powerFlow, response) = (Network.Prepared.CreateBatchPowerFlow(), new Matrix(Past.Sites.Slots, changes.Rows));
        var atMean = new Matrix(Past.Sites.Slots, 1);
        powerFlow.Solve([MeanState], meanVolts, 1e-10);
        ReadVolts(powerFlow, atMean, 0);
        for (var first = 0; first < changes.Rows; first += Batch)
        {
            double[][] states = [.. Enumerable.Range(first, Math.Min(Batch, changes.Rows - first))
                .Select(row => Series.Plus(MeanState, Small, changes[row]))];
            powerFlow.Solve(states, meanVolts, 1e-9);
            ReadVolts(powerFlow, response, first);
        }

        for (var slot = 0; slot < response.Rows; slot++)
        {
            Series.ZeroGaps(Series.Scaled(1 / Small, Series.Shifted(response[slot], -atMean[slot, 0]))).CopyTo(response[slot]);
        }

        return response;
    }

    private IEnumerable<Signal> LiveSignals() =>
        from live in Enumerable.Range(0, Past.Metering.Channels.Length)
        let channel = Past.Metering.Channels[live]
        let correction = Hypothesis.Meters[channel.Meter]
        let measured = Past.Readings(live, correction)
        where Series.Known(measured) >= Past.FewestHours && !Hypothesis.Ignored.Contains(live)
            && Series.Variance(measured) > 1e-12 * Series.MeanSquare(measured)
        select new Signal(correction.Corrected(channel), live, -1, measured);

    private List<Signal> HomeSignals(ImmutableArray<Meter>.Builder all)
    {
        int[] homes = [.. Enumerable.Range(0, Past.Homes.Length).Where(home => Hypothesis.VoltsPhases[home].Length > 0
            && !Hypothesis.Places[home].IsElsewhere && Past.Homes[home].Volts.All(volts => 2 * Series.Known(volts) > volts.Length))];
        var share = Math.Min((double)MostHomeSignals / homes.Sum(home => Past.Homes[home].Volts.Length), 1);
        var signals = new List<Signal>();
        foreach (var home in homes.Where((_, index) => (int)((index + 1) * share) > (int)(index * share)))
        {
            signals.AddRange(Hypothesis.VoltsPhases[home].Select((phase, series) =>
                new Signal(new Channel(all.Count, Quantity.Volts, phase), -1, home, Past.Homes[home].Volts[series])));
            all.Add(new Meter("", Past.Sites.Buses[Hypothesis.Places[home].Site]) { VoltageErrorPercent = 0.3 });
        }

        return signals;
    }

    private bool TryRun(bool withVolts)
    {
        using var single = Network.Prepared.CreatePowerFlow();
        if (single.Solve(new PowerFlowRequest(MeanState) { WatchedOnly = true, Tolerance = Exact }) is not { Failure: null } mean)
        {
            return false;
        }

        meanVolts = mean.Volts.ToArray();
        Slopes = Slopes.Rows > 0 ? Slopes : Linearised();
        Volts = new Matrix(withVolts ? Past.Sites.Slots : 0, Past.Hours.Count);
        var solved = SolveHours();
        for (var offset = 0; offset < SourceVolts.Rows; offset++)
        {
            MeanState[Network.State.SourceVolts(0, 0) + offset] = Series.Mean(SourceVolts[offset]);
        }

        Residuals = [.. Signals.Select((signal, index) => Series.WithoutOutliers(
            Series.Plus(signal.Measured, -1, Computed[index]), OutlierFloor(index)))];
        return 2 * solved > Past.Hours.Count;
    }

    private Matrix Linearised()
    {
        var values = Network.Prepared.CreateSensitivity(meters).Compute(new SolvedState(MeanState, meanVolts)).Values.Span;
        var slopes = new Matrix(Network.State.Count, Signals.Length);
        for (var variable = 0; variable < slopes.Rows; variable++)
        {
            values.Slice(variable * Signals.Length, Signals.Length).CopyTo(slopes[variable]);
        }

        return slopes;
    }

    private int SolveHours()
    {
        var (powerFlow, source, computed) = (Network.Prepared.CreateBatchPowerFlow(), new SourceFit(this), new double[Signals.Length]);
        var (states, solved, firstOffset) = (new double[Batch][], 0, Network.State.SourceVolts(0, 0));
        for (var first = 0; first < Past.Hours.Count; first += Batch)
        {
            var batch = states.AsSpan(0, Math.Min(Batch, Past.Hours.Count - first));
            FillStates(batch, first);
            powerFlow.Solve(batch, meanVolts, Rough);
            for (var lane = 0; lane < batch.Length; lane++)
            {
                powerFlow.Measure(lane, meters, computed);
                source.Adjust(batch[lane].AsSpan(firstOffset), first + lane, computed);
            }

            powerFlow.Refine(Exact);
            for (var lane = 0; lane < batch.Length; lane++)
            {
                solved += powerFlow.IsSolved(lane) ? 1 : 0;
                powerFlow.Measure(lane, meters, computed);
                SetColumn(Computed, first + lane, computed);
                SetColumn(SourceVolts, first + lane, batch[lane].AsSpan(firstOffset));
            }

            ReadVolts(powerFlow, Volts, first);
        }

        return solved;
    }

    private static void SetColumn(Matrix matrix, int column, ReadOnlySpan<double> values)
    {
        for (var row = 0; row < matrix.Rows; row++)
        {
            matrix[row, column] = values[row];
        }
    }

    private void FillStates(Span<double[]> batch, int firstHour)
    {
        var toKvar = Network.State.Phases;
        for (var lane = 0; lane < batch.Length; lane++)
        {
            var state = batch[lane] ??= new double[MeanState.Length];
            Array.Clear(state);
            for (var home = 0; home < variables.Length; home++)
            {
                var (own, share) = (Past.Homes[home], Hypothesis.DemandScale / variables[home].Length);
                foreach (var variable in variables[home])
                {
                    state[variable] += share * own.Kw[firstHour + lane];
                    state[variable + toKvar] += share * own.Kvar[firstHour + lane];
                }
            }
        }
    }

    private void ReadVolts(BatchPowerFlow powerFlow, Matrix volts, int firstColumn)
    {
        Span<Complex> phasors = stackalloc Complex[Batch];
        for (var slot = 0; slot < volts.Rows; slot++)
        {
            if (Network.Probes[slot] is { } probe)
            {
                powerFlow.Read(probe, phasors);
                var row = volts[slot].Slice(firstColumn, powerFlow.Count);
                for (var lane = 0; lane < row.Length; lane++)
                {
                    row[lane] = Math.Sqrt((phasors[lane].Real * phasors[lane].Real) + (phasors[lane].Imaginary * phasors[lane].Imaginary));
                }
            }
        }
    }
}
