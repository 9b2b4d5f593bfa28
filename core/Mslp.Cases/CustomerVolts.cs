using Mslp.Tables.TimeSeries;

namespace Mslp.Cases;

/// <summary>Makes the hourly volts of one smart meter.</summary>
internal static class CustomerVolts
{
    /// <summary>No supply stays further than this share from its nominal voltage, so volts beyond it are in another unit.</summary>
    private const double MostOff = 0.25;

    /// <summary>A column for a meter with one series, three for one with more, and none without any.</summary>
    /// <param name="series">All that it logs, with the samples that bear on the hours.</param>
    public static TimeTable Hourly(IEnumerable<(Measure Measure, List<Sample> Samples)> series, TimeGrid hours)
    {
        // A meter logs 0 for a phase that it lacks, and while it has no supply.
        var end = hours.Start + ((long)hours.Rows * hours.Step);
        var logged = series.Where(one => one.Measure.Kind == MeasureKind.Volts)
            .Select(one => (one.Measure.Phase, Samples: one.Samples.FindAll(row => row is { Value: > 0, Seconds: <= CaseClock.Hour })))
            .Where(one => one.Samples.Exists(sample => sample.Time >= hours.Start && sample.Time < end)).ToList();
        logged = logged.Count > 1 ? logged.FindAll(one => one.Phase > 0) : logged;
        var columns = logged.Count > 1 ? 3 : logged.Count;
        var volts = hours.Blank(columns);
        foreach (var (phase, samples) in logged)
        {
            hours.Average(samples, volts.AsSpan(columns == 1 ? 0 : phase - 1), columns);
        }

        return hours.Table(columns, volts);
    }

    /// <summary>Whether most of its values are near one of the voltages that it may have.</summary>
    public static bool ArePlausible(TimeTable volts, IReadOnlyList<double> nominals)
    {
        var balance = 0;
        for (var row = 0; row < volts.Rows && nominals.Count > 0; row++)
        {
            foreach (var value in volts.Row(row))
            {
                balance += double.IsNaN(value) ? 0 : IsNear(value, nominals) ? 1 : -1;
            }
        }

        return balance >= 0;
    }

    private static bool IsNear(double volts, IReadOnlyList<double> nominals)
    {
        for (var i = 0; i < nominals.Count; i++)
        {
            if (Math.Abs(volts - nominals[i]) <= MostOff * nominals[i])
            {
                return true;
            }
        }

        return false;
    }
}
