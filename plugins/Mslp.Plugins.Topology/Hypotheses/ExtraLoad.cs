using Mslp.Grid;
using Mslp.Grid.Algebra;
using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Hypotheses;

/// <summary>Power that no forecast has, drawn or given at one place, on one phase or evenly on all.</summary>
internal sealed class ExtraLoad(ImmutableArray<LoadPhase> phases, double spreadKw) : Disturbance(9)
{
    private const int MostPlaces = 32;

    // One standard deviation is the larger of these.
    private const double LeastSpreadKw = 30;
    private const double SpreadOfDemand = 0.15;

    public ImmutableArray<LoadPhase> Phases => phases;

    public override bool IsLarge => true;

    public static IEnumerable<ExtraLoad> AllOf(MeteredNetwork network, ImmutableArray<Prior> priors)
    {
        var spread = LeastSpreadKw;
        foreach (var prior in priors)
        {
            var demand = 0.0;
            foreach (var kw in prior.Mean.Span[..network.Written.State.Phases])
            {
                demand += Math.Abs(kw);
            }

            spread = Math.Max(spread, SpreadOfDemand * demand);
        }

        return network.LoadPlaces.Select(place => new ExtraLoad([.. place], place.Length > 1 ? spread : spread / 2));
    }

    /// <summary>Buses that are spread evenly over those with loads, each as the nearest load of each phase.</summary>
    public static IEnumerable<LoadPhase[]> Places(Feeder feeder, FeederGraph graph)
    {
        var atBus = feeder.LoadPhases.ToLookup(phase => (feeder.Loads[phase.Load].Bus, feeder.Nodes[phase.Port.From].Conductor));
        var nearest = Enumerable.Range(1, 3)
            .Select(conductor => graph.NearestOf(atBus.Where(at => at.Key.Conductor == conductor).Select(at => at.Key.Bus))).ToList();
        int[] buses = [.. graph.DepthFirst().Where(bus => Enumerable.Range(1, 3).Any(conductor => atBus.Contains((bus, conductor))))];
        var (count, seen) = (Math.Min(buses.Length, MostPlaces), new HashSet<LoadPhase>());
        foreach (var bus in Enumerable.Range(1, count).Select(place => buses[(place * buses.Length / count) - 1]))
        {
            LoadPhase[] near = [.. nearest.SelectMany((of, index) => atBus[(of[bus], index + 1)].Take(1))];
            if (near.Length > 1)
            {
                yield return near;
            }

            foreach (var phase in near.Where(seen.Add))
            {
                yield return [phase];
            }
        }
    }

    public override void Allow(RowTest test) => test.Misfit.Allow(EffectPerKw(test), spreadKw);

    /// <summary>Its likeliest size, in a test that allows for it.</summary>
    public double Kw(RowTest test) => spreadKw * spreadKw * Kernels.Dot(EffectPerKw(test), test.Misfit.Pulls);

    /// <summary>Valid until the test's next direction.</summary>
    public double[] EffectPerKw(RowTest test)
    {
        var direction = test.NewDirection();
        foreach (var phase in phases)
        {
            if (test.Model.IndexOf(phase) is >= 0 and var index)
            {
                Kernels.AddScaled(1.0 / phases.Length, test.Period.SlopesOf(index), direction);
            }
        }

        return direction;
    }
}
