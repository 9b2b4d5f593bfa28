using Mslp.Grid;
using Mslp.Grid.Measuring;
using Mslp.Grid.Solving;
using Mslp.Plugins.Topology.Hypotheses;
using Mslp.Plugins.Topology.Supply;

namespace Mslp.Plugins.Topology.Models;

/// <summary>One configuration of the network, whatever its loads draw. Workers share it.</summary>
internal sealed class SwitchedNetwork
{
    private readonly Observed observed;
    private PreparedNetwork? prepared;

    public SwitchedNetwork(Feeder written, Observed observed, Configuration configuration)
    {
        var changes = configuration.Changes;
        (this.observed, Configuration, Feeder) = (observed, configuration, changes.IsEmpty ? written : written.With(changes));
        Meters = new MeterModel(Feeder, observed.Metering);
        IsDead = new bool[observed.Count];
        for (var channel = 0; channel < IsDead.Length; channel++)
        {
            IsDead[channel] = IsOnDeadConductor(observed[channel]);
        }
    }

    public Configuration Configuration { get; }

    public Feeder Feeder { get; }

    public MeterModel Meters { get; }

    /// <summary>For each channel.</summary>
    public bool[] IsDead { get; }

    public FeederGraph Graph => field ??= new FeederGraph(Feeder);

    public SupplyTree Tree => field ??= new SupplyTree(Feeder, Graph);

    /// <summary>The configurations that one switching leads to, likeliest first.</summary>
    public Move[] Moves => field ??= Switchings.MovesFrom(this);

    /// <summary>The places where its neutral may break.</summary>
    public BrokenNeutral[] NeutralBreaks => field ??= [.. BrokenNeutral.AllOf(this, observed)];

    /// <summary>Only a network as told keeps its factors, since there may be dozens of others.</summary>
    public PreparedNetwork Prepare()
    {
        var network = prepared ?? new PreparedNetwork(Feeder, Meters.WatchedNodes);
        prepared = Configuration.Found.IsEmpty ? network : null;
        return network;
    }

    private bool IsOnDeadConductor(Channel channel)
    {
        bool IsLost(int phase) => Feeder.ToNeutral(observed.Metering.Meters[channel.Meter].Bus, phase) is null;
        return channel.Phase == 0 ? IsLost(1) && IsLost(2) && IsLost(3)
            : IsLost(channel.Phase) || (channel.Quantity == Quantity.LineVolts && IsLost((channel.Phase % 3) + 1));
    }
}
