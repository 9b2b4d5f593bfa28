using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;
using Mslp.Estimation;

namespace Mslp.Reporting;

/// <summary>Judges steps of one feeder against the limits, one at a time.</summary>
internal sealed class LimitCheck
{
    /// <summary>A conductor this far below nominal is a neutral or an earth that the model numbers as a phase.</summary>
    public const double LeastSupplyPerUnit = 0.25;

    private const double OverrideReach = 0.2;

    private static readonly Complex Turn = Complex.FromPolarCoordinates(1, 2 * Math.PI / 3);

    private readonly LimitSettings limits;
    private readonly ThreePhaseBus[] threePhase;
    private readonly List<Violation> violations = [];
    private readonly double[] judgedVolts;

    public LimitCheck(Feeder feeder, LimitSettings limits)
    {
        (this.limits, Flows) = (limits, new StepFlows(feeder));
        NominalVolts = [.. feeder.Buses.Select(bus => IsOverridden(bus, limits) ? limits.NominalVolts : bus.NominalVolts)];
        judgedVolts = [.. NominalVolts];
        foreach (var source in feeder.Sources.Where(source => IsGridSide(feeder, source)))
        {
            judgedVolts[source.Bus] = 0;
        }

        threePhase =
        [
            .. from bus in Enumerable.Range(0, feeder.Buses.Length)
               let nodes = new[] { feeder.FindNode(bus, 1), feeder.FindNode(bus, 2), feeder.FindNode(bus, 3) }
               where nodes.All(node => node is not null)
               select new ThreePhaseBus(bus, nodes[0]!.Value, nodes[1]!.Value, nodes[2]!.Value),
        ];
    }

    /// <summary>Each bus's nominal voltage to neutral, with the setting applied. A bus with 0 is not judged.</summary>
    public ImmutableArray<double> NominalVolts { get; }

    /// <summary>The violations of the last step checked.</summary>
    public ReadOnlySpan<Violation> Violations => CollectionsMarshal.AsSpan(violations);

    public StepFlows Flows { get; }

    public static bool IsOverridden(Bus bus, LimitSettings limits) =>
        limits.NominalVolts > 0 && Math.Abs(bus.NominalVolts - limits.NominalVolts) <= OverrideReach * limits.NominalVolts;

    public StepCheck Check(StepEstimate step)
    {
        violations.Clear();
        var unsupplied = CheckSupply(step);
        return CheckVoltages(step) with
        {
            UnsuppliedBuses = unsupplied,
            UnknownBuses = step.Unknown.IsEmpty ? 0 : step.Unknown.DistinctBy(cell => cell / 3).Count(),
            Unbalance = CheckUnbalance(step),
            Loading = CheckLoading(step),
            Violations = violations.Count,
        };
    }

    /// <summary>A source above the voltage of every load stands for the grid, and its bus is no part of the feeder.</summary>
    private static bool IsGridSide(Feeder feeder, Source source) =>
        !feeder.Loads.IsEmpty
            && feeder.Loads.All(load => feeder.Buses[load.Bus].NominalVolts < 0.8 * feeder.Buses[source.Bus].NominalVolts);

    /// <summary>Returns the number of buses that have surely lost a phase. An outage with none lists those that may have.</summary>
    private int CheckSupply(StepEstimate step)
    {
        if (step.Unsupplied.IsEmpty && step.Unknown.IsEmpty)
        {
            return 0;
        }

        var outages = step.Events.Where(one => one.Kind == GridEventKind.Outage).ToList();
        var cells = !step.Unsupplied.IsEmpty ? step.Unsupplied
            : step.Unknown.Where(cell => outages.Exists(one => one.Phases.Length == 0 || one.Phases.Contains((char)('1' + (cell % 3)))));
        var sure = outages.Select(one => one.Probability).DefaultIfEmpty(1).Max();
        var (floor, sigmas) = (1 - (limits.UnderPercent / 100), Normal.InvCDF(0, 1, Math.Clamp(sure, 0, 1)));
        violations.AddRange(cells.Where(cell => judgedVolts[cell / 3] > 0).Select(cell =>
            new Violation(ViolationKind.Outage, cell / 3, (cell % 3) + 1, 0, floor * judgedVolts[cell / 3], sigmas)));
        return step.Unsupplied.IsEmpty ? 0 : violations.DistinctBy(outage => outage.Element).Count();
    }

