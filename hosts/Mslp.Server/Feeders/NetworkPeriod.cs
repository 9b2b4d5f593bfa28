using Mslp.Cases;
using Mslp.Server.Rows;

namespace Mslp.Server.Feeders;

/// <summary>A definition and the step from which it holds, until the next one does.</summary>
/// <param name="From">Null for a feeder's first, which holds for all the past.</param>
internal sealed record NetworkPeriod(long Revision, Instant? From = null)
{
    /// <summary>Whether it began before a time, and so is still needed when another holds from then on.</summary>
    public bool BeginsBefore(Instant time) => From is null || From < time;

    /// <summary>
    /// The rows that may be learned from. Customers draw what they did before, but volts and flows from an earlier network would be
    /// taken for faults of this one's records.
    /// </summary>
    public RowSet Own(RowSet rows)
    {
        if (From is not { } from)
        {
            return rows;
        }

        var demand = rows.Series.Where(pair => rows.Kind == RowKind.History && !pair.Key.Column.StartsWith('v'));
        return rows with { Series = demand.UnionBy(rows.Between(from, Instant.MaxValue).Series, pair => pair.Key).ToDictionary() };
    }
}
