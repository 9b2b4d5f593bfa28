namespace Mslp.Grid.Algebra;

/// <summary>Bases for differences, such as those between a load's phases.</summary>
public static class Contrasts
{
    /// <summary>The independent ways in which so many parts can differ at the same total: Helmert's orthonormal contrasts.</summary>
    public static double[][] Of(int parts) =>
        [.. Enumerable.Range(1, Math.Max(parts - 1, 0)).Select(last =>
            Enumerable.Range(0, parts).Select(part => (part < last ? 1 : part == last ? -last : 0) / Math.Sqrt(last * (last + 1.0)))
                .ToArray())];
}
