namespace Mslp.Grid.Solving;

/// <summary>
/// Finds x = g(x) where repeating g is slow or diverges. The next point is the mix of the last ones whose residuals g(x) − x
/// come nearest to cancelling (Anderson, 1965).
/// </summary>
internal sealed class AndersonAcceleration
{
    private const int Memory = 60;

    // Orthonormal changes of the residual, each with the change of g that goes with it.
    private readonly List<(double[] Residual, double[] Image)> changes = [];
    private (double[] Residual, double[] Image)? last;

    public double[] Next(double[] point, double[] image)
    {
        var residual = Difference(image, point);
        if (last is { } before)
        {
            Remember(Difference(residual, before.Residual), Difference(image, before.Image));
        }

        last = (residual, image);
        double[] next = [.. image];
        foreach (var change in changes)
        {
            Subtract(next, Dot(change.Residual, residual), change.Image);
        }

        return next;
    }

    private static double[] Difference(double[] one, double[] other) => [.. one.Zip(other, (a, b) => a - b)];

    private static double Dot(double[] one, double[] other) => one.Zip(other, (a, b) => a * b).Sum();

    private static void Subtract(double[] from, double factor, double[] other)
    {
        for (var index = 0; index < from.Length; index++)
        {
            from[index] -= factor * other[index];
        }
    }

    private void Remember(double[] residual, double[] image)
    {
        var size = Math.Sqrt(Dot(residual, residual));
        foreach (var change in changes)
        {
            var along = Dot(change.Residual, residual);
            Subtract(residual, along, change.Residual);
            Subtract(image, along, change.Image);
        }

        // A change that the old ones nearly span contradicts them, since g is not linear.
        var left = Math.Sqrt(Dot(residual, residual));
        if (changes.Count == Memory || !(left > 1e-4 * size))
        {
            changes.Clear();
            return;
        }

        changes.Add(([.. residual.Select(value => value / left)], [.. image.Select(value => value / left)]));
    }
}
