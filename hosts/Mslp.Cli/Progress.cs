using System.Diagnostics;

namespace Mslp.Cli;

/// <summary>Tells how far a long run has come. A short one prints nothing.</summary>
/// <param name="unit">What is counted, in the plural.</param>
internal sealed class Progress(TextWriter messages, int total, string unit = "steps")
{
    private static readonly TimeSpan FirstAfter = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(30);

    private readonly long began = Stopwatch.GetTimestamp();
    private TimeSpan next = FirstAfter;

    /// <summary>Prints whole lines, at growing intervals, so that a log stays readable and warnings are not overwritten.</summary>
    public void Report(int done) => Report(done, Stopwatch.GetElapsedTime(began));

    public void Report(int done, TimeSpan elapsed)
    {
        if (elapsed < next || done <= 0 || done >= total)
        {
            return;
        }

        next = elapsed + TimeSpan.FromTicks(Math.Clamp(elapsed.Ticks / 4, FirstAfter.Ticks, LongestSilence.Ticks));
        var left = elapsed.TotalSeconds * (total - done) / done;
        var inWords = left < 100 ? $"{Math.Ceiling(left):0} s" : $"{left / 60:0} min";
        messages.WriteLine($"{done} of {total} {unit} ({100L * done / total}%), about {inWords} left");
    }
}
