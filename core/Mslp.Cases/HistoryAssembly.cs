using Mslp.Estimation;
using Mslp.Tables;
using Mslp.Tables.TimeSeries;

namespace Mslp.Cases;

/// <summary>Makes the hourly history of each load from the rows of loads and metering points.</summary>
internal sealed class HistoryAssembly(CaseSetup setup, TimeGrid hours, Findings findings)
{
    /// <summary>How far back a customer's missing hour is looked for.</summary>
    public const int DaysRecalled = 7;

    private const double UsualPowerFactor = 0.95;

    private readonly TimeGrid longer = new(hours.Start - (DaysRecalled * 86_400L), hours.Step, hours.Rows + (DaysRecalled * 24));
    private readonly HashSet<int> assumed = [];
    private readonly HashSet<string> coarse = [];

    public History Assemble(SeriesSet rows)
    {
        var (loads, connections) = (setup.Feeder.Loads, setup.Connections);
        var (kw, kvar) = (hours.Blank(loads.Length), hours.Blank(loads.Length));
        var byName = rows.Series.GroupBy(series => connections.Names.Find(series.Name) ?? -1).Where(name => name.Key >= 0);
        foreach (var load in byName.GroupBy(name => connections.Targets[name.Key].Load))
        {
            var parts = load.OrderBy(name => name.Key).Select(name => Hourly(connections.Targets[name.Key], [.. name])).ToList();
            var own = parts.Find(part => !part.Connection.IsPoint);
            parts.RemoveAll(part => !part.Connection.IsPoint);
            for (var row = 0; row < hours.Rows; row++)
            {
                var hour = row + longer.Rows - hours.Rows;
                (kw[(row * loads.Length) + load.Key], kvar[(row * loads.Length) + load.Key]) =
                    own is not null && !double.IsNaN(own.Kw[hour]) ? (own.Kw[hour], own.Kvar[hour]) : Sum(parts, hour);
            }
        }

        Warn();
        return new History(hours.Table(loads.Length, kw), hours.Table(loads.Length, kvar));
    }

    /// <summary>
    /// The sum over a load's customers. Leaving out one who misses the hour would understate the load, so the same hour of the latest
    /// day stands in; when most of them miss it, the hour is unknown. One who has been silent for a week no longer counts.
    /// </summary>
    private static (double Kw, double Kvar) Sum(List<Customer> customers, int hour)
    {
        var (kw, kvar, known, recalled) = (0.0, 0.0, 0, 0);
        foreach (var customer in customers)
        {
            for (var day = 0; day <= DaysRecalled; day++)
            {
                if (!double.IsNaN(customer.Kw[hour - (24 * day)]))
                {
                    (kw, kvar) = (kw + customer.Kw[hour - (24 * day)], kvar + customer.Kvar[hour - (24 * day)]);
                    (known, recalled) = day == 0 ? (known + 1, recalled) : (known, recalled + 1);
                    break;
                }
            }
        }

        return known > 0 && known >= recalled ? (kw, kvar) : (double.NaN, double.NaN);
    }

    private Customer Hourly(Connection connection, List<Series> series)
    {
        var (kw, kvar) = (longer.Blank(1), longer.Blank(1));
        foreach (var one in series.Where(one => one.Measure is { IsPower: true, Phase: 0 }))
        {
            // A day's mean says nothing of any one hour.
            var isCoarse = one.Samples.Exists(sample => sample.Seconds > CaseClock.Hour);
            coarse.UnionWith(isCoarse ? [one.Name] : []);
            longer.Average(isCoarse ? one.Samples.FindAll(sample => sample.Seconds <= CaseClock.Hour) : one.Samples,
                one.Measure.Kind == MeasureKind.Kw ? kw : kvar, 1);
        }

        // Inverters and other generators run at a power factor of 1 unless the history says otherwise.
        var consumes = setup.Feeder.Loads[connection.Load].Kind == LoadKind.Load && !connection.IsExport;
        var stated = setup.Keys.PowerFactor;
        var (ratio, sign, isAssumed) =
            (consumes ? Math.Tan(Math.Acos(stated ?? UsualPowerFactor)) : 0, connection.IsExport ? -1 : 1, false);
        for (var hour = 0; hour < kw.Length; hour++)
        {
            isAssumed |= double.IsNaN(kvar[hour]) && !double.IsNaN(kw[hour]);
            kvar[hour] = double.IsNaN(kvar[hour]) || double.IsNaN(kw[hour])
                ? ratio * (stated is null ? Math.Max(kw[hour], 0) : kw[hour]) : sign * kvar[hour];
            kw[hour] *= sign;
        }

        assumed.UnionWith(isAssumed && consumes && stated is null ? [connection.Load] : []);
        return new Customer(connection, kw, kvar);
    }

    private void Warn()
    {
        if (assumed.Count > 0)
        {
            findings.Warn(setup.Document.PlaceOf("history").Fault(
                $"hours of {Wording.Count(assumed.Count, "load")} have no reactive power, so a power factor of 0.95 is assumed. "
                    + "Set \"power-factor\" to choose."));
        }

        if (coarse.Count > 0)
        {
            findings.Warn(
                setup.Document.PlaceOf("history").Fault($"rows longer than an hour are not used: {Wording.List(coarse)} have such rows."));
        }
    }

    private sealed record Customer(Connection Connection, double[] Kw, double[] Kvar);
}
