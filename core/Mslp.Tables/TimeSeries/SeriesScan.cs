using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Mslp.Tables.Cells;

namespace Mslp.Tables.TimeSeries;

/// <summary>One pass over the rows of a file, which keeps the values that fall within a window of time.</summary>
internal sealed class SeriesScan
{
    private readonly Table table;
    private readonly SeriesLayout layout;
    private readonly WallClock clock;
    private readonly TableTimes times;
    private readonly TableTimes? ends;
    private readonly TableNumbers numbers;
    private readonly RowNames names;
    private readonly bool hasOwnZone;
    private readonly SampleFile? file;
    private readonly SampleBatches batches;
    private readonly List<WrittenSeries> series = [];
    private readonly Dictionary<(int Name, WrittenMeasure Measure), int> indices = [];

    // For each name and column of values, the index of its series; -1 until it has a value.
    private readonly List<int> indicesByCell = [];
    private readonly List<long> lastTimes = [];
    private readonly Dictionary<string, WrittenMeasure?> labels = new(StringComparer.Ordinal);
    private readonly char[] label = new char[256];
    private (long Forwards, long Backwards) moves;
    private (long First, long Last) span = (long.MaxValue, long.MinValue);
    private long room;

    public SeriesScan(
        Table table, SeriesLayout layout, SeriesSchema schema, TableFormat settings, UnlistedNames? unlisted, SampleFile? file)
    {
        (this.table, this.layout, this.file, hasOwnZone) = (table, layout, file, settings.TimeZone is not null);
        var dates = settings.Dates == DateOrder.Auto ? layout.Dates : settings.Dates;
        clock = new WallClock((settings.TimeZone ?? layout.Zone) is { } zone ? TimeSettings.Zone(zone)! : schema.Zone);
        times = new TableTimes(table, layout.Start.Exists ? layout.Start : layout.End, dates, clock);
        ends = layout.Start.Exists && layout.End.Exists ? new TableTimes(table, layout.End, dates, clock) : null;
        StampsEnds = ends is null && (layout.End.Exists || settings.Stamps == StampPlace.End);
        numbers = new TableNumbers(
            table, settings, layout.Labelled is { } labelled ? [labelled.Column] : [.. layout.Values.Select(value => value.Column)],
            layout.Decimal);
        names = new RowNames(table, schema, settings, unlisted);
        batches = new SampleBatches(file);
    }

    public IReadOnlyCollection<WrittenSeries> Series => series;

    public bool StampsEnds { get; }

    /// <summary>Whether rows give their ends beside their starts.</summary>
    public bool HasEnds => ends is not null;

    /// <summary>1 when each name's rows run forwards in time, -1 when backwards, and 0 when they are unsorted.</summary>
    public int Direction => moves.Forwards >= 3 * moves.Backwards ? 1 : moves.Backwards >= 3 * moves.Forwards ? -1 : 0;

    /// <summary>The least gap between two neighbouring rows of one name, in or out of the window; 0 without any.</summary>
    public long LeastGap { get; private set; }

    /// <summary>What the file holds, in or out of the window.</summary>
    public IEnumerable<WrittenMeasure> Measures =>
        layout.Values.Select(value => value.Measure).Concat(labels.Values).OfType<WrittenMeasure>().Distinct();

    public IEnumerable<string> Description =>
    [
        layout.Description,
        Wording.Count(table.RowCount, "row")
            + (span.First > span.Last ? "" : $" from {Wording.Time(span.First)} to {Wording.Time(span.Last)}"),
        times.Description,
        StampsEnds ? "stamped at the end of the interval" : "",
        numbers.Description,
        string.Join(", ", Measures),
        names.Description,
        layout.Header.Rest.Any() ? $"not used: {Wording.List([.. layout.Header.Rest.Select(column => table.Header[column])])}" : "",
    ];

    /// <param name="firstOrigin">The <see cref="Sample.Origin"/> of line 0.</param>
    /// <param name="mostValues">How many more values may be kept.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(long from, long to, int firstOrigin, long mostValues)
    {
        room = mostValues;
        while (table.Next())
        {
            if (!times.TryRead(out var stamp))
            {
                RefuseTime();
                continue;
            }

            var name = layout.Name < 0 ? 0 : names.Find(table[layout.Name]);
            var measure = layout.Labelled is null || name == RowNames.Unknown ? null : Label(layout.Labelled);
            if (name == RowNames.Unknown || (layout.Labelled is not null && measure is null))
            {
                continue;
            }

            Follow(name, stamp.Earlier);
            if (stamp.Later >= from && stamp.Earlier < to && Length(stamp) is var (seconds, side))
            {
                var row = new RepeatedSample(new((uint)stamp.Earlier, seconds, 0, firstOrigin + table.Line), (uint)stamp.Later, side);
                if ((measure is null ? KeepColumns(name, row) : KeepLabelled(name, measure, row)) && stamp.IsSkipped)
                {
                    RefuseSkipped(stamp);
                }
            }
        }

        batches.Flush();
        numbers.WarnOfErrors();
        WarnOfZone();
    }

