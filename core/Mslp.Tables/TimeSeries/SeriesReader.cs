using System.Runtime.InteropServices;
using Mslp.Tables.Cells;
using Mslp.Tables.Sources;
using NodaTime;

namespace Mslp.Tables.TimeSeries;

/// <summary>Reads the files of one table into series in UTC and the project's units.</summary>
/// <param name="window">The stamps to keep; null for all. Numbers outside it are not read.</param>
internal sealed class SeriesReader(SeriesSchema schema, Interval? window, Findings findings)
{
    private readonly SeriesMerge merge = new(schema.Names, findings);
    private int values;

    /// <summary>What is wrong with a table's settings, whatever its files hold.</summary>
    public static IEnumerable<string> FaultsOf(TableFormat settings)
    {
        if (settings.TimeZone is { } zone && TimeSettings.Zone(zone) is null)
        {
            yield return TimeSettings.UnknownZone(zone);
        }

        if (settings.Interval is { } interval && TimeSettings.Seconds(interval) is null)
        {
            yield return $"the interval {Quoted.Text(interval)} is not a length of up to a day, such as 15min or 1h.";
        }

        if (settings.Quantity is { } quantity && MeasureHeader.Parse(quantity, []) is null)
        {
            yield return $"the quantity {Quoted.Text(quantity)} is not a column such as v1, p_kw, p_kwh or q_kvar.";
        }

        foreach (var unit in settings.Units.Where(unit => MeasureUnit.Find(unit) is null))
        {
            yield return $"the unit {Quoted.Text(unit)} is not one of {string.Join(", ", MeasureUnit.All.Select(known => known.Name))}.";
        }
    }

    /// <param name="settings">Settings in which <see cref="FaultsOf"/> finds nothing.</param>
    public void Add(TableSource source, TableFormat settings) =>
        Table.Read(source, settings, findings, header => LayoutFinder.Find(header, UnitRow.None, schema, settings).IsUsable, table =>
        {
            var layout = LayoutFinder.Find(table.Header, new UnitRow(table.TakeSubheader(UnitRow.Fits)), schema, settings);
            if (!layout.Header.Accept(table))
            {
                return;
            }

            foreach (var doubt in layout.Doubts)
            {
                findings.Warn(table.At(table.HeaderLine, doubt));
            }

            var (scan, origin) = (new SeriesScan(table, layout, schema, settings), merge.NextOrigin);

            // A row that is stamped at its end, by a clock that may be a little late, starts before its stamp.
            var end = window?.End.ToUnixTimeSeconds() + (scan.StampsEnds ? TimeGrid.MostSecondsOff + 1 : 0);
            scan.Run(window?.Start.ToUnixTimeSeconds() ?? 0, end ?? long.MaxValue, origin, TableLimits.Values - values);
            merge.AddFile(table.Name, table.Line);
            PlaceRepeatedHours(scan);
            var lengths = scan.Series.Where(series => series.Samples.Count > 0).Select(series => Convert(series, scan, settings))
                .ToHashSet();
            var intervals = lengths.Where(length => length > 0).Order().Take(4).Select(length => Wording.Length(length)).ToList();
            string[] parts =
                [table.Description, .. scan.Description, intervals.Count == 0 ? "" : $"intervals of {string.Join(", ", intervals)}"];
            findings.Notes.Add(table.At(null, string.Join("; ", parts.Where(part => part != ""))));
        });

    public SeriesSet Finish() => merge.Finish();

    private void PlaceRepeatedHours(SeriesScan scan)
    {
        var guesses = scan.Series.Select(series => series.Repeated.Count == 0 ? null : series.PlaceRepeated(scan.Direction)).ToList();
        if (guesses.Find(guess => guess is not null) is { } first)
        {
            findings.Warn(merge.At(first, "this local time occurred twice as the clocks went back, and the order of the rows does not tell "
                + "which is meant. The first row is taken as summer time; times with an offset would settle it."));
        }
    }

    /// <summary>
    /// Turns a series into mean powers, stamped at their starts, and returns the length of its intervals if that is known.
    /// </summary>
    private int Convert(WrittenSeries series, SeriesScan scan, TableFormat settings)
    {
        Sample.Sort(series.Samples);
        var written = series.Measure;
        var length = series.Samples.TrueForAll(sample => sample.Seconds > 0) ? series.Samples[0].Seconds
            : settings.Interval is { } interval ? TimeSettings.Seconds(interval)!.Value
            : written.IsEnergy || scan.StampsEnds ? LengthOf(series, scan)
            : 0;
        if (length < 0 || (written.IsEnergy && IsCounter(series)))
        {
            return 0;
        }

        var isFlipped = written.Measure.IsPower && written.Register == "" && settings.Positive == PositivePower.Generation;
        var scale = isFlipped ? -written.Scale : written.Scale;
        if (length > 0 || scale != 1)
        {
            foreach (ref var sample in CollectionsMarshal.AsSpan(series.Samples))
            {
                var seconds = sample.Seconds > 0 ? sample.Seconds : length;
                var time = scan.StampsEnds ? sample.Time - (uint)seconds : sample.Time;
                sample = new(time, seconds, sample.Value * scale * (written.IsEnergy ? 3600.0 / seconds : 1), sample.Origin);
            }
        }

        values += series.Samples.Count;
        merge.Add(series);
        return length;
    }

    /// <summary>The length that the stamps show, or -1 with a fault.</summary>
    private int LengthOf(WrittenSeries series, SeriesScan scan)
    {
        // A few rows may have gaps between them all, so they go by the rest of the file.
        var (seconds, change) = Spacing.Of(series.Samples);
        seconds = series.Samples.Count < 8 && scan.LeastGap > 0
            ? Math.Min(seconds == 0 ? int.MaxValue : seconds, Spacing.Nominal(scan.LeastGap)) : seconds;
        var name = $"{schema.Names.Noun} {Quoted.Text(schema.Names.Names[series.Name])}";
        if (change is var (at, other))
        {
            merge.FaultOnce(at,
                $"rows of {name} are {Wording.Length(other)} apart here and {Wording.Length(seconds)} elsewhere, so the length of "
                + "their intervals is in doubt. Add a column \"end\", split the file, or set the table's \"interval\".");
        }
        else if (seconds is 0 or > 86_400)
        {
            merge.FaultOnce(series.Samples[0],
                $"the rows of {name} do not show how long their intervals are. Add a column \"end\", or set the table's \"interval\".");
        }

        return change is null && seconds is > 0 and <= 86_400 ? seconds : -1;
    }

    /// <summary>Whether an energy keeps rising for days, as a meter's dial does and no consumption does.</summary>
    private bool IsCounter(WrittenSeries series)
    {
        var (samples, rises) = (series.Samples, 0);
        for (var i = 1; i < samples.Count; i++)
        {
            if (samples[i].Value < samples[i - 1].Value)
            {
                return false;
            }

            rises += samples[i].Value > samples[i - 1].Value ? 1 : 0;
        }

        var isCounter = rises >= 48 && samples[^1].Time - samples[0].Time > 86_400;
        if (isCounter)
        {
            merge.FaultOnce(samples[0],
                $"the energy of {Quoted.Text(schema.Names.Names[series.Name])} only ever rises, like a meter's running total. "
                + "Give the energy of each interval: the difference between one row and the next.");
        }

        return isCounter;
    }
}
