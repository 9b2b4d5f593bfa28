using Mslp.Estimation;
using Mslp.Grid;
using Mslp.Grid.Solving;
using NodaTime;

namespace Mslp.Engine.Simulation;

/// <summary>What is recorded of one step.</summary>
/// <param name="Truth">Three volts for each bus of the truth; empty in the past.</param>
/// <param name="Hour">Each load's mean power over the hour that this step ends; else null.</param>
internal sealed record SimulatedStep(Instant Time, double[] Estimation, double[] Evaluation, double[] Truth, PastHour[]? Hour);

/// <summary>A feeder as it really is, with other line lengths than its model's, and what its meters record of it.</summary>
internal sealed class SimulatedFeeder
{
    public const int TruthDecimals = 3;
    public const int HistoryDecimals = 4;

    private const double HistoryError = 0.01;
    private const int MostHalvings = 20;

    private readonly Feeder real;

    public SimulatedFeeder(Feeder written, SimulationOptions options)
    {
        if (written.LoadPhases.IsEmpty)
        {
            throw new BadInputException("The network has no load that a source reaches, so there is nothing to simulate.");
        }

        (Written, Options, Layout) = (written, options, new MeterLayout(written, options));
        var dice = new Dice(options.Seed, Chance.Lengths);
        real = written.WithLengthFactors(
            [.. written.Branches.Select(branch => branch.Kind == BranchKind.Line ? dice.Factor(options.LengthErrorPercent / 100) : 1)]);
        var (buses, kept) = (Layout.LoadBuses, Math.Min(Layout.LoadBuses.Length, options.TruthBuses));
        TruthBuses = [.. Enumerable.Range(0, kept).Select(at => buses[(int)((long)at * buses.Length / kept)])];
        using var flow = new ConstantPowerFlow(new ReducedNetwork(real, []));
        Scale = DemandScale.Find(real, flow, options);
    }

    public Feeder Written { get; }

    public SimulationOptions Options { get; }

    public MeterLayout Layout { get; }

    public ImmutableArray<int> TruthBuses { get; }

    /// <summary>The factor on all powers that lets the feeder carry them.</summary>
    public double Scale { get; }

    /// <summary>Every step from the start of the past, one at a time.</summary>
    public IEnumerable<SimulatedStep> Steps()
    {
        var (estimation, evaluation) =
            (new ImperfectMeters(real, Layout.Estimation, Options), new ImperfectMeters(real, Layout.Evaluation, Options));
        var watched = TruthBuses.SelectMany(bus => real.Buses[bus].Nodes).Concat(estimation.WatchedNodes).Concat(evaluation.WatchedNodes);
        using var flow = new ConstantPowerFlow(new ReducedNetwork(real, [.. watched]));
        var (neighbourhood, dice) = (new Neighbourhood(real, Options), new Dice(Options.Seed, Chance.History));
        var sums = new Complex[real.Loads.Length];
        for (var step = 0; step < Options.StepCount; step++)
        {
            var time = Options.Start + (SimulationOptions.Step * step);
            var state = neighbourhood.Next(time);
            var volts = Carry(flow, state);
            for (var phase = 0; phase < real.LoadPhases.Length; phase++)
            {
                sums[real.LoadPhases[phase].Load] += new Complex(state[phase], state[real.State.Kvar(phase)]);
            }

            yield return new SimulatedStep(
                time,
                estimation.Read(volts.Span, state),
                evaluation.Read(volts.Span, state),
                time < Options.From ? [] : Truth(volts),
                (step + 1) % SimulationOptions.StepsPerHour == 0 ? EndHour(time, sums, dice) : null);
        }
    }

    /// <summary>Scales a state's powers and solves it. A rare peak that the feeder cannot carry is halved until it can.</summary>
    private ReadOnlyMemory<Complex> Carry(ConstantPowerFlow flow, double[] state)
    {
        for (var attempt = 0; attempt < MostHalvings; attempt++)
        {
            foreach (ref var power in state.AsSpan(0, 2 * real.State.Phases))
            {
                power *= attempt == 0 ? Scale : 0.5;
            }

            if (flow.Solve(new PowerFlowRequest(state) { WatchedOnly = true, Tolerance = 1e-8 }) is { Failure: null } solution)
            {
                return solution.Volts;
            }
        }

        throw new BadInputException("The network has no power flow even with almost no demand.");
    }

    private double[] Truth(ReadOnlyMemory<Complex> volts) =>
    [
        .. TruthBuses.SelectMany(bus => Enumerable.Range(1, 3).Select(phase =>
            real.ToNeutral(bus, phase) is { } port ? Math.Round(port.Across(volts.Span).Magnitude, TruthDecimals) : double.NaN)),
    ];

    private PastHour[] EndHour(Instant lastStep, Complex[] sums, Dice dice)
    {
        var start = lastStep + SimulationOptions.Step - Duration.FromHours(1);
        PastHour[] hour = [.. sums
            .Select(sum => sum / SimulationOptions.StepsPerHour * (1 + (Options.MeterErrorScale * HistoryError * dice.Normal())))
            .Select(mean => new PastHour(start, Math.Round(mean.Real, HistoryDecimals), Math.Round(mean.Imaginary, HistoryDecimals)))];
        Array.Clear(sums);
        return hour;
    }
}
