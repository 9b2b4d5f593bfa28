using Mslp.Plugins.Cim.Rdf;

namespace Mslp.Plugins.Cim.Topology;

/// <summary>Conductors in the order written: A, B and C are 1 to 3, N is 4, and a split phase's s1 and s2 are 1 and 2.</summary>
internal sealed record PhaseCode(ImmutableArray<int> Conductors, bool IsSplit)
{
    public const int Neutral = 4;

    public static ImmutableArray<int> Three { get; } = [1, 2, 3];

    public ImmutableArray<int> Phases => Conductors.Remove(Neutral);

    public static PhaseCode? Of(CimObject item, string name)
    {
        if (item.Choice(name) is not { } code || code == "none")
        {
            return null;
        }

        ImmutableArray<int> conductors = [.. code.Where(letter => letter != 's').Select(letter => letter switch
        {
            'A' or '1' => 1,
            'B' or '2' => 2,
            'C' => 3,
            'N' => Neutral,
            _ => 0,
        })];
        return conductors.IsEmpty || conductors.Contains(0) || conductors.Distinct().Count() < conductors.Length
            ? throw item.Fault($"its {name} is {Quoted.Text(code)}, which does not say which of A, B, C, N, s1 and s2 it has.")
            : new(conductors, code.Contains('s', StringComparison.Ordinal));
    }

    /// <summary>OpenDSS may spell s1 out as two phases, "s" and "1".</summary>
    public static bool IsPhase(CimObject item) => item.Choice("phase") != "s";

    /// <summary>The one conductor of an object that describes a single phase.</summary>
    public static int One(CimObject item, string name) =>
        Of(item, name) is { Conductors: [var conductor] } ? conductor : throw item.Fault($"its {name} must be one phase.");
}
