namespace Mslp.Estimation.Parts;

/// <summary>What a case says of one part of its network, as a case of its own without a truth.</summary>
internal sealed class PartCase
{
    public PartCase(Case whole, NetworkPart part)
    {
        var (estimation, evaluation) = (Cut(whole.Estimation, part), Cut(whole.Evaluation, part));
        (Part, EstimationChannels, EvaluationChannels) = (part, estimation.Channels, evaluation.Channels);
        EstimationMeters = estimation.Meters;
        var customers =
            from customer in whole.History.Customers
            let load = customer.Load is { } known ? part.LoadOf(known) : null
            where load is not null || customer.Load is null
            select customer with { Load = load };
        Case = whole with
        {
            Feeder = part.Feeder,
            History =
                new History(Columns(whole.History.Kw, part.Loads), Columns(whole.History.Kvar, part.Loads)) { Customers = [.. customers] },
            Estimation = estimation.Readings,
            Evaluation = evaluation.Readings,
            Switching = part.Own(whole.Switching),
            Truth = null,
        };
    }

    public NetworkPart Part { get; }

    public Case Case { get; }

    /// <summary>The whole case's index of each of the part's estimation channels.</summary>
    public ImmutableArray<int> EstimationChannels { get; }

    public ImmutableArray<int> EvaluationChannels { get; }

    public ImmutableArray<int> EstimationMeters { get; }

    private static (MeterReadings Readings, ImmutableArray<int> Meters, ImmutableArray<int> Channels) Cut(
        MeterReadings whole, NetworkPart part)
    {
        var (all, channels) = whole.Metering;
        var meters = all.Select((meter, index) => (Own: part.MeterOf(meter), Index: index)).Where(meter => meter.Own is not null).ToList();
        var places = meters.Index().ToDictionary(meter => meter.Item.Index, meter => meter.Index);
        ImmutableArray<int> kept = [.. Enumerable.Range(0, channels.Length).Where(channel => places.ContainsKey(channels[channel].Meter))];
        var metering = new Metering(
            [.. meters.Select(meter => meter.Own!)],
            [.. kept.Select(channel => channels[channel] with { Meter = places[channels[channel].Meter] })]);
        return (new MeterReadings(metering, Columns(whole.Readings, kept)), [.. meters.Select(meter => meter.Index)], kept);
    }

    private static TimeTable Columns(TimeTable table, ImmutableArray<int> columns)
    {
        var values = new double[table.Rows * columns.Length];
        for (int row = 0, next = 0; row < table.Rows; row++)
        {
            var all = table.Row(row);
            foreach (var column in columns)
            {
                values[next++] = all[column];
            }
        }

        return new TimeTable(table.Start, table.Step, table.Rows, columns.Length, values);
    }
}
