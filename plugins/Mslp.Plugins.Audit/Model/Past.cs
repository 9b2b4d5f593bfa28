using Mslp.Grid.Measuring;
using Mslp.Grid.Solving;
using NodaTime;

namespace Mslp.Plugins.Audit.Model;

/// <summary>The measurements that the records are held against, by the hour.</summary>
internal sealed class Past
{
    public const int FewestHours = 12;

    /// <summary>With fewer, only the means are used, and so only taps can be found.</summary>
    public const int FewestHoursToSearch = 48;

    private readonly Past? whole;
    private readonly Dictionary<(int Channel, int LateMinutes), double[]> hourly = [];
    private readonly Dictionary<int, int[]> firstRows = [];

    public Past(Day day, Hours hours, NetworkCache networks)
        : this(day, hours, networks, whole: null)
    {
    }

    private Past(Day day, Hours hours, NetworkCache networks, Past? whole)
    {
        (Day, Hours, Networks, this.whole) = (day, hours, networks, whole);
        Sites = whole?.Sites
            ?? new Sites(day.Feeder, day.Metering, isFine: day.History.Customers.Any(customer => customer.Volts.Columns > 0));
        var customers = Enumerable.Range(0, day.History.Customers.Length).ToLookup(index => day.History.Customers[index].Load);
        var rows = hours.RowsIn(day.History.Kw);
        Homes = [.. day.Feeder.Loads.Select((_, load) => HomeOf(load, customers[load], rows)), .. customers[null].Select(Unrecorded)];
        HasVolts = Homes.Any(home => home.Volts.Length > 0);
    }

    public Day Day { get; }

    public Hours Hours { get; }

    public NetworkCache Networks { get; }

    public Sites Sites { get; }

    /// <summary>One for each of the feeder's loads, and then the customers that it lacks.</summary>
    public Home[] Homes { get; }

    public bool HasVolts { get; }

    public Metering Metering => Day.Metering;

    /// <summary>The latest hours, with the same homes and the same series of their volts, so that a hypothesis fits both.</summary>
    public Past Latest(int count) => count >= Hours.Count ? this : new(Day, Hours.Latest(count), Networks, this);

    public int[] ChannelsOf(int meter) =>
        [.. Enumerable.Range(0, Metering.Channels.Length).Where(channel => Metering.Channels[channel].Meter == meter)];

    /// <summary>A live channel's hourly means, were its stamps so many minutes late.</summary>
    public double[] Readings(int channel, int lateMinutes)
    {
        if (!hourly.TryGetValue((channel, lateMinutes), out var series))
        {
            if (!firstRows.TryGetValue(lateMinutes, out var rows))
            {
                firstRows[lateMinutes] = rows = Hours.RowsIn(Day.Readings, Duration.FromMinutes(lateMinutes));
            }

            hourly[(channel, lateMinutes)] = series = HourlyMeans(channel, rows);
        }

        return series;
    }

    /// <summary>What a live channel truly read, were its meter wrong in the given way. Lost supply is a gap.</summary>
    public double[] Readings(int channel, MeterCorrection correction)
    {
        var own = Metering.Channels[channel];
        var series =
            Series.Scaled(own.IsVoltage ? correction.VoltsFactor : correction.FlowFactor, Readings(channel, correction.LateMinutes));
        return own.IsVoltage ? Plausible(series, StatedAccuracy.NominalVolts(Day.Feeder, Metering, own)) : series;
    }

    private static double[] Plausible(double[] volts, double nominal)
    {
        nominal = nominal > 0 ? nominal : Series.Median(volts);
        for (var hour = 0; hour < volts.Length; hour++)
        {
            volts[hour] = volts[hour] > 0.7 * nominal && volts[hour] < 1.3 * nominal ? volts[hour] : double.NaN;
        }

        return volts;
    }

    private double[] HourlyMeans(int channel, int[] rows)
    {
        var (table, means) = (Day.Readings, new double[rows.Length]);
        var steps = Math.Max((int)(Duration.FromHours(1) / table.Step), 1);
        for (var hour = 0; hour < rows.Length; hour++)
        {
            double sum = 0, count = 0;
            for (var row = Math.Max(rows[hour], 0); row < Math.Min(rows[hour] + steps, table.Rows); row++)
            {
                if (table[row, channel] is var value && !double.IsNaN(value))
                {
                    (sum, count) = (sum + value, count + 1);
                }
            }

            means[hour] = count >= 0.75 * steps ? sum / count : double.NaN;
        }

        return means;
    }

    private Home HomeOf(int load, IEnumerable<int> customers, int[] rows)
    {
        var (history, written) = (Day.History, Day.Feeder.Loads[load]);
        var isMetered = Metering.Meters.Any(meter => meter.Flow is { Kind: ElementKind.Load } flow && flow.Index == load);
        var place = isMetered ? null : Sites.PlaceOf(written);
        var (customer, volts) = whole is not null ? LogOf(whole.Homes[load]) : customers.Where(_ => place is not null)
            .Select(customer => ((int?)customer, Volts: VoltsOf(customer, Day.Feeder.Buses[written.Bus].NominalVolts)))
            .Where(log => log.Volts.Length > 0).OrderByDescending(log => log.Volts.Sum(series => Series.Known(series)))
            .FirstOrDefault((null, []));
        return new Home(Hours, Hours.Column(history.Kw, load, rows), Hours.Column(history.Kvar, load, rows), new(written.Kw, written.Kvar))
        {
            Load = load,
            Written = place,
            Joint = Sites.JointOf(written.Bus),
            IsThreePhase = written.Ports.Length == 3,
            Customer = customer,
            Volts = volts,
        };
    }

    private (int? Customer, double[][] Volts) LogOf(Home home) =>
        (home.Customer, Array.ConvertAll(home.Volts, series => series[^Hours.Count..]));

    private Home Unrecorded(int customer, int rank)
    {
        var (power, loads) = (Day.History.Customers[customer].Power, Day.Feeder.Loads);
        var volts = whole is null ? VoltsOf(customer, 0) : LogOf(whole.Homes[loads.Length + rank]).Volts;
        var rows = Hours.RowsIn(power);
        return new Home(Hours, Hours.Column(power, 0, rows), Hours.Column(power, 1, rows), 0)
        {
            Customer = customer,
            Written = Place.Elsewhere,

            // Without volts to tell, it is taken to be like most loads.
            IsThreePhase = volts.Length > 0 ? volts.Length == 3 : 2 * loads.Count(load => load.Ports.Length == 3) > loads.Length,
            Volts = volts,
        };
    }

    private double[][] VoltsOf(int customer, double nominal)
    {
        var table = Day.History.Customers[customer].Volts;
        var rows = Hours.RowsIn(table);
        double[][] series = [.. Enumerable.Range(0, table.Columns).Select(column => Plausible(Hours.Column(table, column, rows), nominal))
            .Where(volts => Series.Known(volts) >= 4 * FewestHours && Series.Variance(volts) > 1e-4)];
        return series.Length == table.Columns || series.Length == 1 ? series : [];
    }
}
