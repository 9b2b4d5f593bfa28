using System.Text.Json.Nodes;
using Mslp.Estimation;
using Mslp.Estimation.Parts;
using Mslp.Reporting.Pages;
using NodaTime;
using static System.FormattableString;

namespace Mslp.Reporting.Sections;

/// <summary>
/// Ranks the feeders of a town: by the time without supply or neutral, and then by the largest share of any limit that each has used.
/// A network of one feeder has no ranking.
/// </summary>
internal sealed class FeederRanking
{
    private readonly Feeder network;
    private readonly LimitSettings limits;
    private readonly LimitCheck check;
    private readonly SupplyAreas areas;
    private readonly Tally[] tallies;
    private readonly int[] areaOfBranch;
    private readonly ILookup<string, int> areaOfElement;

    public FeederRanking(Feeder network, LimitSettings limits, LimitCheck check)
    {
        (this.network, this.limits, this.check, areas) = (network, limits, check, new SupplyAreas(network));
        tallies = areas.All.Length > 1 ? [.. areas.All.Select(area => new Tally(area))] : [];
        areaOfBranch = [.. network.Branches.Select(branch => areas.OfBus[branch.Terminals[^1].Bus])];
        foreach (var (index, area) in areas.All.Index())
        {
            foreach (var supply in area.Supplies.Where(supply => supply.Branch >= 0))
            {
                areaOfBranch[supply.Branch] = index;
            }
        }

        areaOfElement = network.Branches.Select((branch, index) => new { branch.Name, Area = areaOfBranch[index] })
            .Concat(network.Buses.Select((bus, index) => new { Name = $"bus.{bus.Name}", Area = areas.OfBus[index] }))
            .Where(element => element.Area >= 0).ToLookup(element => element.Name, element => element.Area);
    }

    private IEnumerable<Tally> Ranked =>
        tallies.OrderByDescending(tally => (tally.Unsupplied.Count + tally.BrokenNeutral.Count, UseOfLimits(tally)));

    public void Add(StepEstimate step, ReadOnlySpan<Violation> violations)
    {
        if (tallies.Length == 0)
        {
            return;
        }

        Array.ForEach(tallies, tally => AddVolts(tally, step));
        var flows = check.Flows.Of(step);
        for (var branch = 0; branch < flows.Length; branch++)
        {
            if (areaOfBranch[branch] is >= 0 and var area && 100 * flows[branch].Loading > (tallies[area].Loading?.Percent ?? -1))
            {
                tallies[area].Loading = new(step.Time, branch, 100 * flows[branch].Loading);
            }
        }

        foreach (ref readonly var violation in violations)
        {
            var area = violation.Kind == ViolationKind.Overload ? areaOfBranch[violation.Element] : areas.OfBus[violation.Element];
            if (area >= 0)
            {
                (violation.Kind == ViolationKind.Outage ? tallies[area].Unsupplied : tallies[area].Beyond).Add(step.Time);
                tallies[area].UnbalancePercent =
                    Math.Max(tallies[area].UnbalancePercent, violation.Kind == ViolationKind.Unbalance ? violation.Value : 0);
            }
        }

        // Where the meters cannot place a break, its event is all that shows it.
        foreach (var one in step.Events.Where(one => one.Kind is GridEventKind.Outage or GridEventKind.Neutral))
        {
            foreach (var area in areaOfElement[one.Element])
            {
                (one.Kind == GridEventKind.Outage ? tallies[area].Unsupplied : tallies[area].BrokenNeutral).Add(step.Time);
            }
        }

        foreach (var area in step.Unknown.Select(cell => areas.OfBus[cell / 3]).Where(area => area >= 0))
        {
            tallies[area].Unknown.Add(step.Time);
        }
    }

    /// <summary>The feeders with loads that have no meter, and none above them.</summary>
    public int UnobservedCount(IEnumerable<Meter> heard)
    {
        var meters = MetersByArea(heard);
        bool IsObserved(int area) => area >= 0 && (meters[area] > 0 || IsObserved(areas.All[area].Above));
        return Enumerable.Range(0, tallies.Length).Count(area => !areas.All[area].Loads.IsEmpty && !IsObserved(area));
    }

