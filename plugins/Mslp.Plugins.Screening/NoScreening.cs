namespace Mslp.Plugins.Screening;

[Plugin("none", "Uses every reading.")]
internal sealed class NoScreening : IScreening
{
    public ScreeningFit Fit(ScreeningRequest request) => new(request.Day.Readings, new AcceptAll());

    private sealed class AcceptAll : IFittedScreening, IStepScreen
    {
        public IStepScreen Open() => this;

        public ImmutableArray<Rejection> Screen(StepReadings readings) => [];
    }
}
