using System.Collections.Concurrent;

namespace Mslp.Estimation.Parts;

/// <summary>A case, and the cases of its network's parts, each made when it is first needed. Workers may share it.</summary>
/// <param name="partition">That of the case's feeder, where it is known already.</param>
internal sealed class CaseParts(Case whole, Partition? partition = null)
{
    private readonly ConcurrentDictionary<NetworkPart, Lazy<PartCase>> cases = new(ReferenceEqualityComparer.Instance);

    public Case Whole => whole;

    public Partition Partition { get; } = partition ?? new(whole.Feeder);

    public PartCase Of(NetworkPart part) => cases.GetOrAdd(part, _ => new(() => new(whole, part))).Value;
}
