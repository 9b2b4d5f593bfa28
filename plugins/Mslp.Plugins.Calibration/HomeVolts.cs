using Mslp.Grid;

namespace Mslp.Plugins.Calibration;

/// <summary>
/// Adds some homes' logged volts to the live meters' past, so that calibration also sees the ends where no live meter is.
/// </summary>
internal static class HomeVolts
{
    private const double GainErrorPercent = 0.2;
    private const double LeastCoverage = 0.97;

    /// <summary>The day with the homes' channels after its own. Only homes whose phases an audit has learned can serve.</summary>
    public static Day AddedTo(Day day, int mostChannels)
    {
        var homes = FarthestFirst(day, [.. day.History.Customers.Where(home => CanServe(day, home))], mostChannels);
        if (homes.Count == 0)
        {
            return day;
        }

        var (live, known) = (day.Readings, day.Metering);
        ImmutableArray<Channel> added =
            [.. homes.SelectMany((home, index) =>
                home.Phases.Select(phase => new Channel(known.Meters.Length + index, Quantity.Volts, phase)))];
        var columns = live.Columns + added.Length;
        var values = new double[live.Rows * columns];
        Array.Fill(values, double.NaN);
        for (var row = 0; row < live.Rows; row++)
        {
            live.Row(row).CopyTo(values.AsSpan(row * columns));
            var (time, column) = (live.TimeOf(row), (row * columns) + live.Columns);
            foreach (var volts in homes.Select(home => home.Volts))
            {
                (volts.RowOf(time) is var hour && (uint)hour < volts.Rows ? volts.Row(hour) : []).CopyTo(values.AsSpan(column));
                column += volts.Columns;
            }
        }

        var meters = homes.Select(home => new Meter(home.Name, BusOf(day, home)) { VoltageErrorPercent = GainErrorPercent });
        return day with
        {
            Metering = new([.. known.Meters, .. meters], [.. known.Channels, .. added]),
            Readings = new TimeTable(live.Start, live.Step, live.Rows, columns, values),
        };
    }

    private static int BusOf(Day day, Customer home) => day.Feeder.Loads[home.Load!.Value].Bus;

    private static bool CanServe(Day day, Customer home)
    {
        if (home.Load is not { } load || home.Phases.IsEmpty || home.Phases.Length != home.Volts.Columns
            || day.Feeder.PhasesOf(load).Count == 0 || home.Phases.Any(phase => day.Feeder.ToNeutral(BusOf(day, home), phase) is null))
        {
            return false;
        }

        var logged = Enumerable.Range(0, home.Volts.Rows).Count(row => !home.Volts.Row(row).Contains(double.NaN));
        return logged > 0 && logged >= LeastCoverage * day.History.Of(load).Count();
    }

    /// <summary>Each next home is the one whose voltage is least tied to those that are known: the farthest along the lines.</summary>
    private static List<Customer> FarthestFirst(Day day, List<Customer> homes, int mostChannels)
    {
        var chosen = new List<Customer>();
        if (homes.Count == 0 || mostChannels == 0)
        {
            return chosen;
        }

        var graph = new FeederGraph(day.Feeder);
        double[] metres = [.. day.Feeder.Buses.Select(_ => double.PositiveInfinity)];
        void Reach(int start)
        {
            for (var waiting = new Queue<(int Bus, double Metres)>([(start, 0)]); waiting.TryDequeue(out var at);)
            {
                foreach (var (bus, branch) in at.Metres < metres[at.Bus] ? graph.LinksOf(at.Bus) : [])
                {
                    waiting.Enqueue((bus, at.Metres + Math.Max(day.Feeder.Branches[branch].LengthMetres, 1)));
                }

                metres[at.Bus] = Math.Min(metres[at.Bus], at.Metres);
            }
        }

        day.Metering.Meters.ToList().ForEach(meter => Reach(meter.Bus));
        while (homes.MaxBy(home => metres[BusOf(day, home)]) is { } next && (mostChannels -= next.Phases.Length) >= 0)
        {
            chosen.Add(next);
            homes.Remove(next);
            Reach(BusOf(day, next));
        }

        return chosen;
    }
}
