using Mslp.Estimation;
using Mslp.Tables;
using NodaTime;

namespace Mslp.Cases;

/// <summary>Says how much of what a case could know it does know.</summary>
internal static class Completeness
{
    public static IEnumerable<string> Describe(Case read)
    {
        yield return "Steps";
        yield return $"  {read.StepCount} of {Wording.Length((long)read.Step.TotalSeconds)} from {Wording.Time(read.From)} to "
            + $"{Wording.Time(read.To)}; "
            + $"days are those of {read.Zone.Id}";
        yield return "History";
        yield return "  " + History(read) + (read.Later is null ? "" : "; the later hours were checked, and are not counted here");
        if (read.History.Customers is [_, ..] customers)
        {
            yield return $"  volts of {Wording.Count(customers.Count(customer => customer.Volts.Columns > 0), "customer")}; "
                + $"{customers.Count(customer => customer.Load is null)} not in the network";
        }

        yield return "Readings";
        var width = read.Estimation.Metering.Meters.Concat(read.Evaluation.Metering.Meters).Select(meter => meter.Name.Length)
            .DefaultIfEmpty().Max();
        foreach (var (role, readings) in new[] { ("estimation", read.Estimation), ("evaluation", read.Evaluation) })
        {
            foreach (var (meter, line) in readings.Metering.Meters.Zip(Meters(read, readings)))
            {
                yield return $"  {meter.Name.PadRight(width)}  {role}  {line}";
            }
        }
    }

    private static string History(Case read)
    {
        var kw = read.History.Kw;
        var loads = Known(kw).Select((known, load) => (read.Feeder.Loads[load].Name, Known: known))
            .Where(load => load.Known.Count > 0).ToList();
        if (loads.Count == 0)
        {
            return $"none for any of {Wording.Count(kw.Columns, "load")}";
        }

        var (first, end) = (loads.Min(load => load.Known.First), loads.Max(load => load.Known.Last) + 1);
        var least = loads.MinBy(load => load.Known.Count);
        return $"{loads.Count} of {Wording.Count(kw.Columns, "load")}, from {Wording.Time(kw.TimeOf(first))} to "
            + $"{Wording.Time(kw.TimeOf(end))}: "
            + $"{Share(loads.Sum(load => load.Known.Count), (long)loads.Count * (end - first))} of their hours"
            + (least.Known.Count < end - first ? $", the least for {least.Name} with {Share(least.Known.Count, end - first)}" : "");
    }

    /// <summary>A line for each meter.</summary>
    private static IEnumerable<string> Meters(Case read, MeterReadings readings)
    {
        var channels = readings.Metering.Channels;
        var (past, steps) = (readings.Readings.Between(readings.Readings.Start, read.From), readings.Readings.Between(read.From, read.To));
        var (inPast, inSteps) = (Known(past), Known(steps));
        for (var meter = 0; meter < readings.Metering.Meters.Length; meter++)
        {
            int[] own = [.. Enumerable.Range(0, channels.Length).Where(channel => channels[channel].Meter == meter)];
            var before = own.Select(channel => inPast[channel]).Where(known => known.Count > 0).ToList();
            var first = before.Select(known => known.First).DefaultIfEmpty().Min();
            var share = Share(before.Sum(known => known.Count), (long)own.Length * (past.Rows - first));
            var days = (read.From - past.TimeOf(first)) / Duration.FromDays(1);
            yield return own.Length == 0 ? "no channel that can be used"
                : $"{Share(own.Sum(channel => inSteps[channel].Count), (long)own.Length * steps.Rows),4} of the steps, "
                    + (before.Count == 0 ? "nothing before" : $"{share,4} of the {Wording.Count((long)Math.Ceiling(days), "day")} before")
                    + $": {string.Join(' ', own.Select(channel => channels[channel].Column))}";
        }
    }

    /// <summary>For each column, how many values it has, and the rows of its first and its last.</summary>
    private static (long Count, int First, int Last)[] Known(TimeTable table)
    {
        var known = new (long Count, int First, int Last)[table.Columns];
        for (var row = 0; row < table.Rows; row++)
        {
            var values = table.Row(row);
            for (var column = 0; column < values.Length; column++)
            {
                if (!double.IsNaN(values[column]))
                {
                    ref var one = ref known[column];
                    (one.First, one.Last) = (one.Count++ == 0 ? row : one.First, row);
                }
            }
        }

        return known;
    }

    /// <summary>Rounded down, so that 100% means that nothing is missing.</summary>
    private static string Share(long part, long whole) => $"{100 * part / Math.Max(whole, 1)}%";
}