    public IEnumerable<string> Summary(IEnumerable<Meter> heard)
    {
        if (Ranked.FirstOrDefault() is { } worst)
        {
            yield return $"The worst of {tallies.Length} feeders is that of {areas.Title(worst.Area)}"
                + (worst.Unsupplied.Count > 0 ? $", with lost supply in {worst.Unsupplied.Count} step(s)."
                    : worst.BrokenNeutral.Count > 0 ? ", with a broken neutral."
                    : Invariant($", which uses up to {100 * UseOfLimits(worst):0}% of a limit."));
            if (MetersByArea(heard).Count(count => count == 0) is > 0 and var unmetered)
            {
                yield return $"{unmetered} of them have no meter with readings, and rest on their forecast.";
            }
        }
    }

    public JsonObject? ToJson(IEnumerable<Meter> heard)
    {
        var meters = MetersByArea(heard);
        return tallies.Length == 0 ? null : new()
        {
            ["ofBus"] = Json.Integers(areas.OfBus),
            ["ranked"] = Json.List(Ranked.Select(tally => new JsonObject
            {
                ["index"] = Array.IndexOf(tallies, tally),
                ["name"] = areas.Title(tally.Area),
                ["head"] = tally.Area.HeadBus,
                ["loads"] = tally.Area.Loads.Length,
                ["meters"] = meters[Array.IndexOf(tallies, tally)],
                ["lowest"] = Compliance.ToJson(tally.Lowest),
                ["highest"] = Compliance.ToJson(tally.Highest),
                ["loading"] = Json.Number(tally.Loading?.Percent, 2),
                ["loadedName"] = tally.Loading is { } peak ? network.Branches[peak.Index].Name : null,
                ["unsupplied"] = tally.Unsupplied.Count,
                ["brokenNeutral"] = tally.BrokenNeutral.Count,
                ["firstEvent"] = (tally.Unsupplied.First ?? tally.BrokenNeutral.First) is { } time ? Json.Time(time) : null,
                ["beyond"] = tally.Beyond.Count,
                ["unknown"] = tally.Unknown.Count,
            })),
        };
    }

    private int[] MetersByArea(IEnumerable<Meter> heard)
    {
        var counts = heard.CountBy(meter => areas.OfBus[meter.Bus]).ToDictionary();
        return [.. tallies.Select((_, area) => counts.GetValueOrDefault(area))];
    }

    private double UseOfLimits(Tally tally) => new[]
    {
        100 * (1 - tally.Lowest?.PerUnit) / limits.UnderPercent,
        100 * (tally.Highest?.PerUnit - 1) / limits.OverPercent,
        tally.Loading?.Percent / limits.LoadingPercent,
        tally.UnbalancePercent / limits.UnbalancePercent,
    }.Max() ?? 0;

    private void AddVolts(Tally tally, StepEstimate step)
    {
        foreach (var bus in tally.Area.Buses)
        {
            for (var cell = 3 * bus; cell < (3 * bus) + 3; cell++)
            {
                var perUnit = step.Volts[cell] / check.NominalVolts[bus];
                if (double.IsFinite(perUnit) && perUnit >= LimitCheck.LeastSupplyPerUnit)
                {
                    tally.Lowest = perUnit >= tally.Lowest?.PerUnit ? tally.Lowest : check.At(step, cell);
                    tally.Highest = perUnit <= tally.Highest?.PerUnit ? tally.Highest : check.At(step, cell);
                }
            }
        }
    }

    private sealed class Tally(SupplyArea area)
    {
        public SupplyArea Area => area;

        public VoltageAt? Lowest { get; set; }

        public VoltageAt? Highest { get; set; }

        public Peak? Loading { get; set; }

        /// <summary>The most that was beyond the limit.</summary>
        public double UnbalancePercent { get; set; }

        public Steps Unsupplied { get; } = new();

        public Steps BrokenNeutral { get; } = new();

        public Steps Beyond { get; } = new();

        public Steps Unknown { get; } = new();
    }

    /// <summary>Counts each step once, however often it is told.</summary>
    private sealed class Steps
    {
        private Instant? last;

        public int Count { get; private set; }

        public Instant? First { get; private set; }

        public void Add(Instant time) => (Count, First, last) = (Count + (time == last ? 0 : 1), First ?? time, time);
    }
}
