namespace Mslp.Server.Events;

/// <summary>What became of an event.</summary>
internal enum EventChange
{
    /// <summary>It holds. This comes again when a revision shows that it did not end after all.</summary>
    Began,

    Ended,

    /// <summary>A revision no longer finds that it began then.</summary>
    Withdrawn,
}

/// <summary>A message on a feeder's <c>events</c> topic.</summary>
internal sealed record EventNews(string Feeder, EventChange Change, EventRow Event)
{
    /// <summary>What a step's new estimate says of events that its old one, if it had any, did not.</summary>
    public static IEnumerable<EventNews> Between(string feeder, Instant step, StepMarks old, StepMarks made)
    {
        var (begunOnce, begun) = (Begun(old), Begun(made));
        return begunOnce.Where(row => !Has(begun, row)).Select(row => new EventNews(feeder, EventChange.Withdrawn, row))
            .Concat(made.Ended.Where(row => !Has(old.Ended, row)).Select(row => new EventNews(feeder, EventChange.Ended, row)))
            .Concat(made.Holding.Where(row => row.FirstStep == step ? !Has(begunOnce, row) : Has(old.Ended, row))
                .Select(row => new EventNews(feeder, EventChange.Began, row)));

        ImmutableArray<EventRow> Begun(StepMarks marks) => [.. marks.Holding.Where(row => row.FirstStep == step)];

        static bool Has(ImmutableArray<EventRow> rows, EventRow row) => rows.Any(other => other.IsSameAs(row) && other.Start == row.Start);
    }
}
