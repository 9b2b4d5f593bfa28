using NodaTime;

namespace Mslp.Estimation;

/// <summary>One step's readings, less their constant errors and without those that screening rejects.</summary>
internal sealed class ScreenedReadings(TimeTable readings, FittedDay day, Part<IScreening> part)
{
    private readonly IStepScreen screen = part.Call(_ => day.Screening.Open());

    /// <summary>NaN where a reading is missing or rejected.</summary>
    public double[] Measured { get; } = new double[readings.Columns];

    /// <summary>The standard deviation of each reading's error.</summary>
    public double[] Spreads { get; } = new double[readings.Columns];

    public ImmutableArray<Rejection> Rejections { get; private set; } = [];

    public bool IsEmpty => Measured.AsSpan().IndexOfAnyExcept(double.NaN) < 0;

    /// <param name="step">Index into the day's times.</param>
    /// <param name="row">Its row of the readings.</param>
    public void MoveTo(int step, int row)
    {
        var values = readings.Row(row);
        for (var channel = 0; channel < Measured.Length; channel++)
        {
            Measured[channel] = values[channel] - day.Errors.Offsets[channel];
            Spreads[channel] = day.Errors.Spread(channel, double.IsNaN(values[channel]) ? 0 : values[channel]);
        }

        var end = readings.TimeOf(row + 1);
        var latest = new StepReadings(step, readings.Between(end - Duration.Max(StepEstimator.Window, readings.Step), end));
        var rejections = part.Call(_ => screen.Screen(latest));
        Rejections = rejections.IsDefaultOrEmpty ? [] : LeaveOut(rejections);
    }

    /// <summary>Returns the rejections that concerned a reading.</summary>
    private ImmutableArray<Rejection> LeaveOut(ImmutableArray<Rejection> rejections)
    {
        var applied = ImmutableArray.CreateBuilder<Rejection>();
        foreach (var rejection in rejections)
        {
            if (rejection is null || (uint)rejection.Channel >= Measured.Length)
            {
                throw part.Fault("rejected a channel that does not exist");
            }

            if (!double.IsNaN(Measured[rejection.Channel]))
            {
                Measured[rejection.Channel] = double.NaN;
                applied.Add(rejection);
            }
        }

        return applied.ToImmutable();
    }
}
