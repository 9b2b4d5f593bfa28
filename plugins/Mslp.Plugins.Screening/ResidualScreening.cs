using Mslp.Plugins.Screening.Detection;
using Mslp.Plugins.Screening.Model;

namespace Mslp.Plugins.Screening;

[Plugin("residuals",
    "Rejects spikes, stuck or dead channels, wrong scales and signs, and swapped phases, by how they fit the other readings.")]
internal sealed class ResidualScreening : IScreening
{
    // Constant errors are learned from at most so many rows, spread over the whole past.
    private const int SampleRows = 512;

    public ScreeningFit Fit(ScreeningRequest request)
    {
        if (ExpectedDay.From(request) is not { } expected)
        {
            return new NoScreening().Fit(request);
        }

        // A fault must not be learned as a constant error, and constant errors must be known to see small faults. So a first
        // look, which knows nothing, clears a sample to learn from, and a second look tests every row.
        var (past, asRead) = (request.Day.Readings, request.AsRead ?? request.Day.Readings);
        var hypotheses = Hypothesis.AllOf(expected.Channels);
        var stride = ((past.Rows + SampleRows - 1) / SampleRows) | 1;
        var baseline = Baseline.Unlearned(expected);
        var state = new DetectorState(past.Columns, hypotheses.Length);
        if (past.Rows > 0)
        {
            var values = GC.AllocateUninitializedArray<double>(past.Rows * past.Columns);
            var sample = Clean(past, asRead, stride, new FaultDetector(baseline, hypotheses, state.Copy()), values);
            baseline = PersistentScales.RemoveFromOffsets(Baseline.Learn(expected, sample, stride), hypotheses);
            past = Clean(past, asRead, 1, new FaultDetector(baseline, hypotheses, state), values);
            baseline = Baseline.Learn(expected, past, stride);
        }

        return new ScreeningFit(past, new Fitted(baseline, hypotheses, state));
    }

    /// <summary>Copies every so many rows up to the last into the values, and blanks each fault from its beginning.</summary>
    private static TimeTable Clean(TimeTable past, TimeTable asRead, int stride, FaultDetector detector, double[] values)
    {
        var (columns, firstStep) = (past.Columns, detector.Day.FirstStepOf(past));
        var blankedTo = new int[columns];
        for (var row = (past.Rows - 1) % stride; row < past.Rows; row += stride)
        {
            past.Row(row).CopyTo(values.AsSpan(row * columns));
            foreach (var rejected in detector.Detect(past.Row(row), asRead.Row(row), firstStep + row))
            {
                for (var bad = Math.Max(rejected.Since - firstStep, blankedTo[rejected.Channel]); bad <= row; bad++)
                {
                    values[(bad * columns) + rejected.Channel] = double.NaN;
                }

                // A spike's fault may prove to have begun before it.
                blankedTo[rejected.Channel] = rejected.Fault == Fault.Spike ? blankedTo[rejected.Channel] : row + 1;
            }
        }

        return new TimeTable(past.Start, past.Step, past.Rows, columns, values);
    }

    private sealed record Fitted(Baseline Baseline, Hypothesis[] Hypotheses, DetectorState AtMidnight) : IFittedScreening
    {
        public IStepScreen Open() => new DayScreen(Baseline, Hypotheses, AtMidnight);
    }
}
