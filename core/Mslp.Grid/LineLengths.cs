namespace Mslp.Grid;

/// <summary>Applies a calibration's <see cref="Calibration.LengthFactors"/>.</summary>
public static class LineLengths
{
    /// <summary>The feeder with each line's length multiplied by its factor. There is one factor a branch, or none at all.</summary>
    public static Feeder WithLengthFactors(this Feeder feeder, ImmutableArray<double> factors) =>
        factors.IsDefault || factors.All(factor => factor == 1) ? feeder
            : factors.Length != feeder.Branches.Length || !factors.All(factor => factor > 0 && double.IsFinite(factor))
            ? throw new ArgumentException("Each branch needs a factor above zero.", nameof(factors))
            : new Feeder(feeder.Buses, feeder.Nodes, [.. feeder.Branches.Zip(factors, Scaled)], feeder.Sources, feeder.Loads)
            {
                Name = feeder.Name,
                Description = feeder.Description,
                Script = feeder.Description is null ? feeder.Script : default,
            };

    /// <summary>The series part, which is what joins the two ends, shrinks with length; what is left is the shunt, which grows.</summary>
    private static Branch Scaled(Branch line, double factor)
    {
        if (factor == 1 || line.Kind != BranchKind.Line)
        {
            return line;
        }

        var half = line.Terminals[0].Nodes.Length;
        var written = line.AdmittanceSiemens;
        var siemens = new Complex[written.Length];
        for (var entry = 0; entry < siemens.Length; entry++)
        {
            var (row, column) = Math.DivRem(entry, 2 * half);
            var opposite = written[(row * 2 * half) + ((column + half) % (2 * half))];
            var isOpen = written[(((row + half) % (2 * half)) * (2 * half + 1))] == Complex.Zero || opposite == Complex.Zero;
            var shunt = row / half == column / half && !isOpen ? written[entry] + opposite : Complex.Zero;
            siemens[entry] = ((written[entry] - shunt) / factor) + (shunt * factor);
        }

        return line with { AdmittanceSiemens = [.. siemens], LengthFactor = line.LengthFactor * factor };
    }
}
