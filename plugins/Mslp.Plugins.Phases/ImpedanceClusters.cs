using Mslp.Grid;
using NodaTime;

namespace Mslp.Plugins.Phases;

[Plugin("impedance-clusters", "The paper's split: each load takes the hourly phase shares of the electrically nearest power meter.")]
internal sealed class ImpedanceClusters : IPhaseDisaggregation
{
    private ElectricalDistance? distance;

    public PhaseSplits Split(Day day)
    {
        var even = PhaseSplits.Even(day);
        int[] loads = [.. Enumerable.Range(0, day.Feeder.Loads.Length).Where(load => day.Feeder.PhasesOf(load).Count > 1)];
        if (loads.Length == 0 || day.Times.IsEmpty)
        {
            return even;
        }

        var graph = new FeederGraph(day.Feeder);
        var meters = ShareMeter.Find(day, graph);
        List<Cluster> clusters = [.. meters.Select(meter => new Cluster(meter, new HourlyPhasePower(day, graph, meter, meters)))];
        List<Member> members = [.. loads.Select(load => Join(day.Feeder, graph, load, clusters)).OfType<Member>()];
        var splits = new PhaseSplit?[NodaConstants.HoursPerDay];
        return new([.. day.Times.Select(time => time.InZone(day.Zone).Hour).Select(hour => splits[hour] ??= SplitAt(hour))]);

        PhaseSplit SplitAt(int hour)
        {
            var shares = even.Steps[0].Shares.ToArray();
            foreach (var member in members)
            {
                member.Cluster.Power.Shares(hour, member.Phases).CopyTo(shares, member.First);
            }

            return new([.. shares]);
        }
    }

    /// <summary>A meter speaks only for consumers if it sees some whose split is unknown.</summary>
    private static bool SpeaksForOthers(Feeder feeder, Cluster cluster) =>
        cluster.Meter.Behind is null
        || cluster.Power.OwnLoadPhases.Select(phase => feeder.LoadPhases[phase].Load)
            .Any(load => feeder.Loads[load].Kind == LoadKind.Load && feeder.PhasesOf(load).Count > 1);

    /// <summary>Null when no meter is on the load's own conductors, as for one between phases or beyond a transformer.</summary>
    private Member? Join(Feeder feeder, FeederGraph graph, int load, List<Cluster> clusters)
    {
        var (first, count) = feeder.PhasesOf(load);
        var choices = new List<Member>();
        foreach (var cluster in clusters)
        {
            int[] phases =
                [.. feeder.LoadPhases.Slice(first, count).Select(phase => graph.PhaseAt(cluster.Meter.Meter.Bus, phase.Port) ?? 0)];
            var isItsOwn = cluster.Meter.LoadPhases.Count == count && cluster.Meter.LoadPhases.Contains(first);
            if (phases.Contains(0))
            {
                continue;
            }

            if (isItsOwn)
            {
                return new Member(cluster, first, phases);
            }

            if (feeder.Loads[load].Kind == LoadKind.Load && SpeaksForOthers(feeder, cluster))
            {
                choices.Add(new Member(cluster, first, phases));
            }
        }

        // Meters on one busbar are equally near; the one that supplies the load knows it best.
        return choices.Count < 2
            ? choices.FirstOrDefault()
            : choices.MinBy(choice => (Math.Round(Ohms(feeder, choice), 7), !choice.Cluster.Power.OwnLoadPhases.Contains(first)));
    }

    private double Ohms(Feeder feeder, Member member)
    {
        distance = distance?.Feeder == feeder ? distance : new ElectricalDistance(feeder);
        return distance.Ohms(
            feeder.LoadPhases[member.First].Port, feeder.ToNeutral(member.Cluster.Meter.Meter.Bus, member.Phases[0])!.Value);
    }

    private sealed record Cluster(ShareMeter Meter, HourlyPhasePower Power);

    /// <summary>A load in a cluster: where its load phases start, and the meter's phase that each of them is on.</summary>
    private sealed record Member(Cluster Cluster, int First, int[] Phases);
}
