using Mslp.Estimation;
using Mslp.Server.Rows;

namespace Mslp.Server.Feeders;

/// <summary>A definition and the step from which it holds, until the next one does.</summary>
/// <param name="From">Null for a feeder's first, which holds for all the past.</param>
internal sealed record NetworkPeriod(long Revision, Instant? From = null)
{
    /// <summary>Whether it began before a time, and so is still needed when another holds from then on.</summary>
    public bool BeginsBefore(Instant time) => From is null || From < time;

    /// <summary>
    /// The time from which a series may be learned from; null for all of it. Customers draw what they did before, but volts and flows
    /// from an earlier network would be taken for faults of this one's records.
    /// </summary>
    public Instant? EarliestOwn(TableKind kind, SeriesKey key) =>
        kind == TableKind.Readings || (kind == TableKind.History && key.Column.StartsWith('v')) ? From : null;

    public RowSet Own(RowSet rows) => rows with
    {
        Series = rows.Series
            .Select(pair => (pair.Key, Part: pair.Value.Between(
                EarliestOwn(rows.Kind, pair.Key)?.ToUnixTimeMilliseconds() ?? long.MinValue, long.MaxValue)))
            .Where(pair => pair.Part is not null)
            .ToDictionary(pair => pair.Key, pair => pair.Part!),
    };
}
