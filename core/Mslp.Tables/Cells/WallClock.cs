using NodaTime;

namespace Mslp.Tables.Cells;

/// <summary>The instants that a written time may be, in Unix seconds. They differ in the hour that autumn repeats.</summary>
/// <param name="IsSkipped">Whether the clocks jumped over it in spring. Both instants are then as if they had not.</param>
internal readonly record struct Stamp(long Earlier, long Later, bool IsSkipped = false)
{
    public bool IsRepeated => Earlier != Later;
}

/// <summary>Turns local times into instants, remembering the stretch between clock changes that it last met.</summary>
internal sealed class WallClock(DateTimeZone zone)
{
    private const int Day = 86_400;

    private long from;
    private long to;
    private int offset;

    public DateTimeZone Zone => zone;

    public Stamp Resolve(WrittenTime time)
    {
        var seconds = time.Seconds;
        if (time.IsUtc)
        {
            return new(seconds, seconds);
        }

        if (seconds >= from && seconds < to)
        {
            return new(seconds - offset, seconds - offset);
        }

        var mapping = zone.MapLocal(Instant.FromUnixTimeSeconds(seconds).InUtc().LocalDateTime);
        var (early, late) = (mapping.EarlyInterval, mapping.Count == 2 ? mapping.LateInterval : mapping.EarlyInterval);
        offset = early.WallOffset.Seconds;
        from = early.HasStart ? early.Start.ToUnixTimeSeconds() + offset + Day : long.MinValue;
        to = early.HasEnd ? early.End.ToUnixTimeSeconds() + offset - Day : long.MaxValue;
        return new(seconds - offset, seconds - late.WallOffset.Seconds, mapping.Count == 0);
    }
}
