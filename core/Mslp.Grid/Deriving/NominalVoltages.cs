using Mslp.Grid.Elements;
using Mslp.Networks;

namespace Mslp.Grid.Deriving;

/// <summary>Gives each bus the rated voltage of the source or winding that feeds it.</summary>
internal static class NominalVoltages
{
    // A listed base further than this from the rating belongs to another voltage level.
    private const double WidestMismatch = 0.25;

    /// <summary>Volts from phase to neutral by bus, moved to the nearest of the model's bases; 0 where no branch leads.</summary>
    public static double[] Find(
        int buses, IEnumerable<Branch> branches, IEnumerable<(int Bus, double Volts)> sources, ImmutableArray<double> baseVolts)
    {
        var attached = branches.SelectMany(branch => branch.Terminals, (branch, terminal) => (terminal.Bus, branch))
            .ToLookup(at => at.Bus, at => at.branch);
        var volts = new double[buses];
        var reached = new Queue<(int Bus, double Volts)>(sources);
        while (reached.TryDequeue(out var at))
        {
            if (volts[at.Bus] != 0 || !(at.Volts > 0))
            {
                continue;
            }

            volts[at.Bus] = at.Volts;
            foreach (var branch in attached[at.Bus])
            {
                for (var end = 0; end < branch.Terminals.Length; end++)
                {
                    reached.Enqueue((branch.Terminals[end].Bus, branch.Element is Transformer bank ? bank.RatedVolts(end) : at.Volts));
                }
            }
        }

        var nearest = volts.Distinct().ToDictionary(
            rated => rated,
            rated => baseVolts.Where(listed => Math.Abs(1 - (rated / listed)) < WidestMismatch)
                .DefaultIfEmpty(rated).MinBy(listed => Math.Abs(1 - (rated / listed))));
        return [.. volts.Select(rated => nearest[rated])];
    }
}
