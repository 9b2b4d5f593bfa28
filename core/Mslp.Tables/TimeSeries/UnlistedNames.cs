namespace Mslp.Tables.TimeSeries;

/// <summary>
/// Customers who are in a history but not in the network. With homes' volts the audit can place them, so their rows are kept; without,
/// each is a fault. That is known only once every file of the table has been read.
/// </summary>
/// <param name="listed">The case's names.</param>
/// <param name="names">The table's own copy of them, to which they are added.</param>
internal sealed class UnlistedNames(NameIndex listed, NameIndex names)
{
    private const int MostNames = 2000;
    private const int MostWarnings = 20;

    private readonly List<(InputFault Place, string Name)> found = [];

    /// <summary>Whether some file has a column of volts.</summary>
    public bool HasVolts { get; set; }

    /// <summary>The name's new index; null when there are too many for a feeder's records to be the cause.</summary>
    public int? Add(string name, InputFault place)
    {
        if (found.Count == MostNames || name.Any(char.IsControl))
        {
            return null;
        }

        found.Add((place, name));
        return names.Add(name);
    }

    /// <summary>Reports them, and returns the names whose rows must not be used.</summary>
    public HashSet<string> Report(Findings findings)
    {
        foreach (var (index, (place, name)) in found.Index().Take(HasVolts ? MostWarnings : MostNames))
        {
            // Finding the nearest name is slow, and wasted on a fault that is only counted.
            var cause = index < Findings.MostShownPerFile ? listed.Explain(name) : "which is unknown.";
            var message = $"rows are of {names.Noun} {Quoted.Text(name)}, {cause}";
            if (HasVolts)
            {
                var more = index == MostWarnings - 1 && found.Count > MostWarnings ? $" So are {found.Count - MostWarnings} more." : "";
                findings.Warn(place with { Message = $"{message} It is taken as a customer whom only the audit can place.{more}" });
            }
            else
            {
                findings.Fault(place with { Message = message });
            }
        }

        return HasVolts ? [] : [.. found.Select(one => one.Name)];
    }
}
