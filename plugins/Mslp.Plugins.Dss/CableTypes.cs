using Mslp.Plugins.Dss.Geometry;

namespace Mslp.Plugins.Dss;

/// <summary>Makes cable types, so that all lines of one code or geometry share one.</summary>
internal sealed class CableTypes
{
    private readonly Dictionary<string, CableType> named = new(StringComparer.Ordinal);

    /// <summary>One type of each name, as its first line has it.</summary>
    public IEnumerable<CableType> All => named.Values;

    /// <param name="name">Empty for the values of one line alone.</param>
    public CableType Of(string name, LineConstants perKm, double ratedAmps)
    {
        var type = new CableType(name, [.. perKm.Ohms.ToRowMajorArray()])
        {
            SiemensPerKm = [.. perKm.ShuntSiemens.ToRowMajorArray()],
            RatedAmps = ratedAmps,
        };
        return name.Length == 0 || named.TryAdd(name, type) ? type
            : named[name] is var known && AreSame(known.OhmsPerKm, type.OhmsPerKm) && AreSame(known.SiemensPerKm, type.SiemensPerKm) ? known
            : type;
    }

    /// <summary>Lines whose lengths are in different units differ by rounding.</summary>
    private static bool AreSame(ImmutableArray<Complex> one, ImmutableArray<Complex> other) =>
        one.Length == other.Length && one.Zip(other).All(pair => (pair.First - pair.Second).Magnitude <= 1e-14 * pair.First.Magnitude);
}
