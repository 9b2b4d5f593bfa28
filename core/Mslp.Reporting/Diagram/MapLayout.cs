namespace Mslp.Reporting.Diagram;

/// <summary>Places buses at the model's coordinates. One without any, or on top of another, goes beside its neighbour.</summary>
internal static class MapLayout
{
    /// <summary>Turning by this angle never repeats a direction.</summary>
    private const double GoldenAngle = 2.399963;

    /// <summary>Null when the model places too few buses to give the feeder's shape.</summary>
    public static (double X, double Y)[]? Of(Feeder feeder, FeederTree tree)
    {
        var given = feeder.Buses.Select(bus => bus.Position is { } at && double.IsFinite(at.X + at.Y) ? bus.Position : null).ToArray();
        var known = given.OfType<(double X, double Y)>().Distinct().ToList();
        if (known.Count < 2 || 3 * known.Count < given.Length)
        {
            return null;
        }

        var corner = (X: known.Min(at => at.X), Y: known.Min(at => at.Y));
        var size = Math.Max(known.Max(at => at.X) - corner.X, known.Max(at => at.Y) - corner.Y);
        var stride = size * Math.Clamp(0.4 / Math.Sqrt(given.Length), 0.002, 0.055);
        var middle = (X: known.Average(at => at.X), Y: known.Average(at => at.Y));

        // A bus with no place of its own starts from that of a bus behind it, and failing that from its parent's.
        var behind = given.ToArray();
        foreach (var bus in Enumerable.Reverse(tree.Order).Where(bus => tree.Parents[bus] >= 0))
        {
            behind[tree.Parents[bus]] ??= behind[bus];
        }

        var positions = new (double X, double Y)[given.Length];
        var crowds = new Dictionary<(double, double), int>();
        foreach (var bus in tree.Order.Where(bus => given[bus] is not null).Concat(tree.Order.Where(bus => given[bus] is null)))
        {
            var parent = tree.Parents[bus];
            var wanted = given[bus] ?? (parent, behind[bus]) switch
            {
                ( < 0, var ahead) => Outward(ahead ?? corner, middle, 0.08 * size),
                (_, { } ahead) => ((positions[parent].X + ahead.X) / 2, (positions[parent].Y + ahead.Y) / 2),
                _ => positions[parent],
            };
            var crowd = crowds.GetValueOrDefault(wanted);
            var (sin, cos) = Math.SinCos((crowd * GoldenAngle) + 3);
            var reach = stride * Math.Pow(crowd, 0.25);
            positions[bus] = (wanted.X + (reach * cos), wanted.Y + (reach * sin));
            crowds[wanted] = crowd + 1;
            crowds.TryAdd(positions[bus], 1);
        }

        return [.. positions.Select(at => (1000 * (at.X - corner.X) / size, 1000 * (at.Y - corner.Y) / size))];
    }

    private static (double X, double Y) Outward((double X, double Y) from, (double X, double Y) middle, double distance)
    {
        var (sin, cos) = Math.SinCos(Math.Atan2(from.Y - middle.Y, from.X - middle.X));
        return (from.X + (distance * cos), from.Y + (distance * sin));
    }
}
