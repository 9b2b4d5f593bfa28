using Mslp.Plugins.Cim.Rdf;

namespace Mslp.Plugins.Cim;

/// <summary>The faults and the warnings of one reading. Each kind is said once, of the first object that has it.</summary>
internal sealed class Messages
{
    private readonly OrderedDictionary<string, (CimObject? First, HashSet<CimObject?> All)> warnings = [];
    private readonly OrderedDictionary<string, (CimObject? First, HashSet<CimObject?> All)> refusals = [];
    private readonly List<InputFault> faults = [];

    public ImmutableArray<InputFault> Warnings => [.. Said(warnings)];

    public void Warn(CimObject? subject, string doubt) => Count(warnings, subject, doubt);

    /// <summary>For what would change the voltages and is not supported.</summary>
    public void Refuse(CimObject subject, string cause) => Count(refusals, subject, cause);

    /// <summary>Reads one object, and goes on to the next if it has a fault.</summary>
    public void Each(IEnumerable<CimObject> objects, Action<CimObject> read)
    {
        foreach (var item in objects)
        {
            try
            {
                read(item);
            }
            catch (BadInputException bad)
            {
                var isKnown = faults.Contains(bad.Faults[0]);
                faults.AddRange(isKnown ? [] : bad.Faults);

                // A fault in something that many objects share would only be met again and again.
                if (isKnown || faults.Count >= CimLimits.Faults)
                {
                    ThrowIfFaulty();
                }
            }
        }
    }

    public void ThrowIfFaulty()
    {
        if (faults.Count + refusals.Count > 0)
        {
            throw new BadInputException([.. faults.Concat(Said(refusals)).Take(CimLimits.Faults)]);
        }
    }

    private static void Count(OrderedDictionary<string, (CimObject? First, HashSet<CimObject?> All)> kinds, CimObject? subject, string text)
    {
        if (!kinds.TryGetValue(text, out var kind))
        {
            kinds.Add(text, kind = (subject, []));
        }

        kind.All.Add(subject);
    }

    private static IEnumerable<InputFault> Said(OrderedDictionary<string, (CimObject? First, HashSet<CimObject?> All)> kinds) =>
        from kind in kinds
        let first = kind.Value.First
        let more = kind.Value.All.Count == 1 ? "" : $" The same holds for {kind.Value.All.Count - 1} more."
        select new InputFault(first is null
            ? kind.Key : $"{first.Title}: {kind.Key}{more}")
        { File = first?.Place.File, Line = first?.Place.Line };
}
