using Mslp.Plugins.Screening.Detection;
using Mslp.Plugins.Screening.Model;
using NodaTime;

namespace Mslp.Plugins.Screening;

/// <summary>A day's past with every row tested.</summary>
/// <param name="Clean">The readings, with each fault blanked from its beginning.</param>
/// <param name="State">What the last row left.</param>
/// <param name="Start">The time of the day's first step, from which the state counts its steps.</param>
internal sealed record ScreenedPast(TimeTable Clean, DetectorState State, Instant Start)
{
    public static ScreenedPast Of(ScreeningRequest request, ExpectedDay expected)
    {
        // A fault must not be learned as a constant error, and constant errors must be known to see small faults. So a first
        // look, which knows nothing, clears a sample to learn from, and a second look tests every row.
        var (past, hypotheses) = (request.Day.Readings, Hypothesis.AllOf(expected.Channels));
        var state = new DetectorState(past.Columns, hypotheses.Length);
        if (past.Rows > 0)
        {
            var values = GC.AllocateUninitializedArray<double>(past.Rows * past.Columns);
            var stride = Baseline.StrideOf(past);
            var first = new FaultDetector(Baseline.Unlearned(expected), hypotheses, state.Copy());
            var sample = Test(request, (past.Rows - 1) % stride, stride, first, values);
            var baseline = PersistentScales.RemoveFromOffsets(Baseline.Learn(expected, sample), hypotheses);
            past = Test(request, 0, 1, new FaultDetector(baseline, hypotheses, state), values);
        }

        return new(past, state, expected.TimeOf(0));
    }

    /// <summary>The past of a later day, of which only the rows since this one's are tested. Older rows than these are blank.</summary>
    public ScreenedPast ContinuedTo(ScreeningRequest request, ExpectedDay expected)
    {
        var (past, hypotheses) = (request.Day.Readings, Hypothesis.AllOf(expected.Channels));
        var (values, first) = (new double[past.Rows * past.Columns], past.RowOf(Clean.Start));
        var known = Math.Clamp(first + Clean.Rows, 0, past.Rows);
        Array.Fill(values, double.NaN, 0, Math.Clamp(first, 0, past.Rows) * past.Columns);
        for (var row = Math.Max(first, 0); row < known; row++)
        {
            Clean.Row(row - first).CopyTo(values.AsSpan(row * past.Columns));
        }

        var state = State.Earlier(past.RowOf(expected.TimeOf(0)) - past.RowOf(Start));
        var clean = known == past.Rows
            ? new TimeTable(past.Start, past.Step, past.Rows, past.Columns, values)
            : Test(request, known, 1, new FaultDetector(Baseline.Learn(expected, Clean), hypotheses, state), values);
        return new(clean, state, expected.TimeOf(0));
    }

    /// <summary>Copies every so many rows into the values, and blanks each fault from its beginning.</summary>
    private static TimeTable Test(ScreeningRequest request, int firstRow, int stride, FaultDetector detector, double[] values)
    {
        var (past, asRead) = (request.Day.Readings, request.AsRead ?? request.Day.Readings);
        var (columns, firstStep) = (past.Columns, detector.Day.FirstStepOf(past));
        var blankedTo = new int[columns];
        for (var row = firstRow; row < past.Rows; row += stride)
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
}
