using System.Globalization;
using System.Text.RegularExpressions;

namespace Mslp.Plugins.Cim.Equipment;

/// <summary>Reads a vector group such as Dyn11, for windings that do not state their own connection or clock number.</summary>
internal static partial class VectorGroup
{
    /// <summary>For each winding; the group lists them from the highest voltage down. Null if it is not one for so many.</summary>
    public static (string Kind, int Clock)[]? Of(string? text, double[] ratedVoltages)
    {
        var parts = text is { Length: < 40 } ? Winding().Matches(text).ToList() : [];
        if (parts.Count != ratedVoltages.Length || string.Concat(parts.Select(part => part.Value)) != text)
        {
            return null;
        }

        var places = Enumerable.Range(0, parts.Count).OrderByDescending(index => ratedVoltages[index]).ToList();
        return
        [
            .. from index in Enumerable.Range(0, parts.Count)
               let part = parts[places.IndexOf(index)].Groups
               select (
                   part[1].Value.ToUpperInvariant() + (part[2].Length > 0 ? "n" : ""),
                   part[3].Length > 0 ? int.Parse(part[3].Value, CultureInfo.InvariantCulture) : 0),
        ];
    }

    [GeneratedRegex("([DYZdyz])([Nn]?)([0-9]{0,2})")]
    private static partial Regex Winding();
}
