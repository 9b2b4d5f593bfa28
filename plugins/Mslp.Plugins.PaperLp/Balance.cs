using Mslp.Grid;

namespace Mslp.Plugins.PaperLp;

/// <summary>A power channel of a middle meter, which bounds the loads behind it.</summary>
/// <param name="Channel">Index into <see cref="Metering.Channels"/>.</param>
/// <param name="Variables">The numbers of the state that it bounds; null to bound the flow itself, through its sensitivities.</param>
internal sealed record Balance(int Channel, int[]? Variables)
{
    /// <summary>
    /// A middle meter is one with <c>feeds</c> that is not at the head. A one-sided bound there does harm: with a fixed source,
    /// more load is the program's only way to explain a lower voltage upstream.
    /// </summary>
    public static ImmutableArray<Balance> AtMiddleMeters(Feeder feeder, Metering metering)
    {
        var graph = new FeederGraph(feeder);
        var balances = ImmutableArray.CreateBuilder<Balance>();
        var powers = metering.Channels.Index().Where(channel => channel.Item.Quantity is Quantity.Kw or Quantity.Kvar);
        foreach (var channels in powers.GroupBy(channel => metering.Meters[channel.Item.Meter]))
        {
            var meter = channels.Key;
            if (meter.Flow is not { Arrives: false } || graph.IsBeforeLines(meter.Bus))
            {
                continue;
            }

            var behind = graph.LoadsBehind(meter);
            balances.AddRange(channels.Select(channel => new Balance(channel.Index, Bounded(feeder, graph, meter, behind, channel.Item))));
        }

        return balances.ToImmutable();
    }

    /// <summary>Null where the reading is not a plain sum of loads and their losses.</summary>
    private static int[]? Bounded(Feeder feeder, FeederGraph graph, Meter meter, MeteredLoads? behind, Channel channel)
    {
        if (behind is not { Sign: 1 } || (channel.Quantity == Quantity.Kvar && behind.HasCapacitor))
        {
            return null;
        }

        int? PhaseOf(int loadPhase) => graph.PhaseAt(meter.Bus, feeder.LoadPhases[loadPhase].Port);
        return channel.Phase != 0 && behind.LoadPhases.Any(loadPhase => PhaseOf(loadPhase) is null)
            ? null
            : [.. behind.LoadPhases
                .Where(loadPhase => channel.Phase == 0 || PhaseOf(loadPhase) == channel.Phase)
                .Select(loadPhase => channel.Quantity == Quantity.Kw ? loadPhase : feeder.State.Kvar(loadPhase))];
    }
}
