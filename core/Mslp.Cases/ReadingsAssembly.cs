using Mslp.Estimation;
using Mslp.Tables;
using Mslp.Tables.TimeSeries;

namespace Mslp.Cases;

/// <summary>Gives each meter the channels that it has readings for and that the network has, and averages them to the step.</summary>
internal sealed class ReadingsAssembly(Feeder feeder, TimeGrid steps, SeriesSet rows, Findings findings)
{
    private const int StripColumns = 8;

    private readonly ILookup<string, Series> byMeter = rows.Series.ToLookup(series => Spelling.Fold(series.Name));

    public MeterReadings Assemble(IEnumerable<ListedMeter> listed)
    {
        var meters = listed.Select(one => one with { Meter = one.Meter with { HasUnknownPhase = HasUnknownPhase(one.Meter) } }).ToList();
        var channels = meters.SelectMany((meter, index) => ChannelsOf(meter, index)).ToList();
        var values = steps.Blank(channels.Count);

        // Going down one column of a wide table misses the processor's cache in every row, so a few are made apart and copied.
        var strip = steps.Blank(Math.Min(StripColumns, channels.Count));
        for (var first = 0; first < channels.Count && steps.Rows > 0; first += StripColumns)
        {
            var width = Math.Min(StripColumns, channels.Count - first);
            Array.Fill(strip, double.NaN);
            for (var column = 0; column < width; column++)
            {
                foreach (var series in channels[first + column].Series)
                {
                    steps.Average(series.Samples, strip.AsSpan(column), width);
                }
            }

            for (var row = 0; row < steps.Rows; row++)
            {
                strip.AsSpan(row * width, width).CopyTo(values.AsSpan((row * channels.Count) + first));
            }
        }

        var metering = new Metering([.. meters.Select(meter => meter.Meter)], [.. channels.Select(channel => channel.Channel)]);
        return new MeterReadings(metering, steps.Table(channels.Count, values));
    }

    private IEnumerable<ChannelSeries> ChannelsOf(ListedMeter listed, int index)
    {
        var meter = listed.Meter;
        var phases = PhasesAt(meter);
        var bus = Quoted.Text(feeder.Buses[meter.Bus].Name);
        if (phases.TrueForAll(phase => feeder.ToNeutral(meter.Bus, phase) is null))
        {
            findings.Warn(listed.At(
                $"meter {meter.Name} is at bus {bus}, which no source reaches. It is used only while a switch is told or found closed."));
        }

        if (meter.HasUnknownPhase)
        {
            findings.Warn(listed.At($"meter {meter.Name} gives v at bus {bus}, which has several phases, so the audit has to find which. "
                + "Write v1, v2 or v3 if it is known."));
        }

        var flowing = phases.Where(phase => Carries(meter, phase)).ToList();
        var given = byMeter[Spelling.Fold(meter.Name)].OrderBy(series => series.Measure.Phase)
            .ToLookup(series => ChannelOf(series.Measure));
        var refused = given.Where(channel => !Exists(channel.Key)).SelectMany(channel => channel)
            .OrderBy(series => series.Measure.Kind).ThenBy(series => series.Measure.Phase);
        foreach (var group in refused.GroupBy(series => series.Measure.Kind >= MeasureKind.Kw))
        {
            var cause = group.Key && meter.Flow is null ? "it has neither fed_by nor feeds to say where that power or current flows"
                : group.Key && flowing.Count == 0 ? "its element is on no phase of its bus"
                : $"the phases of its {(group.Key ? "element" : "bus")} are {string.Join(", ", group.Key ? flowing : phases)}";
            findings.Warn(listed.At(
                $"{string.Join(", ", group.Select(series => series.Measure.Column))} of meter {meter.Name} cannot be used: {cause}."));
        }

        // A silent meter gets the voltages that it would give, so that results show them as missing.
        var usesLineVolts = rows.Series.Any(series => series.Measure.Kind == MeasureKind.LineVolts)
            && !rows.Series.Any(series => series.Measure.Kind == MeasureKind.Volts);
        var channels = given.Count > 0 ? given.Select(channel => channel.Key)
            : phases.Select(phase => new Channel(index, usesLineVolts ? Quantity.LineVolts : Quantity.Volts, phase));
        return channels.Where(Exists).Select(channel => new ChannelSeries(channel, given[channel]))
            .OrderBy(each => each.Channel.Quantity).ThenBy(each => each.Channel.Phase);

        Channel ChannelOf(Measure measure) => new(index, (Quantity)measure.Kind, measure switch
        {
            { Kind: MeasureKind.Volts, Phase: 0 } when phases.Count == 1 || meter.HasUnknownPhase => phases[0],
            { Kind: MeasureKind.Amps, Phase: 0 } when flowing is [var only] => only,
            _ => measure.Phase,
        });

        bool Exists(Channel channel) => channel.Quantity switch
        {
            Quantity.Volts => phases.Contains(channel.Phase),
            Quantity.LineVolts => phases.Contains(channel.Phase) && phases.Contains((channel.Phase % 3) + 1),
            Quantity.Kw or Quantity.Kvar when channel.Phase == 0 => flowing.Count > 0,
            Quantity.Kw or Quantity.Kvar or Quantity.Amps => flowing.Contains(channel.Phase),
            _ => false,
        };
    }

    /// <summary>Those that are dead as written count too, since a switch may close.</summary>
    private List<int> PhasesAt(Meter meter) => [.. Enumerable.Range(1, 3).Where(phase => feeder.FindNode(meter.Bus, phase) is not null)];

    private bool HasUnknownPhase(Meter meter) => PhasesAt(meter).Count > 1
        && byMeter[Spelling.Fold(meter.Name)].Where(series => series.Measure.Kind == MeasureKind.Volts).ToList() is [{ Measure.Phase: 0 }];

    /// <summary>Whether a meter's element is connected to a phase of its bus.</summary>
    private bool Carries(Meter meter, int phase)
    {
        var node = feeder.FindNode(meter.Bus, phase);
        return meter.Flow switch
        {
            null => false,
            { Kind: ElementKind.Branch } flow => feeder.Branches[flow.Index].Terminals.Any(end => end.Nodes.Contains(node!.Value)),
            { Kind: ElementKind.Load } flow => feeder.Loads[flow.Index].Ports.Any(port => port.From == node || port.To == node),
            var flow => feeder.Sources[flow.Index].Ports.Any(port => port.From == node || port.To == node),
        };
    }

    private sealed record ChannelSeries(Channel Channel, IEnumerable<Series> Series);
}
