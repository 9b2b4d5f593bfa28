using System.Runtime.InteropServices;
using Mslp.Tables.Cells;
using Mslp.Tables.Sources;
using NodaTime;

namespace Mslp.Tables.TimeSeries;

/// <summary>Reads the files of one table into series in UTC and the project's units.</summary>
internal sealed class SeriesReader
{
    private readonly SeriesSchema schema;
    private readonly Interval? window;
    private readonly Findings findings;
    private readonly SampleFile? file;
    private readonly UnlistedNames? unlisted;
    private readonly SeriesMerge merge;
    private long values;

    /// <param name="window">The stamps to keep; null for all. Numbers outside it are not read.</param>
    /// <param name="file">Where the samples of a large table go; null to keep all in memory.</param>
    public SeriesReader(SeriesSchema schema, Interval? window, Findings findings, SampleFile? file = null)
    {
        this.schema = schema.KeepsUnlisted ? schema with { Names = schema.Names.Copy() } : schema;
        (this.window, this.findings, this.file) = (window, findings, file);
        (unlisted, merge) = (schema.KeepsUnlisted ? new(schema.Names, this.schema.Names) : null, new(this.schema.Names, file, findings));
    }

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
            AddUnlistedOfHeader(table, settings);
            var layout = LayoutFinder.Find(table.Header, new UnitRow(table.TakeSubheader(UnitRow.Fits)), schema, settings);
            if (!layout.Header.Accept(table))
            {
                return;
            }

            foreach (var doubt in layout.Doubts)
            {
                findings.Warn(table.At(table.HeaderLine, doubt));
            }

            var (scan, origin) = (new SeriesScan(table, layout, schema, settings, unlisted, file), merge.NextOrigin);

            // A row that is stamped at its end, by a clock that may be a little late, starts before its stamp.
            var end = window?.End.ToUnixTimeSeconds() + (scan.StampsEnds ? TimeGrid.MostSecondsOff + 1 : 0);
            var room = (file is null ? TableLimits.Values : TableLimits.ValuesOnDisk) - values;
            scan.Run(window?.Start.ToUnixTimeSeconds() ?? 0, end ?? long.MaxValue, origin, room);
            unlisted?.HasVolts |= scan.Measures.Any(written => written.Measure.Kind == MeasureKind.Volts);
            merge.AddFile(table.Name, table.Line);
            PlaceRepeatedHours(scan);
            var lengths = scan.Series.Where(series => series.Samples.Count > 0).Select(series => Convert(series, scan, settings))
                .ToHashSet();
            var intervals = lengths.Where(length => length > 0).Order().Take(4).Select(length => Wording.Length(length)).ToList();
            string[] parts =
                [table.Description, .. scan.Description, intervals.Count == 0 ? "" : $"intervals of {string.Join(", ", intervals)}"];
            findings.Notes.Add(table.At(null, string.Join("; ", parts.Where(part => part != ""))));
        });

    public SeriesSet Finish()
    {
        var refused = unlisted?.Report(findings) ?? [];
        return new([.. merge.Finish().Series.Where(series => !refused.Contains(series.Name))]);
    }

    /// <summary>Where names head the columns, a customer whom the network lacks is known by a column of volts.</summary>
    private void AddUnlistedOfHeader(Table table, TableFormat settings)
    {
        var layout = unlisted is null || settings.SkipUnknown ? null : LayoutFinder.Find(table.Header, UnitRow.None, schema, settings);
        foreach (var column in layout is { Name: < 0, IsUsable: true } ? layout.Header.Rest : [])
        {
            if (LayoutFinder.NameBesideVolts(table.Header[column]) is { } name && schema.Names.Find(name) is null
                && !schema.Names.IsAmbiguous(name))
            {
                unlisted!.HasVolts = true;
                unlisted.Add(name, table.At(table.HeaderLine, ""));
            }
        }
    }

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
        var written = series.Measure;
        var isFlipped = written.Measure.IsPower && written.Register == "" && settings.Positive == PositivePower.Generation;
        var scale = isFlipped ? -written.Scale : written.Scale;
        values += series.Samples.Count;
        if (scale == 1 && !(written.IsEnergy || scan.StampsEnds || scan.HasEnds) && settings.Interval is null)
        {
            merge.Add(series);
            return 0;
        }

        var samples = series.Samples.Load();
        Sample.Sort(samples);
        var length = samples.TrueForAll(sample => sample.Seconds > 0) ? samples[0].Seconds
            : settings.Interval is { } interval ? TimeSettings.Seconds(interval)!.Value
            : written.IsEnergy || scan.StampsEnds ? LengthOf(series.Name, samples, scan)
            : 0;
        if (length < 0 || (written.IsEnergy && IsCounter(series.Name, samples)))
        {
            return 0;
        }

        foreach (ref var sample in CollectionsMarshal.AsSpan(samples))
        {
            var seconds = sample.Seconds > 0 ? sample.Seconds : length;
            var time = scan.StampsEnds ? sample.Time - (uint)seconds : sample.Time;
            sample = new(time, seconds, sample.Value * scale * (written.IsEnergy ? 3600.0 / seconds : 1), sample.Origin);
        }

        series.Samples.Replace(samples);
        merge.Add(series);
        return length;
    }

    /// <summary>The length that the stamps show, or -1 with a fault.</summary>
    private int LengthOf(int index, List<Sample> samples, SeriesScan scan)
    {
        // A few rows may have gaps between them all, so they go by the rest of the file.
        var (seconds, change) = Spacing.Of(samples);
        seconds = samples.Count < 8 && scan.LeastGap > 0
            ? Math.Min(seconds == 0 ? int.MaxValue : seconds, Spacing.Nominal(scan.LeastGap)) : seconds;
        var name = $"{schema.Names.Noun} {Quoted.Text(schema.Names.Names[index])}";
        if (change is var (at, other))
        {
            merge.FaultOnce(at,
                $"rows of {name} are {Wording.Length(other)} apart here and {Wording.Length(seconds)} elsewhere, so the length of "
                + "their intervals is in doubt. Add a column \"end\", split the file, or set the table's \"interval\".");
        }
        else if (seconds is 0 or > 86_400)
        {
            merge.FaultOnce(samples[0],
                $"the rows of {name} do not show how long their intervals are. Add a column \"end\", or set the table's \"interval\".");
        }

        return change is null && seconds is > 0 and <= 86_400 ? seconds : -1;
    }

    /// <summary>Whether an energy keeps rising for days, as a meter's dial does and no consumption does.</summary>
    private bool IsCounter(int index, List<Sample> samples)
    {
        var rises = 0;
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
                $"the energy of {Quoted.Text(schema.Names.Names[index])} only ever rises, like a meter's running total. "
                + "Give the energy of each interval: the difference between one row and the next.");
        }

        return isCounter;
    }
}
