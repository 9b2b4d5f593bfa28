namespace Mslp.Reporting.Diagram;

/// <summary>
/// Lays a feeder out on a grid, a column for each bus from the source. The longest way runs straight on, and every side branch
/// takes the nearest free row. Branches are placed from the far end back, so no two lines of the tree cross.
/// </summary>
internal sealed class SchematicLayout
{
    private const int RoomyColumns = 10;

    private readonly FeederTree tree;
    private readonly int[] depths;
    private readonly int[] heights;
    private readonly (double X, double Y)[] positions;

    /// <summary>For each column, the furthest row in use below the trunk and above it.</summary>
    private readonly int[][] skylines;

    private SchematicLayout(FeederTree tree)
    {
        this.tree = tree;
        var count = tree.Parents.Length;
        (depths, heights, positions, skylines) =
            (new int[count], new int[count], new (double, double)[count], [new int[count], new int[count]]);
        foreach (var bus in tree.Order.Where(bus => tree.Parents[bus] >= 0))
        {
            depths[bus] = depths[tree.Parents[bus]] + 1;
        }

        foreach (var bus in Enumerable.Reverse(tree.Order).Where(bus => tree.Parents[bus] >= 0))
        {
            heights[tree.Parents[bus]] = Math.Max(heights[tree.Parents[bus]], heights[bus] + 1);
        }
    }

    public static (double X, double Y)[] Of(FeederTree tree)
    {
        var layout = new SchematicLayout(tree);
        foreach (var (index, root) in tree.Roots.Index())
        {
            layout.Place(root, index == 0 ? null : 0);
        }

        var columns = layout.ColumnPlaces();
        return [.. layout.positions.Select(at => (columns[(int)at.X], at.Y))];
    }

    /// <summary>
    /// Some models cut a cable into a hundred sections. Columns where nothing branches or ends get about half the width at most.
    /// </summary>
    private double[] ColumnPlaces()
    {
        var isWide = new bool[depths.Max() + 1];
        foreach (var bus in tree.Order)
        {
            var parent = tree.Parents[bus];
            isWide[depths[bus]] |= depths[bus] <= 1 || heights[bus] == 0 || tree.Children[parent].Count > 1;
        }

        var wide = isWide.Count(column => column);
        var narrowWidth = Math.Min(1, (double)Math.Max(wide, RoomyColumns) / Math.Max(isWide.Length - wide, 1));
        var places = new double[isWide.Length];
        for (var column = 1; column < places.Length; column++)
        {
            places[column] = places[column - 1] + (isWide[column] ? 1 : narrowWidth);
        }

        return places;
    }

    /// <param name="side">0 below the trunk, 1 above it, and null for the trunk itself.</param>
    private void Place(int start, int? side)
    {
        var row = 0;
        if (side is { } taken)
        {
            row = FreeRow(start, taken);
            Columns(start, taken).Fill(row);
        }

        var run = new List<int> { start };
        while (tree.Children[run[^1]].Count > 0)
        {
            run.Add(tree.Children[run[^1]].MaxBy(child => heights[child]));
        }

        for (var along = run.Count - 1; along >= 0; along--)
        {
            positions[run[along]] = (depths[run[along]], side == 1 ? row : -row);
            foreach (var child in tree.Children[run[along]].Where(child => child != run[along + 1]).OrderBy(child => heights[child]))
            {
                Place(child, side ?? (FreeRow(child, 1) < FreeRow(child, 0) ? 1 : 0));
            }
        }
    }

    private int FreeRow(int start, int side) => Columns(start, side).ToArray().Max() + 1;

    /// <summary>The columns of a branch's longest way, with that of the bus it leaves.</summary>
    private Span<int> Columns(int start, int side) =>
        skylines[side].AsSpan(Math.Max(0, depths[start] - 1)..(depths[start] + heights[start] + 1));
}
