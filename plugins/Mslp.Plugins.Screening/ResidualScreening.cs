using Mslp.Plugins.Screening.Detection;
using Mslp.Plugins.Screening.Model;

namespace Mslp.Plugins.Screening;

[Plugin("residuals",
    "Rejects spikes, stuck or dead channels, wrong scales and signs, and swapped phases, by how they fit the other readings.")]
internal sealed class ResidualScreening : IScreening
{
    public ScreeningFit Fit(ScreeningRequest request)
    {
        var monday = request.Week?.Learn(start => ExpectedDay.From(start) is { } day ? ScreenedPast.Of(start, day) : null);
        if (ExpectedDay.From(request) is not { } expected)
        {
            return new NoScreening().Fit(request);
        }

        var past = monday?.ContinuedTo(request, expected) ?? ScreenedPast.Of(request, expected);
        var baseline = past.Clean.Rows == 0 ? Baseline.Unlearned(expected) : Baseline.Learn(expected, past.Clean);
        return new ScreeningFit(past.Clean, new Fitted(baseline, Hypothesis.AllOf(expected.Channels), past.State));
    }

    private sealed record Fitted(Baseline Baseline, Hypothesis[] Hypotheses, DetectorState AtMidnight) : IFittedScreening
    {
        public IStepScreen Open() => new DayScreen(Baseline, Hypotheses, AtMidnight);
    }
}