    private void WarnOfZone()
    {
        var isUtc = clock.Zone.MinOffset == NodaTime.Offset.Zero && clock.Zone.MaxOffset == NodaTime.Offset.Zero;
        if (!isUtc && times.IsUtcAssumed)
        {
            table.Findings.Warn(table.At(null, "the times are of an old Parquet type that has no zone, and are taken as UTC. "
                + $"Set the table's \"time-zone\" to UTC or {clock.Zone.Id} to say which they are."));
        }
        else if (!isUtc && hasOwnZone && !times.HasLocal && span.First <= span.Last)
        {
            table.Findings.Warn(table.At(null, "the table's \"time-zone\" is not used, since the file gives every time as UTC or with "
                + "an offset. If those are wrong, save the times without one."));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool KeepColumns(int name, in RepeatedSample row)
    {
        var own = CollectionsMarshal.AsSpan(indicesByCell).Slice(name * layout.Values.Length, layout.Values.Length);
        var hasValue = false;
        for (var i = 0; i < own.Length; i++)
        {
            var column = layout.Values[i];
            var value = numbers.Read(column.Column);
            if (!double.IsNaN(value) || row.Later != row.Sample.Time)
            {
                own[i] = own[i] >= 0 ? own[i] : SeriesOf(column.Name < 0 ? name : column.Name, column.Measure);
                hasValue |= Keep(own[i], row, value);
            }
        }

        return hasValue;
    }

    private bool KeepLabelled(int name, WrittenMeasure measure, in RepeatedSample row)
    {
        var value = numbers.Read(layout.Labelled!.Column);
        var isZero = double.IsNaN(value) && layout.Labelled.ZeroWhen is var (column, text)
            && table[column].Equals(text, StringComparison.OrdinalIgnoreCase);
        return Keep(SeriesOf(name, measure), row, isZero ? 0 : value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Keep(int index, in RepeatedSample row, double value)
    {
        if (--room < 0)
        {
            throw TooMany();
        }

        if (row.Later != row.Sample.Time)
        {
            series[index].Repeated.Add(row with { Sample = row.Sample with { Value = value } });
        }
        else if (!double.IsNaN(value))
        {
            batches.Add(index, row.Sample with { Value = value });
        }

        return !double.IsNaN(value);
    }

    private InvalidDataException TooMany() => new(
        $"the table has more than {(file is null ? "200 million" : "a billion")} values in the time that the case needs, "
        + "which is the limit.");

    private int SeriesOf(int name, WrittenMeasure measure)
    {
        if (!indices.TryGetValue((name, measure), out var index))
        {
            series.Add(new(name, measure, new(file)));
            indices[(name, measure)] = index = batches.Include(series[^1].Samples);
        }

        return index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Follow(int name, long time)
    {
        while (lastTimes.Count <= name)
        {
            lastTimes.Add(0);
            indicesByCell.AddRange(Enumerable.Repeat(-1, layout.Values.Length));
        }

        span = (Math.Min(span.First, time), Math.Max(span.Last, time));
        if (lastTimes[name] != 0 && time - lastTimes[name] is not 0 and var gap)
        {
            moves = gap > 0 ? (moves.Forwards + 1, moves.Backwards) : (moves.Forwards, moves.Backwards + 1);
            LeastGap = LeastGap == 0 ? Math.Abs(gap) : Math.Min(LeastGap, Math.Abs(gap));
        }

        lastTimes[name] = time;
    }

    /// <summary>The row's length by its end, and which of two repeated hours that end speaks for; null for a faulty end.</summary>
    private (int Seconds, int Side)? Length(Stamp start)
    {
        if (ends is null || ends.Text.IsEmpty)
        {
            return (0, 0);
        }

        if (!ends.TryRead(out var end))
        {
            ends.Refuse();
            return null;
        }

        var seconds = end.Earlier > start.Later ? end.Earlier - start.Later
            : end.Earlier > start.Earlier ? end.Earlier - start.Earlier
            : end.Later - start.Earlier;
        if (seconds <= 0 && !start.IsSkipped)
        {
            table.Fault($"the row ends at {Quoted.Text(ends.Text)}, which is not after its start.");
            return null;
        }

        // Some systems end an interval on its last second.
        seconds += seconds % 60 == 59 ? 1 : 0;
        return ((int)Math.Clamp(seconds, 1, int.MaxValue), end.Earlier <= start.Earlier ? -1 : end.IsRepeated ? 0 : 1);
    }

    private WrittenMeasure? Label(LabelledColumn labelled)
    {
        var length = 0;
        foreach (var column in labelled.Labels)
        {
            var text = table[column];
            text[..Math.Min(text.Length, 60)].CopyTo(label.AsSpan(length));
            length += Math.Min(text.Length, 60);
            label[length++] = '\n';
        }

        var known = labels.GetAlternateLookup<ReadOnlySpan<char>>();
        if (!known.TryGetValue(label.AsSpan(0, length), out var measure))
        {
            try
            {
                measure = labelled.Measure([.. labelled.Labels.Select(column => table[column].ToString())]);
            }
            catch (FormatException unknown)
            {
                table.Fault(unknown.Message);
            }

            known[label.AsSpan(0, length)] = measure;
        }

        return measure;
    }

    private void RefuseTime()
    {
        if (Spelling.Words(table[0].ToString()) is ["total" or "totals" or "sum", ..] or ["grand", "total"])
        {
            table.Findings.Warn(table.At(table.Line, "the row of totals is not used."));
        }
        else
        {
            times.Refuse();
        }
    }

    private void RefuseSkipped(Stamp stamp)
    {
        // The interval before the jump may be said to end at the time that the clocks left.
        var instant = NodaTime.Instant.FromUnixTimeSeconds(stamp.Earlier);
        if (!StampsEnds || clock.Zone.GetZoneInterval(instant).Start != instant)
        {
            table.Fault($"the time {Quoted.Text(times.Text)} does not exist in {clock.Zone.Id}, where the clocks went forward over it. "
                + "If the file keeps UTC or winter time all year, set the table's \"time-zone\", as in UTC or UTC+01.");
        }
    }
}
