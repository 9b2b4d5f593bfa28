using NodaTime;

namespace Mslp.Estimation;

/// <summary>One step's readings, less their constant errors and without those that screening rejects.</summary>
internal sealed class ScreenedReadings(TimeTable readings, FittedDay day, FollowedGrid grid, Part<IScreening> part)
{
    private readonly IStepScreen screen = part.Call(_ => day.Screening.Open());

    /// <summary>NaN where a reading is missing or rejected.</summary>
    public double[] Measured { get; } = new double[readings.Columns];

    /// <summary>The standard deviation of each reading's error.</summary>
    public double[] Spreads { get; } = new double[readings.Columns];

    public ImmutableArray<Rejection> Rejections { get; private set; } = [];

    public bool IsEmpty => Measured.AsSpan().IndexOfAnyExcept(double.NaN) < 0;

    public int Step { get; private set; }

    public int Row { get; private set; }

    /// <param name="step">Index into the day's times. The grid has been followed up to it.</param>
    /// <param name="row">Its row of the readings.</param>
    public void MoveTo(int step, int row)
    {
        (Step, Row) = (step, row);
        var values = readings.Row(row);
        for (var channel = 0; channel < Measured.Length; channel++)
        {
            Measured[channel] = values[channel] - day.Errors.Offsets[channel];
            Spreads[channel] = day.Errors.Spread(channel, double.IsNaN(values[channel]) ? 0 : values[channel]);
        }

        Rejections = Screen(step, row) is { IsDefaultOrEmpty: false } rejections ? LeaveOut(rejections) : [];
    }

    /// <summary>The latest row before the step with a voltage that screening kept; null if there has been none.</summary>
    public LastVoltages? LastVoltages()
    {
        var first = Math.Max(readings.RowOf(readings.TimeOf(Row + 1) - StepEstimator.Window), Math.Max(Row - Step, 0));
        for (var row = Row - 1; row >= first; row--)
        {
            var usual = grid.UsualReadings.RowAt(readings.TimeOf(row));
            if (!day.SourceHabit.HasVoltage(usual))
            {
                continue;
            }

            var kept = readings.Row(row).ToArray();
            var rejections = Screen(Step + row - Row, row);
            for (var channel = 0; channel < kept.Length; channel++)
            {
                var isRejected = !rejections.IsDefault && rejections.Any(rejection => rejection?.Channel == channel);
                kept[channel] = isRejected || double.IsNaN(usual[channel]) ? double.NaN : kept[channel];
            }

            if (day.SourceHabit.HasVoltage(kept))
            {
                return new(readings.TimeOf(row), kept, usual.ToArray());
            }
        }

        return day.SourceHabit.Latest is var (time, past) ? new(time, past, past) : null;
    }

    private ImmutableArray<Rejection> Screen(int step, int row)
    {
        var end = readings.TimeOf(row + 1);
        var start = end - Duration.Max(StepEstimator.Window, readings.Step);
        var latest = new StepReadings(step, grid.UsualReadings.Between(start, end))
        {
            AsRead = grid.UsualReadings == readings ? null : readings.Between(start, end),
        };
        return part.Call(_ => screen.Screen(latest));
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
