namespace Mslp.Plugins.Audit.Searches;

internal static class PhaseOrders
{
    /// <summary>The rotations come first.</summary>
    public static int[][] All { get; } = [[1, 2, 3], [2, 3, 1], [3, 1, 2], [1, 3, 2], [3, 2, 1], [2, 1, 3]];
}
