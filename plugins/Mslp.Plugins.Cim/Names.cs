using Mslp.Plugins.Cim.Rdf;

namespace Mslp.Plugins.Cim;

/// <summary>Gives objects names that are unique and do not depend on their order in the files.</summary>
internal static class Names
{
    private const int IdLetters = 8;

    /// <summary>
    /// An object's own name; its id if it has none; and both, as in <c>busbar_3fa85f64</c>, if others have that name too.
    /// </summary>
    public static Dictionary<CimObject, string> Unique(IEnumerable<CimObject> objects, Messages messages)
    {
        var (names, taken) = (new Dictionary<CimObject, string>(), new HashSet<string>(StringComparer.Ordinal));
        foreach (var same in objects.GroupBy(item => Plain(item.Name ?? item.Id)).OrderBy(same => same.Count() > 1))
        {
            if (same.Count() == 1 && taken.Add(same.Key))
            {
                names[same.First()] = same.Key;
                continue;
            }

            var isShortEnough = same.DistinctBy(item => Tag(item, IdLetters)).Count() == same.Count();
            foreach (var item in same.OrderBy(item => item.Id, StringComparer.Ordinal))
            {
                var name = $"{same.Key}_{Tag(item, isShortEnough ? IdLetters : CimLimits.NameLength)}";
                names[item] = name = taken.Contains(name) ? $"{name}_{taken.Count}" : name;
                taken.Add(name);
                messages.Warn(item, "others have its name too, so it goes by its name, \"_\" and the start of its id, or by its mRID.");
            }
        }

        return names;
    }

    /// <summary>The mRID, the id and every other name that the model has for the object.</summary>
    public static ImmutableArray<string> Aliases(CimObject item, string name) =>
    [
        .. item.All("mRID").Append(item.Id).Concat(item.All("name")).Concat(item.All("aliasName"))
            .Concat(item.Children("Name", "IdentifiedObject").SelectMany(other => other.All("name")))
            .Where(alias => alias.Length > 0).Select(Plain).Where(alias => alias != name).Distinct(),
    ];

    public static string Plain(string name)
    {
        var cut = name[..Math.Min(name.Length, CimLimits.NameLength)].ToLowerInvariant();
        return cut.Length == 0 ? "_" : cut.Any(char.IsControl)
            ? string.Concat(cut.Select(letter => char.IsControl(letter) ? ' ' : letter)) : cut;
    }

    private static string Tag(CimObject item, int letters) =>
        Plain(item.Id.TrimStart('_')) is var id && id.Length > letters ? id[..letters] : id;
}
