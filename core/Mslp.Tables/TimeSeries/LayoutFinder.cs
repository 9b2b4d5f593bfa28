using Mslp.Tables.Cells;

namespace Mslp.Tables.TimeSeries;

/// <summary>Works out a table's layout from its header: a row for each name, a column for each name, or a row for each value.</summary>
internal sealed class LayoutFinder(HeaderColumns header, UnitRow unitRow, SeriesSchema schema, TableFormat settings)
{
    private static readonly string[] StartKeys =
    [
        "time", "timestamp", "datetime", "start", "starttime", "timestart", "intervalstart", "periodstart", "from", "ts", "localtime",
        "timelocal", "timeutc", "timestamputc", "datetimeutc", "startutc", "utctime", "utctimestamp", "utc", "unixtime", "epoch",
    ];

    private static readonly string[] EndKeys =
        ["end", "endtime", "timeend", "intervalend", "periodend", "intervalending", "periodending", "to", "endutc", "timeendutc"];

    private readonly List<MeasureUnit> units = [.. settings.Units.Select(MeasureUnit.Find).OfType<MeasureUnit>()];

    public static SeriesLayout Find(string[] cells, UnitRow unitRow, SeriesSchema schema, TableFormat settings)
    {
        var header = new HeaderColumns(cells, settings);
        return NationalExports.Find(header) ?? new LayoutFinder(header, unitRow, schema, settings).Find();
    }

    /// <summary>The name in a header such as <c>c99_v1</c> or <c>V c99</c>, whoever has that name; null in any other.</summary>
    public static string? NameBesideVolts(string header)
    {
        bool IsVolts(string text) => MeasureHeader.Parse(text, []) is { Measure.Kind: MeasureKind.Volts };
        var marks = Enumerable.Range(1, Math.Clamp(header.Length - 1, 0, 200)).Where(i => !char.IsLetterOrDigit(header[i])).ToList();
        return IsVolts(header) ? null
            : marks.Where(i => char.IsLetter(header[i + 1 < header.Length ? i + 1 : i]) && IsVolts(header[(i + 1)..]))
                .Select(i => Unquoted(header[..i]))
                .Concat(marks.Where(i => IsVolts(header[..i])).Select(i => Unquoted(header[(i + 1)..])).Reverse())
                .FirstOrDefault(name => name != "");
    }

    /// <summary>A data frame with two levels of columns writes a header as <c>('v1', 'm3')</c>.</summary>
    private static string Unquoted(string name) => name.Trim(' ', '\'', ',', '(', ')', '[', ']');

    private SeriesLayout Find()
    {
        var start = new TimeColumns(header.Take("date", "startdate"), header.Take(StartKeys));
        var end = new TimeColumns(header.Take("enddate"), header.Take(EndKeys));
        var index = start.Exists || end.Exists
            ? -1 : Array.FindIndex(header.Names, name => name is "" or "Unnamed: 0" or "__index_level_0__");
        if (index == 0 || (index > 0 && header.Names[index] != ""))
        {
            // A data frame writes its index without a name. It is the time if every other column is accounted for.
            header.Take(index);
            start = start with { Time = index };
        }

        if (!start.Exists && !end.Exists)
        {
            header.Lacks("time");
            return new(header);
        }

        // An end that is only a time of day says nothing that the next row does not.
        end = start is { Date: >= 0, Time: >= 0 } && end.Date < 0 ? new(-1, -1) : end;
        var time = start.Exists ? start.Time : end.Time;
        var layout = new SeriesLayout(header)
        {
            Start = start,
            End = end,
            Name = header.Take(schema.NameKeys),
            Zone = time >= 0 && Spelling.Key(header.Names[time]).Contains("utc", StringComparison.Ordinal)
                ? "UTC" : unitRow.ZoneOf(time),
        };
        layout = layout.Name >= 0 && ByRow(layout) is { IsUsable: true } byRow ? byRow : ByColumn(layout);
        if (index >= 0 && header.Rest.Any())
        {
            header.Faults.Clear();
            header.Lacks("time");
            return new(header);
        }

        Check(layout);
        unitRow.CheckHeaded(header);
        return layout;
    }

