namespace Mslp.Plugins.Screening;

[Plugin("none", "Uses every reading.")]
internal sealed class NoScreening : IScreening
{
    public IFittedScreening Fit(ScreeningRequest request) => new Trusting(request.Day.Readings);

    private sealed record Trusting(TimeTable CleanReadings) : IFittedScreening, IStepScreen
    {
        public IStepScreen Open() => this;

        public ImmutableArray<Rejection> Screen(StepReadings readings) => [];
    }
}
