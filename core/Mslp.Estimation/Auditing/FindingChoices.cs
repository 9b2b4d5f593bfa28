using System.Text.Json;
using Mslp.Networks;

namespace Mslp.Estimation.Auditing;

/// <summary>The findings that a case accepts or forbids: by element, as <c>load.c30</c>; by kind, as <c>phase</c>; or by both.</summary>
internal static class FindingChoices
{
    /// <summary>
    /// The findings with the case's word on each, most harmful first. The more exact name wins, and then the one that forbids.
    /// </summary>
    public static ImmutableArray<Finding> Chosen(ImmutableArray<Finding> findings, Case source)
    {
        // What the utility has told of a switch or a tap stands, and half of a moved open point must not be applied alone.
        var told = source.Switching.Select(row => row.Change.Element).ToHashSet();
        return
        [
            .. findings.Index().GroupBy(finding => finding.Item.Group ?? (object)finding.Index, finding => finding.Item).SelectMany(group =>
            {
                var (accepted, forbidden) =
                    (group.Max(finding => Match(finding, source.Accepted)), group.Max(finding => Match(finding, source.Forbidden)));
                var isApplied = accepted + forbidden > 0 ? accepted > forbidden : group.All(finding => finding.IsApplied);
                var isTold = group.SelectMany(finding => finding.Changes)
                    .Any(change => change is SetOpen or SetTap && told.Contains(change.Element));
                return group.Select(finding => finding with { IsApplied = isApplied && !isTold });
            }).OrderByDescending(finding => finding.EffectVolts),
        ];
    }

    /// <summary>3 for a name with the finding's kind and element, 2 for its element, 1 for its kind, and 0 for none.</summary>
    private static int Match(Finding finding, ImmutableArray<string> names)
    {
        var kind = JsonNamingPolicy.KebabCaseLower.ConvertName(finding.Kind.ToString());
        string[] own = [kind, finding.Element, $"{kind} {finding.Element}"];
        return 1 + Array.FindLastIndex(own, name => names.Any(given =>
            name.Equals(string.Join(' ', given.Split(' ', StringSplitOptions.RemoveEmptyEntries)), StringComparison.OrdinalIgnoreCase)));
    }
}
