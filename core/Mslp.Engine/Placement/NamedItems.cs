
namespace Mslp.Engine.Placement;

/// <summary>Looks up the names that an option lists.</summary>
internal static class NamedItems
{
    /// <summary>The index of each name, in the order given. Case matters only where it tells two items apart.</summary>
    /// <param name="expected">What a name must be, as in <c>a bus of the network</c>.</param>
    public static ImmutableArray<int> Find(IEnumerable<string> names, List<string> known, string option, string expected)
    {
        var (found, faults) = (new List<int>(), new List<InputFault>());
        foreach (var name in names)
        {
            var index = known.Contains(name)
                ? known.IndexOf(name) : known.FindIndex(other => other.Equals(name, StringComparison.OrdinalIgnoreCase));
            if (index < 0)
            {
                faults.Add(new InputFault($"{option} names {Quoted.Text(name)}, which is not {expected}.{NearestName.Hint(name, known)}"));
            }
            else if (found.Contains(index))
            {
                faults.Add(new InputFault($"{option} names {Quoted.Text(name)} twice."));
            }

            found.Add(index);
        }

        return faults.Count == 0 ? [.. found] : throw new BadInputException([.. faults]);
    }
}
