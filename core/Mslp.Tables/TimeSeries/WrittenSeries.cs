namespace Mslp.Tables.TimeSeries;

/// <summary>A value at a local time that occurred twice.</summary>
/// <param name="Sample">The value, at the earlier instant. It may be missing, and still holds its place in the order.</param>
/// <param name="Side">-1 or 1 when the row's end shows it to be the earlier or the later one, else 0.</param>
internal readonly record struct RepeatedSample(Sample Sample, uint Later, int Side);

/// <summary>One series of one file, in its own unit and order.</summary>
internal sealed record WrittenSeries(int Name, WrittenMeasure Measure, SampleList Samples)
{
    public List<RepeatedSample> Repeated { get; } = [];

    /// <summary>Puts the values of the repeated autumn hour into <see cref="Samples"/>.</summary>
    /// <param name="direction">1 when the file runs forwards in time, -1 when it runs backwards, and 0 when it is unsorted.</param>
    /// <returns>A sample whose hour had to be guessed, if any.</returns>
    public Sample? PlaceRepeated(int direction)
    {
        Sample? guessed = null;
        if (direction < 0)
        {
            Repeated.Reverse();
        }

        var times = Repeated.Select((row, place) => (Row: row, Place: place)).GroupBy(one => one.Row.Sample.Time);
        foreach (var time in times)
        {
            var rows = time.Select(one => one.Row).OrderBy(row => row.Side).ToList();
            var (first, isSided) = (rows[0], rows[0].Side != rows[^1].Side);
            if (rows.Count == 1)
            {
                // Alone, it is of the second hour if the clock has already gone back in the rows before it.
                var wentBack = direction != 0
                    && Repeated.Take(time.First().Place).Any(row => row.Sample.Time - first.Sample.Time is > 0 and < 7200);
                Add(first, isLater: first.Side > 0 || (first.Side == 0 && wentBack));
                guessed ??= first.Side == 0 && !wentBack ? first.Sample : null;
                continue;
            }

            // A third value lands on the later instant too, where it is reported as a conflict.
            var others = rows.Where(row => !row.Sample.Value.Equals(first.Sample.Value)).ToList();
            Add(first, isLater: false);
            (others.Count == 0 ? [rows[^1]] : others).ForEach(row => Add(row, isLater: true));
            guessed ??= direction == 0 && !isSided && others.Count > 0 ? first.Sample : null;
        }

        return guessed;
    }

    private void Add(RepeatedSample row, bool isLater)
    {
        if (!double.IsNaN(row.Sample.Value))
        {
            Samples.Add(isLater ? row.Sample with { Time = row.Later } : row.Sample);
        }
    }
}
