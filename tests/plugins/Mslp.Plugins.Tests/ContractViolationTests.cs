using Mslp.Grid.Solving;
using Mslp.Testing;

namespace Mslp.Plugins.Tests;

/// <summary>Each contract test must be able to fail.</summary>
internal sealed class ContractViolationTests
{
    private static IEnumerable<TestCaseData> Violations()
    {
        var calls = 0;
        yield return Case("no history", () => ContractTest.Verify(Input((day, load) => day.History.Of(load).Average(hour => hour.Kw))));
        yield return Case("NaN", () => ContractTest.Verify(Input((_, _) => double.NaN)));
        yield return Case("another answer", () => ContractTest.Verify(Input((_, _) => calls++)));
        yield return Case("25 hours", () =>
            ContractTest.Verify(new InputOf(day => Forecast.For(day with { Times = day.Times[..96] }, (_, _) => default))));
        yield return Case("do not add up", () => ContractTest.Verify((IPhaseDisaggregation)new Careless()));
        yield return Case("currents at conductor", () => ContractTest.Verify((IPowerFlow)new Careless()));
        yield return Case("more than 1% off", () => ContractTest.Verify((ISensitivity)new Careless()));
        yield return Case("did not halve", () => ContractTest.Verify((ICorrection)new Careless()));
        yield return Case("its duals", () => ContractTest.Verify((ILpSolver)new Careless()));
        yield return Case("1 channel offsets", () => ContractTest.Verify((ICalibration)new Careless()));
        yield return Case("depended on the steps before", () => ContractTest.Verify((IScreening)new Careless()));

        static TestCaseData Case(string message, Action verify) => new TestCaseData(message, verify).SetArgDisplayNames(message);

        static InputOf Input(Func<Day, int, double> kw) => new(day => Forecast.For(day, (load, _) => new LoadPower(kw(day, load), 0)));
    }

    [TestCaseSource(nameof(Violations))]
    public void A_broken_contract_is_found_and_described(string message, Action verify) =>
        Assert.That(verify, Throws.TypeOf<ContractViolationException>().With.Message.Contain(message));

    private sealed class InputOf(Func<Day, Forecast> prepare) : IInputPreparation
    {
        public Forecast Prepare(Day day) => prepare(day);
    }

    private sealed class Careless : IPhaseDisaggregation, IPowerFlow, ISensitivity, IPreparedSensitivity, ICorrection, IPreparedCorrection,
        ILpSolver, ICalibration, IScreening, IFittedScreening, IStepScreen
    {
        private int count;

        public bool UsesSpreads => false;

        public PhaseSplits Split(Day day) =>
            new([.. day.Times.Select(_ => new PhaseSplit([.. day.Feeder.LoadPhases.Select(_ => 1 / 3.0)]))]);

        public PowerFlowSolution SolveAsWritten(Feeder feeder) =>
            new(WrittenPowerFlow.Solve(feeder).Volts.ToArray().Select(volts => 1.0001 * volts).ToArray());

        public IPreparedPowerFlow Prepare(PowerFlowSetup setup) =>
            new ConstantPowerFlow(new ReducedNetwork(setup.Feeder, setup.WatchedNodes));

        public IPreparedSensitivity Prepare(IMeteredFeeder feeder) => new Careless { count = feeder.Metering.Channels.Length };

        public Sensitivities Compute(SolvedState point) => new(count, new double[count * point.State.Length]);

        public IPreparedCorrection Prepare(CorrectionSetup setup) => this;

        public Correction Correct(Stage stage) => new(new double[stage.State.Length]);

        public LpSolution Solve(LinearProgram program) =>
            new(LpStatus.Optimal) { Values = (double[])[3, 1], Cost = 9, RowDuals = (double[])[-2.5, 0.5] };

        public Calibration Calibrate(CalibrationRequest request) => new() { ChannelOffsets = [0.1] };

        public ScreeningFit Fit(ScreeningRequest request) => new(request.Day.Readings, new Careless());

        public IStepScreen Open() => new Careless();

        public ImmutableArray<Rejection> Screen(StepReadings readings) =>
            count++ == 0 ? [] : [new Rejection(0, "suspect", readings.Latest.Start)];
    }
}
