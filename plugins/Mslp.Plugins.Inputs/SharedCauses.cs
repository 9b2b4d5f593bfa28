using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Inputs;

/// <summary>
/// Finds what moves loads together: the leading principal components of their standardised deviations, each cut down by what
/// chance alone would give with so many loads and so few days. No matrix of loads by loads is formed.
/// </summary>
internal static class SharedCauses
{
    private const int Iterations = 12;
    private const double FewestDays = 4;

    /// <summary>Each cause's change of every load in kW, for one standard deviation.</summary>
    public static ImmutableArray<ImmutableArray<double>> Find((PastHours Hours, double Weight)[] parts, int most)
    {
        var loads = parts[0].Hours.Loads.Length;
        var (deviations, weights) = Deviations(parts, loads);
        var days = Math.Pow(weights.Sum(), 2) / weights.Sum(weight => weight * weight);
        if (!(days >= FewestDays * parts.Length / 2))
        {
            return [];
        }

        var spreads = Standardise(deviations, loads);

        // The upper edge of the Marchenko-Pastur law: the largest eigenvalue that uncorrelated loads would show.
        var byChance = Math.Pow(1 + Math.Sqrt(loads / days), 2);
        var causes = ImmutableArray.CreateBuilder<ImmutableArray<double>>();
        while (causes.Count < most && TakeLeading(deviations, loads) is var (direction, variance) && variance > byChance)
        {
            var size = Math.Sqrt(variance - byChance);
            causes.Add([.. direction.Select((part, load) => part * size * spreads[load])]);
        }

        return causes.ToImmutable();
    }

    private static (double[][] Rows, double[] Weights) Deviations((PastHours Hours, double Weight)[] parts, int loads)
    {
        var (rows, weights) = (new List<double[]>(), new List<double>());
        foreach (var (hours, share) in parts)
        {
            var total = hours.Rows.Sum(row => row.Weight);
            foreach (var (row, weight) in hours.Rows)
            {
                var kw = hours.History.Kw.Row(row);
                var scale = Math.Sqrt(share * weight / total);
                var deviation = new double[loads];
                for (var load = 0; load < loads; load++)
                {
                    deviation[load] = double.IsNaN(kw[load]) ? 0 : scale * (kw[load] - hours.Loads[load].Kw);
                }

                rows.Add(deviation);
                weights.Add(scale * scale);
            }
        }

        return ([.. rows], [.. weights]);
    }

    private static double[] Standardise(double[][] rows, int loads)
    {
        var spreads = new double[loads];
        foreach (var row in rows)
        {
            for (var load = 0; load < loads; load++)
            {
                spreads[load] += row[load] * row[load];
            }
        }

        spreads = [.. spreads.Select(variance => Math.Sqrt(variance + 1e-4))];
        foreach (var row in rows)
        {
            for (var load = 0; load < loads; load++)
            {
                row[load] /= spreads[load];
            }
        }

        return spreads;
    }

    /// <summary>Finds the leading component by power iteration, and takes it out of the rows.</summary>
    private static (double[] Direction, double Variance) TakeLeading(double[][] rows, int loads)
    {
        double[] direction = [.. Enumerable.Repeat(1 / Math.Sqrt(loads), loads)];
        var variance = 0.0;
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            var next = new double[loads];
            foreach (var row in rows)
            {
                Kernels.AddScaled(Kernels.Dot(row, direction), row, next);
            }

            variance = Math.Sqrt(Kernels.Dot(next, next));
            Array.Clear(direction);
            Kernels.AddScaled(1 / Math.Max(variance, 1e-300), next, direction);
        }

        foreach (var row in rows)
        {
            Kernels.AddScaled(-Kernels.Dot(row, direction), direction, row);
        }

        return (direction, variance);
    }
}
