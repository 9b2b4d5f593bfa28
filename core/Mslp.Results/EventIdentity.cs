namespace Mslp.Results;

internal static class EventIdentity
{
    /// <summary>
    /// Whether two steps speak of one event. The likeliest place of a break may move within its stretch as the evidence grows.
    /// </summary>
    public static bool IsSameAs(this GridEvent one, GridEvent other) =>
        (one.Kind, one.Phases, one.State) == (other.Kind, other.Phases, other.State)
        && (one.Element == other.Element || one.MayBeAt(other) || other.MayBeAt(one));

    private static bool MayBeAt(this GridEvent one, GridEvent other) =>
        one.Kind is GridEventKind.Outage or GridEventKind.Neutral && one.Stretch.Contains(other.Element);
}
