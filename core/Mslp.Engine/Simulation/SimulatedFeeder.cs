using Mslp.Engine.Simulation.Events;
using Mslp.Engine.Simulation.Records;
using Mslp.Grid;
using Mslp.Grid.Solving;
using NodaTime;

namespace Mslp.Engine.Simulation;

/// <summary>What is recorded of one step.</summary>
/// <param name="Truth">Three volts for each bus of the truth; empty in the past.</param>
/// <param name="Hour">What each of <see cref="SimulatedFeeder.Customers"/> logs of the hour that this step ends; else null.</param>
internal sealed record SimulatedStep(Instant Time, double[] Estimation, double[] Evaluation, double[] Truth, LoggedHour[]? Hour);

/// <summary>A feeder as it really is, with other line lengths than its model's, and what its meters record of it.</summary>
internal sealed class SimulatedFeeder
{
    public const int TruthDecimals = 3;

    private readonly Feeder real;

    /// <param name="given">The network with right records.</param>
    public SimulatedFeeder(Feeder given, SimulationOptions options)
    {
        if (given.LoadPhases.IsEmpty)
        {
            throw new BadInputException("The network has no load that a source reaches, so there is nothing to simulate.");
        }

        (Options, Layout) = (options, new MeterLayout(given, options));
        var dice = new Dice(options.Seed, Chance.Lengths);
        real = given.WithLengthFactors(
            [.. given.Branches.Select(branch => branch.Kind == BranchKind.Line ? dice.Factor(options.LengthErrorPercent / 100) : 1)]);
        var (buses, kept) = (Layout.LoadBuses, Math.Min(Layout.LoadBuses.Length, options.TruthBuses));
        TruthBuses = [.. Enumerable.Range(0, kept).Select(at => buses[(int)((long)at * buses.Length / kept)])];
        var places = new Places(given, Layout.Estimation);
        (Events, Records) = (EventPlan.Of(places, options), SpoiledRecords.Of(places, options));
        Estimation = new FaultyMeters(Layout.Estimation, Records.Meters).Recorded;
        Customers = SmartMeters.CustomersOf(given, Records, options);
        using var flow = new ConstantPowerFlow(new ReducedNetwork(real, []));
        Scale = DemandScale.Find(real, flow, options);
    }

    /// <summary>The network as the case records it.</summary>
    public Feeder Written => Records.Feeder;

    public SimulationOptions Options { get; }

    public MeterLayout Layout { get; }

    /// <summary>The estimation meters as the case records them.</summary>
    public Metering Estimation { get; }

    public ImmutableArray<SimulatedEvent> Events { get; }

    public SpoiledRecords Records { get; }

    /// <summary>Those who have a history.</summary>
    public ImmutableArray<SimulatedCustomer> Customers { get; }

    public ImmutableArray<int> TruthBuses { get; }

    /// <summary>The factor on all powers that lets the feeder carry them.</summary>
    public double Scale { get; }

    /// <summary>The mean power of each real load over the steps that <see cref="Steps"/> has given.</summary>
    public double[] MeanKw { get; private set; } = [];

    /// <summary>Every step from the start of the past, one at a time.</summary>
    public IEnumerable<SimulatedStep> Steps()
    {
        var (estimation, evaluation) =
            (new ImperfectMeters(real, Layout.Estimation, Options), new ImperfectMeters(real, Layout.Evaluation, Options));
        var watched = TruthBuses.SelectMany(bus => real.Buses[bus].Nodes).Concat(estimation.WatchedNodes).Concat(evaluation.WatchedNodes);
        using var grid = new TrueGrid(real, [.. watched], Scale);
        var (neighbourhood, faulty) = (new Neighbourhood(real, Options), new FaultyMeters(Layout.Estimation, Records.Meters));
        var homes = new SmartMeters(real, Customers, Options, Scale);
        MeanKw = new double[real.Loads.Length];
        for (var step = 0; step < Options.StepCount; step++)
        {
            var time = Options.Start + (SimulationOptions.Step * step);
            var now = grid.Solve(neighbourhood.Next(time), Events.FirstOrDefault(one => one.Start <= time && time < one.End));
            homes.Add(now, neighbourhood.Now);
            foreach (var (phase, at) in real.LoadPhases.Index())
            {
                MeanKw[at.Load] += now.Drawn[phase] / Options.StepCount;
            }

            yield return new SimulatedStep(
                time,
                faulty.Record(estimation.Read(now)),
                evaluation.Read(now),
                time < Options.From ? [] : Truth(now),
                (step + 1) % SimulationOptions.StepsPerHour == 0 ? homes.EndHour(time) : null);
        }
    }

    private double[] Truth(TrueState now) =>
    [
        .. TruthBuses.SelectMany(bus => Enumerable.Range(1, 3).Select(phase =>
            real.ToNeutral(bus, phase) is null ? double.NaN : Math.Round(now.VoltsAt(bus, phase), TruthDecimals))),
    ];
}