    private SeriesLayout ByRow(SeriesLayout layout)
    {
        var values = header.Rest.Select(column => new ValueColumn(column, -1, Parse(header.Names[column])!))
            .Where(value => value.Measure is not null).ToList();
        if (values.Count == 0 && header.Take("value", "quantity", "volume", "amount") is >= 0 and var amounts)
        {
            int[] labels = [header.Take("channel", "column", "variable", "measure", "quantity", "register"), header.Take("unit", "units")];
            units.AddRange(labels[1] < 0 && MeasureUnit.Find(unitRow[amounts]) is { } under ? [under] : []);
            return layout with { Description = "a row for each value", Labelled = new(amounts, labels, Label) };
        }

        values.ForEach(value => header.Take(value.Column));
        var slips = header.Rest.Select(column => header.Names[column]).Where(MeasureHeader.Resembles).ToList();
        return layout with
        {
            Description = $"a row for each {schema.Names.Noun} and time",
            Values = Preferred(values),
            Doubts = slips.Count == 0
                ? [] : [$"{Wording.List(slips)} is no column of this table, and is not used. Map it with \"columns\" if it is one."],
        };
    }

    private WrittenMeasure? Label(string[] labels)
    {
        var channel = labels[0] != "" ? labels[0] : settings.Quantity ?? "";
        var given = MeasureUnit.Find(labels[1]) is { } unit ? [.. units, unit] : units;
        var measure = MeasureHeader.Parse(channel != "" ? channel : labels[1] != "" ? labels[1] + " value" : "power", given);
        return measure is null || (labels[1] != "" && given == units && measure.Measure.Kind != MeasureKind.PowerFactor)
            ? throw new FormatException(
                $"{Quoted.Text($"{channel} {labels[1]}".Trim())} is not a known column and unit, such as {schema.Example}.")
            : double.IsNaN(measure.Scale)
                ? throw new FormatException($"the values have no unit. Set the table's \"quantity\", as in {schema.Example}.")
            : schema.Takes(measure.Measure) ? measure
            : null;
    }

    private SeriesLayout ByColumn(SeriesLayout layout)
    {
        var bare = (settings.Quantity ?? (schema.HasMainColumn ? schema.Example : null)) is { } quantity ? Parse(quantity) : null;
        var values = header.Rest.Select(column => Split(column, bare)).OfType<ValueColumn>().ToList();
        values.ForEach(value => header.Take(value.Column));
        var unknown = header.Rest.Select(column => header.Names[column]).ToList();
        if (values.Count > 0)
        {
            return layout with
            {
                Description = $"a column for each {schema.Names.Noun}",
                Name = -1,
                Values = Preferred(values),
                Doubts = unknown.Count == 0 || settings.SkipUnknown ? []
                    : [$"these columns name no {schema.Names.Noun}, and are not used: "
                        + $"{Wording.List(unknown)}.{NearestName.Hint(unknown[0], schema.Names.Names)}"],
            };
        }

        if (unknown.Any(name => schema.Names.Find(name) is not null))
        {
            header.Faults.Add($"the columns are named after each {schema.Names.Noun}, but not for what they hold. "
                + $"Set the table's \"quantity\", as in {schema.Example}.");
        }
        else
        {
            header.Lacks(layout.Name < 0 ? schema.NameKeys[0] : schema.Example);
        }

        return layout;
    }

