using Mslp.Grid;
using Mslp.Grid.Algebra;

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

    /// <summary>At buses that are spread evenly over those with loads, each on the nearest load of each phase.</summary>
    public static IEnumerable<ExtraLoad> AllOf(Feeder feeder, ImmutableArray<Prior> priors)
    {
        var graph = new FeederGraph(feeder);
        var demand = priors.Distinct().Max(prior => prior.Mean[..feeder.State.Phases].ToArray().Sum(Math.Abs));
        var spread = Math.Max(LeastSpreadKw, SpreadOfDemand * demand);
        var atBus = feeder.LoadPhases.ToLookup(phase => (feeder.Loads[phase.Load].Bus, feeder.Nodes[phase.Port.From].Conductor));
        var nearest = Enumerable.Range(1, 3)
            .Select(conductor => graph.NearestOf(atBus.Where(at => at.Key.Conductor == conductor).Select(at => at.Key.Bus))).ToList();
        int[] buses = [.. graph.DepthFirst().Where(bus => Enumerable.Range(1, 3).Any(conductor => atBus.Contains((bus, conductor))))];
        var (count, seen) = (Math.Min(buses.Length, MostPlaces), new HashSet<LoadPhase>());
        foreach (var bus in Enumerable.Range(1, count).Select(place => buses[(place * buses.Length / count) - 1]))
        {
            ImmutableArray<LoadPhase> near = [.. nearest.SelectMany((of, index) => atBus[(of[bus], index + 1)].Take(1))];
            if (near.Length > 1)
            {
                yield return new ExtraLoad(near, spread);
            }

            foreach (var phase in near.Where(seen.Add))
            {
                yield return new ExtraLoad([phase], spread / 2);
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
