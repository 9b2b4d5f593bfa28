using System.Globalization;

namespace Mslp.Plugins.Dss.Syntax;

/// <summary>A bus with the conductors that are written after it, as in <c>b1.1.2.0</c>.</summary>
internal sealed record BusWiring(string Bus, ImmutableArray<int> Conductors)
{
    public static BusWiring? Parse(string text)
    {
        var parts = text.TrimEnd('.').Split('.', StringSplitOptions.TrimEntries);
        var conductors = ImmutableArray.CreateBuilder<int>();
        foreach (var part in parts.Skip(1))
        {
            if (!short.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out var conductor))
            {
                return null;
            }

            conductors.Add(conductor);
        }

        return parts[0].Length == 0 ? null : new BusWiring(parts[0], conductors.ToImmutable());
    }

    /// <summary>The same bus with every conductor on earth.</summary>
    public BusWiring Earthed(int conductors) => new(Bus, [.. new int[conductors]]);

    /// <summary>Where nothing is written, the phases go to 1, 2, 3 and so on, and any further conductor to earth.</summary>
    public Connection Connect(int phases, int conductors) =>
        new(Bus, [.. Enumerable.Range(0, conductors).Select(i => i < Conductors.Length ? Conductors[i] : i < phases ? i + 1 : 0)]);
}