    /// <summary>A bare name, or a name and a measure in either order with any mark between them.</summary>
    private ValueColumn? Split(int column, WrittenMeasure? bare)
    {
        var text = header.Names[column];
        if (schema.Names.Find(text) is { } whole)
        {
            return bare is null ? null : new(column, whole, bare);
        }

        for (var i = Math.Min(text.Length, 200) - 1; i > 0; i--)
        {
            if (!char.IsLetterOrDigit(text[i]))
            {
                var (left, right) = (text[..i], text[(i + 1)..]);
                if ((schema.Names.Find(left) ?? schema.Names.Find(Unquoted(left))) is { } first && Parse(right) is { } after)
                {
                    return new(column, first, after);
                }

                if ((schema.Names.Find(right) ?? schema.Names.Find(Unquoted(right))) is { } second && Parse(left) is { } before)
                {
                    return new(column, second, before);
                }
            }
        }

        return null;
    }

    private WrittenMeasure? Parse(string text) =>
        MeasureHeader.Parse(text, units) is { } found && schema.Takes(found.Measure) ? found : null;

    /// <summary>Of several columns for one series, a mapped one goes first, then one with a unit, then a power before an energy.</summary>
    private ImmutableArray<ValueColumn> Preferred(List<ValueColumn> values)
    {
        var kept = ImmutableArray.CreateBuilder<ValueColumn>();
        foreach (var rivals in values.Select(InUnitOfRow).Where(value => schema.Takes(value.Measure.Measure))
            .GroupBy(value => new Register(value.Name, value.Measure.Measure, value.Measure.Register)))
        {
            var best = rivals.GroupBy(RankOf).MinBy(rank => rank.Key)!.ToList();
            kept.Add(best[0]);
            if (best.Count > 1)
            {
                header.Faults.Add($"{Quoted.Text(header.Names[best[0].Column])} and {Quoted.Text(header.Names[best[1].Column])} are both "
                    + $"{rivals.Key.Measure.Column}. Remove one, or choose with the table's \"columns\".");
            }
        }

        return kept.ToImmutable();

        int RankOf(ValueColumn value) =>
            (header.IsMapped(value.Column) ? 0 : 4) + (double.IsNaN(value.Measure.Scale) ? 2 : 0) + (value.Measure.IsEnergy ? 1 : 0);
    }

    /// <summary>The table's own <c>units</c> go before a row of units.</summary>
    private ValueColumn InUnitOfRow(ValueColumn value)
    {
        var isSet = units.Any(unit => unit.Name == value.Measure.Unit
            || (unit.Kind == MeasureKind.Kw && unit.Reactive().Name == value.Measure.Unit));
        var isAssumed = unitRow[value.Column] != "" && value.Name >= 0 && settings.Quantity is null
            && schema.Names.Find(header.Names[value.Column]) is not null;
        return isSet ? value : value with { Measure = unitRow.Apply(value.Column, value.Measure, isAssumed, header) };
    }

    private void Check(SeriesLayout layout)
    {
        if (layout.Values.FirstOrDefault(value => double.IsNaN(value.Measure.Scale)) is { } bare)
        {
            header.Faults.Add($"the column {Quoted.Text(header.Names[bare.Column])} has no unit. "
                + $"Put one in its name, as in {bare.Measure.Measure.Column}, or set the table's \"units\", as in kW or kWh.");
        }

        // A file of reactive power alone is meant; one whose active power went unrecognised is not.
        if (schema.HasMainColumn && layout is { Name: >= 0, Values.IsEmpty: false } && header.Rest.Any()
            && !layout.Values.Any(value => value.Measure.Measure.Kind == MeasureKind.Kw)
            && (layout.Values.Any(value => value.Measure.Measure.Kind != MeasureKind.Volts)
                || header.Rest.Any(column => MeasureHeader.Resembles(header.Names[column]))))
        {
            header.Lacks(schema.Example);
        }

        foreach (var column in header.Rest.Where(header.IsMapped))
        {
            string[] standard = ["time", "date", "end", schema.NameKeys[0], schema.Example, "p_kw", "q_kvar", "value", "channel", "unit"];
            header.Faults.Add($"\"columns\" maps {Quoted.Text(header.Names[column])}, which is no column of this table."
                + NearestName.Hint(header.Names[column], standard));
        }
    }
}
