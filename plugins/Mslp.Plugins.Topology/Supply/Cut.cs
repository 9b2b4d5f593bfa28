using Mslp.Grid.Algebra;
using Mslp.Networks;
using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Supply;

/// <summary>The supply ends just above a bus: in the branches from its parent, or in its source.</summary>
/// <param name="runs">The runs of conductor that are open; null for all.</param>
internal sealed class Cut(NetworkModel model, int top, int[]? runs)
{
    public NetworkModel Model => model;

    public int Bus => top;

    public int[]? Runs => runs;

    public bool IsAtSource => Model.Graph.ParentBus[Bus] < 0;

    public string Element => field ??= IsAtSource ? Model.Feeder.Sources.First(source => source.Bus == Bus).Name : Changes.First().Element;

    /// <summary>The phases that are open, as numbered at the bus.</summary>
    public string Phases => field ??= string.Concat(OpenConductors);

    /// <summary>What opens it. A source cannot be opened, so all that it feeds is.</summary>
    public IEnumerable<NetworkChange> Changes =>
        from link in Model.Graph.LinksOf(Bus)
        where IsAtSource || link.Bus == Model.Graph.ParentBus[Bus]
        let branch = Model.Feeder.Branches[link.Branch]
        let terminal = branch.Terminals.Select(end => end.Bus).ToList().IndexOf(Bus)
        let open = new SetOpen(branch.Name, IsOpen: true) { Terminal = terminal }
        from change in Runs is null ? [open] : OpenConductors
            .Where(phase => branch.Terminals[terminal].Nodes.Contains(Model.Feeder.FindNode(Bus, phase)!.Value))
            .Select(phase => open with { Conductor = phase })
        select change;

    /// <summary>The voltages that it takes away, as <c>3 * bus + phase - 1</c>.</summary>
    public int[] Voltages => field ??= FindVoltages();

    private IEnumerable<int> OpenConductors => Enumerable.Range(1, 3).Where(phase => Kills(Bus, phase));

    public bool Kills(int bus, int phase) =>
        Model.Tree.IsBelow(bus, Bus) && Model.Feeder.ToNeutral(bus, phase) is { } port && Kills(port.From);

    public bool Kills(LoadPhase phase) =>
        Model.Tree.IsBelow(Model.Feeder.Loads[phase.Load].Bus, Bus) && (Kills(phase.Port.From) || Kills(phase.Port.To));

    /// <summary>Whether a channel's own conductor is behind it.</summary>
    public bool Kills(Observed observed, int channel) => Kills(observed.BusOf(channel), observed[channel]);

    /// <summary>Whether it makes a channel read zero, as it does a flow that feeds nothing else.</summary>
    public bool Explains(Observed observed, int channel) => Model.BusShownBy(channel) is >= 0 and var bus && Kills(bus, observed[channel]);

    /// <summary>What the loss of the loads behind some cuts does to each channel at a step. Those behind two count once.</summary>
    public static double[] EffectOfAll(IEnumerable<Cut> cuts, DaySetting day, int step)
    {
        var (all, effect) = (cuts.ToList(), new double[day.Observed.Count]);
        foreach (var cut in all)
        {
            if (!all.Exists(other => other.Bus != cut.Bus && other.Runs is null && cut.Model.Tree.IsBelow(cut.Bus, other.Bus)))
            {
                Kernels.AddScaled(1, cut.Effect(cut.Model.PeriodAt(step), cut.Model.Priors[day.Steps.WithinDay(step)].Mean.Span), effect);
            }
        }

        return effect;
    }

    /// <summary>What the loss of the loads behind it does to each channel, at a state.</summary>
    public double[] Effect(Period period, ReadOnlySpan<double> state)
    {
        var (feeder, effect) = (Model.Feeder, new double[period.Slopes.Channels]);
        for (var phase = 0; phase < feeder.LoadPhases.Length; phase++)
        {
            if (Kills(feeder.LoadPhases[phase]))
            {
                Kernels.AddScaled(-state[phase], period.SlopesOf(phase), effect);
                Kernels.AddScaled(-state[feeder.State.Kvar(phase)], period.SlopesOf(feeder.State.Kvar(phase)), effect);
            }
        }

        return effect;
    }

    private int[] FindVoltages()
    {
        var voltages = new List<int>();
        foreach (var bus in Model.Tree.Below(Bus))
        {
            foreach (var node in Model.Feeder.Buses[bus].Nodes)
            {
                if (Model.Feeder.Nodes[node] is { IsEnergised: true, Conductor: <= 3 and var phase } && Kills(node))
                {
                    voltages.Add((3 * bus) + phase - 1);
                }
            }
        }

        return [.. voltages];
    }

    private bool Kills(int bus, Channel channel) => channel.Phase == 0 ? Runs is null && Model.Tree.IsBelow(bus, Bus)
        : Kills(bus, channel.Phase) || (channel.Quantity == Quantity.LineVolts && Kills(bus, (channel.Phase % 3) + 1));

    private bool Kills(int node) => Runs is null || (node != Node.Earth && Runs.Contains(Model.Tree.RunOf(node)));
}
