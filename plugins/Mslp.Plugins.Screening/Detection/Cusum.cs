using System.Runtime.CompilerServices;

namespace Mslp.Plugins.Screening.Detection;

/// <summary>Page's cumulative sum (CUSUM) of one fault's log-likelihood ratios, with an alarm that is slow to fall.</summary>
internal struct Cusum
{
    /// <summary>One row adds less than this, so that no fewer than three raise an alarm.</summary>
    public const double MostInOneRow = 5;

    private const double Alarm = 12;
    private const double AfterAlarm = 24;
    private const double Ceiling = 36;
    private const double LargestFall = 3;

    public double Sum { get; private set; }

    /// <summary>The step at which the sum last left zero.</summary>
    public int Since { get; private set; }

    public bool IsRaised { get; private set; }

    public readonly bool IsAtThreshold => !IsRaised && Sum >= Alarm;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double logRatio, double rowWeight, int step)
    {
        if (Sum == 0)
        {
            if (logRatio <= 0)
            {
                return;
            }

            Since = step;
        }

        // The limit is approached but never reached, so that the best of several good explanations stays ahead.
        var limited = logRatio > 3 ? MostInOneRow - (4 / (logRatio - 1)) : Math.Max(logRatio, IsRaised ? -LargestFall : -Alarm);
        Sum = Math.Clamp(Sum + (rowWeight * limited), 0, Ceiling);
        IsRaised &= Sum > 0;
    }

    public void Raise() => (Sum, IsRaised) = (AfterAlarm, true);

    public void MoveBack(int steps) => Since -= steps;
}
