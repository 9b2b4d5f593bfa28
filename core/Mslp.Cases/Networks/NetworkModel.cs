using Mslp.Grid;

namespace Mslp.Cases.Networks;

/// <summary>A network as read and checked.</summary>
/// <param name="Format">The name of the reader plugin.</param>
/// <param name="Warnings">What was held, assumed or found doubtful.</param>
/// <param name="Files">The full path of every file that was read, the main one first.</param>
internal sealed record NetworkModel(Feeder Feeder, string Format, ImmutableArray<InputFault> Warnings, ImmutableArray<string> Files)
{
    /// <summary>Those of the warnings that do not apply where controls are followed.</summary>
    public ImmutableArray<InputFault> HeldControls { get; init; } = [];

    /// <summary>The network for a plain power flow: see <see cref="Feeders.WithInducedVoltages"/>.</summary>
    public Feeder AsWritten => field ??= Feeder.WithInducedVoltages();
}
