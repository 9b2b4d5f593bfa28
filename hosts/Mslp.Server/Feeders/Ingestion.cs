using Mslp.Cases;
using Mslp.Estimation;
using Mslp.Results;
using Mslp.Server.Api;
using Mslp.Server.Estimation;
using Mslp.Server.Rows;
using Mslp.Server.Storage;

namespace Mslp.Server.Feeders;

/// <summary>The answer to rows that were stored.</summary>
/// <param name="Values">How many cells held a value.</param>
/// <param name="Changed">False when every value was a repeat.</param>
/// <param name="Warnings">Doubts that did not stop the rows from being stored.</param>
internal sealed record Receipt(long Values, bool Changed, string[] Warnings);

/// <summary>Checks rows and stores them, all or none, together with the record of the estimates that they make due.</summary>
internal sealed class Ingestion(
    Database database, Definitions definitions, IFeederDispatch dispatch, ServerSettings settings, ServerMetrics metrics, IClock clock)
{
    /// <summary>
    /// One reading from a meter with a wild clock would have every step until then estimated, hide the present behind them, and move
    /// the horizon past the true readings.
    /// </summary>
    public static void RefuseFuture(RowSet rows, Instant latest)
    {
        if (rows.Kind == RowKind.Readings
            && rows.Series.FirstOrDefault(pair => pair.Value.Last > latest) is { Value: { } series, Key: var key })
        {
            throw new BadInputException(
                $"Meter \"{key.Name}\" has a reading for {CsvWriter.Format(series.Last)}, which is in the future. "
                + "Check its clock and time zone, or raise --clock-tolerance.");
        }
    }

    /// <param name="bodies">CSV or JSON. Where they overlap, the later one wins.</param>
    public Task<Receipt> Take(string id, RowKind kind, List<byte[]> bodies) =>
        Take(
            id,
            (live, warnings) => bodies.Select(body => live.Parse(kind, body, warnings)).Aggregate((older, newer) => older.Under(newer)));

    public async Task<Receipt> Take(string id, Func<LiveCase, List<InputFault>, RowSet> read)
    {
        // It goes round again only when the feeder was replaced while its rows were being read.
        while (true)
        {
            var definition = await definitions.Current(id);
            var warnings = new List<InputFault>();
            var rows = read(definition.Case, warnings);
            RefuseFuture(rows, clock.GetCurrentInstant() + settings.ClockTolerance);
            if (await database.Write(Durability.Flushed, sql => Write(sql, id, definition, rows, warnings)) is { } receipt)
            {
                metrics.Values.WithLabels(RowStore.NameOf(rows.Kind)).Inc(receipt.Values);
                dispatch.Wake(id);
                return receipt;
            }
        }
    }

    private async Task<Receipt?> Write(Sql sql, string id, Definition definition, RowSet rows, List<InputFault> warnings)
    {
        var feeder = await FeederStore.Lock(sql, id) ?? throw Refusal.NoFeeder(id);
        if (feeder.Revision != definition.Revision)
        {
            return null;
        }

        var changes = await RowStore.Merge(sql, id, rows);
        var doubts = warnings.Select(warning => warning.ToString());
        if (changes.Count > 0)
        {
            await FeederStore.Save(
                sql,
                feeder with { Ledger = feeder.Ledger.Receive(rows, changes, definition.Timetable, settings, clock.GetCurrentInstant()) });
            if (feeder.Ledger.HorizonStart(settings) is var horizon && horizon > definition.Timetable.From
                && changes.Values.Min() < horizon)
            {
                doubts = doubts.Append("Some rows are older than the horizon. They are stored, "
                    + $"but estimates made before {CsvWriter.Format(horizon)} are not revised.");
            }
        }

        return new Receipt(rows.ValueCount, changes.Count > 0, [.. doubts]);
    }
}
