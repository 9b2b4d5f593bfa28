namespace Mslp.Estimation.Scoring;

/// <summary>Compares estimates with the evaluation meters' voltages and with the truth. A failed step counts for nothing.</summary>
internal sealed class Scorer(Case input) : IStepSink
{
    private readonly ErrorTally withheld = new();
    private readonly ErrorTally truth = new();

    public ErrorMetrics? Withheld => withheld.ToMetrics();

    public ErrorMetrics? Truth => truth.ToMetrics();

    public void Add(StepEstimate step)
    {
        var measured = input.Evaluation.Readings.RowAt(step.Time);
        for (var channel = 0; channel < Math.Min(measured.Length, step.Withheld.Length); channel++)
        {
            if (input.Evaluation.Metering.Channels[channel].IsVoltage)
            {
                withheld.Add(step.Withheld[channel] - measured[channel]);
            }
        }

        if (input.Truth is not { } known || step.Volts.Length == 0)
        {
            return;
        }

        var volts = known.Volts.RowAt(step.Time);
        for (var column = 0; column < volts.Length; column++)
        {
            var at = (3 * known.Buses[column / 3]) + (column % 3);
            truth.Add(step.Volts[at] - volts[column], step.SpreadVolts.Length == 0 ? double.NaN : step.SpreadVolts[at]);
        }
    }
}
