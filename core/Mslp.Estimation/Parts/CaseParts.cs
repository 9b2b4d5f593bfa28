using System.Collections.Concurrent;
using NodaTime;

namespace Mslp.Estimation.Parts;

/// <summary>A case, and the cases of its network's parts, each made when it is first needed. Workers may share it.</summary>
/// <param name="partition">That of the case's feeder, where it is known already.</param>
internal sealed class CaseParts(Case whole, Partition? partition = null)
{
    private readonly ConcurrentDictionary<NetworkPart, Lazy<PartCase>> cases = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<object, List<FittedWeek>> weeks = new(ReferenceEqualityComparer.Instance);

    public Case Whole => whole;

    public Partition Partition { get; } = partition ?? new(whole.Feeder);

    public PartCase Of(NetworkPart part) => cases.GetOrAdd(part, _ => new(() => new(whole, part))).Value;

    /// <summary>The week of a date. The latest two are kept, since workers go through the dates in order.</summary>
    /// <param name="part">Null for the whole.</param>
    public FittedWeek WeekOf(NetworkPart? part, LocalDate date)
    {
        var (source, monday) = (part is null ? whole : Of(part).Case, FittedWeek.MondayOf(date));
        lock (weeks)
        {
            var own = weeks[source] = weeks.GetValueOrDefault(source) ?? [];
            if (own.Find(week => week.Monday == monday) is { } known)
            {
                return known;
            }

            own.RemoveRange(0, Math.Max(own.Count - 1, 0));
            own.Add(new FittedWeek(source, monday));
            return own[^1];
        }
    }
}
