using Mslp.Networks;

namespace Mslp;

/// <summary>The <c>topology</c> contract: what is open, closed or tapped at a step, beyond what the utility has told.</summary>
public interface ITopology : IPlugin
{
    /// <summary>Follows the grid through a day's past, and learns what is needed to follow it through the day.</summary>
    TopologyFit Fit(TopologyRequest request);
}

/// <summary>What a topology learns from.</summary>
/// <param name="Day">The day, on the network as written, with its past as it was read.</param>
/// <param name="Told">For each row of the past, the changes that the utility had told. Rows with the same ones share an array.</param>
/// <param name="PriorsOn">
/// The prior of each of <see cref="Day.Times"/>, with even phase shares, on the day's feeder or on a changed one. It may be kept,
/// and called by any worker.
/// </param>
public sealed record TopologyRequest(
    Day Day, ImmutableArray<ImmutableArray<NetworkChange>> Told, Func<Feeder, ImmutableArray<Prior>> PriorsOn)
{
    /// <summary>Where to learn what moves slowly, once a week; null while the past is short. It is valid during the call.</summary>
    public IWeekStart<TopologyRequest>? Week { get; init; }
}

/// <summary>What a topology learned for one day.</summary>
/// <param name="Topology">What follows the day's steps. It is kept all day, so it should not hold on to the past.</param>
public sealed record TopologyFit(IFittedTopology Topology)
{
    /// <summary>The network of the past; null to go by what was told alone.</summary>
    public UsualNetwork? Usual { get; init; }
}

/// <summary>The network that most of the past had. Screening, phases and calibration are fitted on it.</summary>
/// <param name="Changes">What makes it from the written one.</param>
/// <param name="Readings">The past as the meters would have read it on this network; NaN where that cannot be said.</param>
/// <param name="IsExact">For each row, whether it is near enough to this network for phases and calibration to learn from.</param>
public sealed record UsualNetwork(ImmutableArray<NetworkChange> Changes, TimeTable Readings, ImmutableArray<bool> IsExact);

/// <summary>A topology fitted to one day. Workers share it, so it must not change.</summary>
public interface IFittedTopology
{
    /// <summary>Makes one worker's tracker, as things stand at midnight.</summary>
    ITopologyTracker Open();
}

/// <summary>Follows the grid through one day. It is given every step from the first on, in order, wherever a run starts.</summary>
public interface ITopologyTracker
{
    /// <summary>The state of the grid at the next step.</summary>
    GridState Follow(TopologyStep current);
}

/// <summary>What a tracker is given of a step.</summary>
/// <param name="Step">Index into <see cref="Day.Times"/>.</param>
/// <param name="Readings">The step's readings as they were read, NaN where there is none. The memory is valid during the call.</param>
/// <param name="Told">The changes that the utility has told by then.</param>
public readonly record struct TopologyStep(int Step, ReadOnlyMemory<double> Readings, ImmutableArray<NetworkChange> Told);
