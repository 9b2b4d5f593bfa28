using Mslp.Estimation;
using Mslp.Tables;
using Mslp.Tables.TimeSeries;

namespace Mslp.Cases;

/// <summary>Makes the hourly history of each load, and of each customer that an audit needs, from the rows of loads and points.</summary>
internal sealed class HistoryAssembly(CaseSetup setup, TimeGrid hours, Findings findings)
{
    /// <summary>How far back a customer's missing hour is looked for.</summary>
    public const int DaysRecalled = 7;

    private const double UsualPowerFactor = 0.95;

    private readonly TimeGrid longer = new(hours.Start - (DaysRecalled * 86_400L), hours.Step, hours.Rows + (DaysRecalled * 24));
    private readonly HashSet<int> assumed = [];
    private readonly HashSet<string> coarse = [];
    private readonly List<string> implausible = [];
    private readonly List<Customer> customers = [];

    public History Assemble(SeriesSet rows)
    {
        var (loads, connections) = (setup.Feeder.Loads, setup.Connections);
        var (kw, kvar) = (hours.Blank(loads.Length), hours.Blank(loads.Length));
        var byName = rows.Series.ToLookup(series => connections.Names.Find(series.Name) ?? -1);
        var byLoad = byName.Where(name => name.Key >= 0).GroupBy(name => connections.Targets[name.Key].Load);
        foreach (var load in byLoad.Where(one => one.Key != Connection.Elsewhere).OrderBy(one => one.Key))
        {
            var parts = load.OrderBy(name => name.Key).Select(name => Hourly(connections.Targets[name.Key], [.. name])).ToList();
            var own = parts.Find(part => !part.IsPoint);
            parts.RemoveAll(part => !part.IsPoint);
            for (var row = 0; row < hours.Rows; row++)
            {
                var hour = row + longer.Rows - hours.Rows;
                (kw[(row * loads.Length) + load.Key], kvar[(row * loads.Length) + load.Key]) =
                    own is not null && !double.IsNaN(own.Kw[hour]) ? (own.Kw[hour], own.Kvar[hour]) : Sum(parts, hour);
            }
        }

        // Only homes' volts can place a customer whom the network lacks.
        var unlisted = rows.Series.Any(series => series.Measure.Kind == MeasureKind.Volts) ? byName[-1] : [];
        foreach (var name in unlisted.GroupBy(series => Spelling.Fold(series.Name)).OrderBy(name => name.Key, StringComparer.Ordinal))
        {
            Hourly(null, [.. name]);
        }

        Warn();
        return new History(hours.Table(loads.Length, kw), hours.Table(loads.Length, kvar)) { Customers = [.. customers] };
    }

    /// <summary>
    /// The sum over a load's customers. Leaving out one who misses the hour would understate the load, so the same hour of the latest
    /// day stands in; when most of them miss it, the hour is unknown. One who has been silent for a week no longer counts.
    /// </summary>
    private static (double Kw, double Kvar) Sum(List<HourlyPower> customers, int hour)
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

    /// <summary>The power of one name. One who logs volts, or whom the network lacks, is also listed as a customer.</summary>
    private HourlyPower Hourly(Connection? connection, List<Series> kept)
    {
        var (kw, kvar, name) = (longer.Blank(1), longer.Blank(1), kept[0].Name);
        var (from, to) = (longer.Start - TimeGrid.LookBackSeconds, longer.Start + ((longer.Rows + 1L) * longer.Step));
        var series = kept.ConvertAll(one => (one.Measure, Samples: one.Kept.Load(from, to)));
        foreach (var one in series.Where(one => one.Measure is { IsPower: true, Phase: 0 }))
        {
            // A day's mean says nothing of any one hour.
            var isCoarse = one.Samples.Exists(sample => sample.Seconds > CaseClock.Hour);
            coarse.UnionWith(isCoarse ? [name] : []);
            longer.Average(isCoarse ? one.Samples.FindAll(sample => sample.Seconds <= CaseClock.Hour) : one.Samples,
                one.Measure.Kind == MeasureKind.Kw ? kw : kvar, 1);
        }

        // Inverters and other generators run at a power factor of 1 unless the history says otherwise.
        var (load, isExport) = (connection is { } known ? setup.Feeder.Loads[known.Load] : null, connection?.IsExport ?? false);
        var consumes = load is null or { Kind: LoadKind.Load } && !isExport;
        var stated = setup.Keys.PowerFactor;
        var (ratio, sign, isAssumed) =
            (consumes ? Math.Tan(Math.Acos(stated ?? UsualPowerFactor)) : 0, isExport ? -1 : 1, false);
        for (var hour = 0; hour < kw.Length; hour++)
        {
            isAssumed |= double.IsNaN(kvar[hour]) && !double.IsNaN(kw[hour]);
            kvar[hour] = double.IsNaN(kvar[hour]) || double.IsNaN(kw[hour])
                ? ratio * (stated is null ? Math.Max(kw[hour], 0) : kw[hour]) : sign * kvar[hour];
            kw[hour] *= sign;
        }

        assumed.UnionWith(isAssumed && consumes && stated is null && connection is not null ? [connection.Value.Load] : []);
        var volts = CustomerVolts.Hourly(series, hours);
        if (volts.Columns > 0 && !CustomerVolts.ArePlausible(volts, NominalVolts(load)))
        {
            implausible.Add(name);
            volts = hours.Table(0, []);
        }

        if (volts.Columns > 0 || (connection is null && Array.Exists(kw, double.IsFinite)))
        {
            customers.Add(new(name, connection?.Load, Interleaved(kw, kvar), volts));
        }

        return new HourlyPower(connection?.IsPoint ?? false, kw, kvar);
    }

    private List<double> NominalVolts(Load? load) =>
        [.. (load is null ? setup.Feeder.Buses : [setup.Feeder.Buses[load.Bus]]).Select(bus => bus.NominalVolts).Where(volts => volts > 0)
            .Distinct()];

    private TimeTable Interleaved(double[] kw, double[] kvar)
    {
        var power = hours.Blank(2);
        for (int row = 0, hour = longer.Rows - hours.Rows; row < hours.Rows; row++, hour++)
        {
            (power[2 * row], power[(2 * row) + 1]) = (kw[hour], kvar[hour]);
        }

        return hours.Table(2, power);
    }

    private void Warn()
    {
        if (assumed.Count > 0)
        {
            findings.Warn(setup.Document.PlaceOf("history").Fault(
                $"hours of {Wording.Count(assumed.Count, "load")} have no reactive power, so a power factor of 0.95 is assumed. "
                    + "Set \"power-factor\" to choose."));
        }

        if (implausible.Count > 0)
        {
            findings.Warn(setup.Document.PlaceOf("history").Fault($"the volts of {Wording.List(implausible)} are far from the network's, "
                + "and are not used. They must be volts to neutral: set the table's \"units\" if they are in kV."));
        }

        if (coarse.Count > 0)
        {
            findings.Warn(
                setup.Document.PlaceOf("history").Fault($"rows longer than an hour are not used: {Wording.List(coarse)} have such rows."));
        }
    }

    private sealed record HourlyPower(bool IsPoint, double[] Kw, double[] Kvar);
}
