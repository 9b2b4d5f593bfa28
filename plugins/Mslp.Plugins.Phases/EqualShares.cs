namespace Mslp.Plugins.Phases;

[Plugin("equal", "Gives every phase of a load the same share.")]
internal sealed class EqualShares : IPhaseDisaggregation
{
    public PhaseSplits Split(Day day) => PhaseSplits.Even(day);
}