    private StepCheck CheckVoltages(StepEstimate step)
    {
        var (floor, ceiling) = (1 - (limits.UnderPercent / 100), 1 + (limits.OverPercent / 100));
        var (lowest, highest, riskiest) = (-1, -1, -1);
        var (least, most, mostSigmas) = (double.PositiveInfinity, 0.0, double.NegativeInfinity);
        for (var cell = 0; cell < step.Volts.Length; cell++)
        {
            var (volts, nominal) = (step.Volts[cell], judgedVolts[cell / 3]);
            var perUnit = volts / nominal;
            if (!double.IsFinite(perUnit) || perUnit < LeastSupplyPerUnit)
            {
                continue;
            }

            (least, lowest) = perUnit < least ? (perUnit, cell) : (least, lowest);
            (most, highest) = perUnit > most ? (perUnit, cell) : (most, highest);

            var (under, over) = ((floor * nominal) - volts, volts - (ceiling * nominal));
            var sigmas = Math.Max(under, over) / Math.Max(SpreadOf(step, cell), 1e-9);
            (mostSigmas, riskiest) = sigmas > mostSigmas ? (sigmas, cell) : (mostSigmas, riskiest);
            if (under > 0 || over > 0)
            {
                var (kind, limit) = under > 0 ? (ViolationKind.Undervoltage, floor) : (ViolationKind.Overvoltage, ceiling);
                violations.Add(new Violation(kind, cell / 3, (cell % 3) + 1, volts, limit * nominal, sigmas));
            }
        }

        return new StepCheck { Lowest = At(step, lowest), Highest = At(step, highest), Riskiest = At(step, riskiest), Sigmas = mostSigmas };
    }

    private Peak? CheckUnbalance(StepEstimate step)
    {
        var (worst, most) = (-1, -1.0);
        foreach (var (bus, a, b, c) in step.NodeVolts.Length == 0 ? [] : threePhase)
        {
            var (volts, least) = (step.NodeVolts, LeastSupplyPerUnit * judgedVolts[bus]);
            if (!(step.Volts[3 * bus] > 0 && step.Volts[(3 * bus) + 1] > 0 && step.Volts[(3 * bus) + 2] > 0))
            {
                continue;
            }

            var forward = Squared(volts[a] + (Turn * volts[b]) + (Complex.Conjugate(Turn) * volts[c]));
            var backward = Squared(volts[a] + (Complex.Conjugate(Turn) * volts[b]) + (Turn * volts[c]));

            // The larger sequence is the positive one, whichever way round the model numbers the phases.
            var (positive, negative) = forward >= backward ? (forward, backward) : (backward, forward);
            if (least <= 0 || !(positive > 9 * least * least))
            {
                continue;
            }

            var percent = 100 * Math.Sqrt(negative / positive);
            (most, worst) = percent > most ? (percent, bus) : (most, worst);
            if (percent > limits.UnbalancePercent)
            {
                violations.Add(new Violation(ViolationKind.Unbalance, bus, 0, percent, limits.UnbalancePercent, double.NaN));
            }
        }

        return worst < 0 ? null : new Peak(step.Time, worst, most);
    }

    private Peak? CheckLoading(StepEstimate step)
    {
        var all = Flows.Of(step);
        var (worst, most) = (-1, -1.0);
        for (var branch = 0; branch < all.Length; branch++)
        {
            var percent = 100 * all[branch].Loading;
            (most, worst) = percent > most ? (percent, branch) : (most, worst);
            if (percent > limits.LoadingPercent)
            {
                violations.Add(new Violation(ViolationKind.Overload, branch, 0, percent, limits.LoadingPercent, double.NaN));
            }
        }

        return worst < 0 ? null : new Peak(step.Time, worst, most);
    }

    public VoltageAt? At(StepEstimate step, int cell) => cell < 0
        ? null
        : new VoltageAt(
            step.Time, cell / 3, (cell % 3) + 1, step.Volts[cell], step.Volts[cell] / NominalVolts[cell / 3], SpreadOf(step, cell));

    private static double SpreadOf(StepEstimate step, int cell) => step.SpreadVolts.Length == 0 ? double.NaN : step.SpreadVolts[cell];

    private static double Squared(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    private sealed record ThreePhaseBus(int Bus, int A, int B, int C);
}
