namespace Mslp.Plugins.Screening.Detection;

/// <summary>How a channel's readings have changed: what it takes to tell a stuck value from a rounded one.</summary>
internal struct Movement
{
    private const int EnoughForSize = 4;
    private const int EnoughForResolution = 16;
    private const double Memory = 16;

    private double secondLast;
    private double thirdLast;
    private double meanChange;
    private int changes;

    public double Last { get; private set; }

    /// <summary>How many readings in a row have been <see cref="Last"/>; zero before the first.</summary>
    public int Run { get; private set; }

    /// <summary>The step of the first of them.</summary>
    public int RunStart { get; private set; }

    /// <summary>Zero until the reading has changed.</summary>
    public double SmallestChange { get; private set; }

    /// <summary>The usual change from one row to the next; NaN when too few were seen.</summary>
    public readonly double UsualChange => changes < EnoughForSize ? double.NaN : meanChange;

    /// <summary>The step to which readings are rounded, erring on the coarse side.</summary>
    public readonly double Resolution => Math.Max(
        Math.Min(LastDigit(Last), Math.Min(LastDigit(secondLast), LastDigit(thirdLast))), changes < EnoughForResolution
            ? 0 : SmallestChange);

    public void MoveBack(int steps) => RunStart -= steps;

    public void Add(double reading, int step)
    {
        if (Run > 0 && reading == Last)
        {
            Run++;
            return;
        }

        if (Run > 0)
        {
            // A random walk takes n rows to go √n times as far.
            var change = Math.Abs(reading - Last);
            SmallestChange = changes++ == 0 || change < SmallestChange ? change : SmallestChange;
            var perRow = Run == 1 ? change : change / Math.Sqrt(Run);
            meanChange += ((changes > EnoughForSize ? Math.Min(perRow, 8 * meanChange) : perRow) - meanChange) / Math.Min(changes, Memory);
        }

        (thirdLast, secondLast, Last, Run, RunStart) = (secondLast, Last, reading, 1, step);
    }

    /// <summary>The place value of a number's last decimal, from 1 down to a millionth.</summary>
    private static double LastDigit(double value)
    {
        var scale = 1.0;
        while (scale < 1e6 && Math.Abs((value * scale) - Math.Round(value * scale)) > 1e-4)
        {
            scale *= 10;
        }

        return 1 / scale;
    }
}
