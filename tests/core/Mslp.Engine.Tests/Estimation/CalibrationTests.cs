using Mslp.Engine.Simulation;
using Mslp.Engine.Tests.Runs;
using Mslp.Estimation;
using Mslp.Grid;

namespace Mslp.Engine.Tests.Estimation;

internal sealed class CalibrationTests
{
    private static readonly Feeder Street = DssReader.Parse(new GeneratedFeeder(2, 40, 30) { IsSinglePhase = true }.Text()).Feeder;
    private static readonly SimulationOptions Exact =
        new() { PastDays = 42, Days = 1, LengthErrorPercent = 0, MeterErrorScale = 0.1, SolarShare = 0 };

    [TestCase(0.4)]
    [TestCase(-2.0)]
    public void A_channels_constant_error_is_found(double volts)
    {
        var input = SimulatedCase.Of(Street, Exact);
        var channel = input.Estimation.Metering.Channels.IndexOf(new Channel(2, Quantity.Volts, 2));
        var other = input.Estimation.Metering.Channels.IndexOf(new Channel(1, Quantity.Volts, 2));
        var readings = input.Estimation.Readings.Changed((_, column, value) => column == channel ? value + volts : value);

        var offsets = Fit(input with { Estimation = input.Estimation with { Readings = readings } }).Errors.Offsets;

        Assert.That(offsets[channel] - offsets[other], Is.EqualTo(volts).Within(0.08));
    }

    [Test]
    public void A_line_that_is_longer_than_written_is_found()
    {
        double[] factors = [.. Street.Branches.Select(branch => branch.Name == "line.l1" ? 1.2 : 1)];
        var input = SimulatedCase.Of(Street.WithLengthFactors([.. factors]), Exact) with { Feeder = Street };

        Assert.That(Fit(input).Feeder.Branches.Single(branch => branch.Name == "line.l1").LengthFactor, Is.EqualTo(1.2).Within(0.08));
    }

    [Test]
    public void A_load_that_is_all_on_one_phase_is_found()
    {
        var text = new GeneratedFeeder(2, 40, 12) { IsSinglePhase = true }.Text();
        var truth = DssReader.Parse(text + "new load.shop bus1=b39.2 phases=1 kv=0.23 kw=8").Feeder;
        var written = DssReader.Parse(text + "new load.shop bus1=b39 phases=3 kv=0.4 kw=8").Feeder;

        var mean = Fit(SimulatedCase.Of(truth, Exact) with { Feeder = written }).Priors[72].Mean.ToArray()[12..15];

        Assert.That(mean[1] / mean.Sum(), Is.GreaterThan(0.85));
    }

    [Test]
    public void Sunshine_moves_the_phase_that_the_solar_is_on()
    {
        var text = new GeneratedFeeder(2, 40, 12) { IsSinglePhase = true }.Text() + "new load.shop bus1=b39 phases=3 kv=0.4 kw=2\n";
        var real = SimulatedCase.Of(DssReader.Parse(text + "new pvsystem.roof bus1=b39.3 phases=1 kv=0.23 kva=12 pmpp=12").Feeder, Exact);
        TimeTable Netted(TimeTable table) => new(table.Start, table.Step, table.Rows, 13, [.. Enumerable.Range(0, table.Rows)
            .SelectMany(row => table.Row(row)[..12].ToArray().Append(table[row, 12] + table[row, 13]))]);

        var noon =
            Fit(real with { Feeder = DssReader.Parse(text).Feeder, History = new(Netted(real.History.Kw), Netted(real.History.Kvar)) })
            .Priors[48];

        double Variance(int phase) =>
            noon.Causes.Values.ToArray().Where((_, at) => noon.Causes.RowIndices.Span[at] == phase).Sum(v => v * v);
        var roofKw = real.History.Of(13).Where(hour => hour.Time < real.From && hour.Time.InUtc().Hour == 12).TakeLast(10)
            .Average(hour => hour.Kw);
        Assert.That(noon.Mean.Span[14] - ((noon.Mean.Span[12] + noon.Mean.Span[13]) / 2), Is.EqualTo(roofKw).Within(35).Percent);
        Assert.That(Variance(14), Is.GreaterThan(1.2 * Math.Max(Variance(12), Variance(13))));
    }

    [TestCase(1.008, false)]
    [TestCase(1.04, true)]
    public void A_ratio_that_is_off_behind_one_transformer_widens_the_bands_behind_an_unmetered_one(double tap, bool isToldOfTaps)
    {
        static Feeder Town(double tap) => DssReader.Parse("new circuit.c bus1=mv basekv=11 mvasc3=200 mvasc1=200\n" + string.Concat("abc".Select(zone => $"""
            new transformer.{zone} buses=[mv {zone}] conns=[delta wye] kvs=[11 0.4] kva=250 xhl=4 taps=[1 {(zone == 'a' ? $"{(int)Math.Round(1000 * tap)}e-3" : "1")}]
            new load.{zone} bus1={zone} kv=0.4 kw=30

            """))).Feeder;
        var input = SimulatedCase.Of(Town(tap), Exact with { PastDays = 5, Meters = 3, EvaluationMeters = 0 }) with { Feeder = Town(1) };
        var (metering, readings) = input.Estimation;
        var blind = readings.Changed((_, column, value) =>
            input.Feeder.Buses[metering.Meters[metering.Channels[column].Meter].Bus].Name == "c" ? double.NaN : value);
        var warnings = new List<string>();
        using var parts = ShippedRuns.Pipeline("fast", "screening.use=none", "topology.use=none").Compose(warnings.Add);

        var spreads = FittedDay.Fit(input with { Estimation = new(metering, blind) }, input.From.InUtc().Date, parts)
            .Errors.BusSpreadsVolts;

        // Two values that lie d apart have a standard deviation of d / √2.
        Assert.That(spreads[^1], Is.EqualTo(231 * (tap - 1) / Math.Sqrt(2)).Within(25).Percent);
        Assert.That(warnings.Exists(warning => warning.Contains("as much as a tap")), Is.EqualTo(isToldOfTaps));
    }

    [Test]
    public void Homes_volts_sharpen_the_calibration_of_right_records()
    {
        var options = new SimulationOptions { Seed = 4, PastDays = 14, Days = 1, SolarShare = 0, Meters = 3, HomeVolts = new() };
        var input = SimulatedCase.Of(ShippedRuns.VillageFeeder, options);

        Assert.That(
            ShippedRuns.Score(input, "fast").Truth!.Mae,
            Is.LessThan(0.95 * ShippedRuns.Score(input, "fast", "calibration.home-channels=0").Truth!.Mae));
    }

    [Test]
    public void It_lowers_the_error_on_average() => Assert.That(ErrorRatio(pastDays: 21), Is.LessThan(0.92));

    [Test]
    public void With_one_day_of_past_or_none_it_does_no_harm([Values(0, 1)] int pastDays) =>
        Assert.That(ErrorRatio(pastDays), Is.LessThan(1.01));

    [Test]
    public void A_history_that_lacks_much_of_the_consumption_is_not_blamed_on_the_lines()
    {
        var input = SimulatedCase.Of(Street, Exact);
        var partial = new History(input.History.Kw.Changed((_, _, kw) => 0.4 * kw), input.History.Kvar.Changed((_, _, kvar) => 0.4 * kvar));

        Assert.That(Fit(input with { History = partial }).Feeder.Branches.Select(branch => branch.LengthFactor),
            Has.All.EqualTo(1).Within(0.1));
    }

    [Test]
    public void Gaps_in_the_past_do_not_stop_it()
    {
        var (input, random) = (SimulatedCase.Of(Street, Exact with { LengthErrorPercent = 8, MeterErrorScale = 1 }), new Random(1));
        var (metering, readings) = input.Estimation;
        bool[] silent = [.. Enumerable.Range(0, readings.Rows * metering.Meters.Length).Select(_ => random.Next(25) == 0)];
        var gaps = input with
        {
            Estimation = new(metering, readings.Changed((row, column, value) =>
                readings.TimeOf(row) < input.From && silent[(row * metering.Meters.Length) + metering.Channels[column].Meter]
                    ? double.NaN : value)),
        };

        Assert.That(ShippedRuns.Score(gaps, "fast").Truth!.Mae, Is.LessThan(1.05 * ShippedRuns.Score(input, "fast").Truth!.Mae));
    }

    /// <summary>The mean error with calibration over that without, on three simulated villages.</summary>
    private static double ErrorRatio(int pastDays) => Enumerable.Range(1, 3)
        .Select(seed => SimulatedCase.Of(ShippedRuns.VillageFeeder, new SimulationOptions { Seed = seed, PastDays = pastDays, Days = 1 }))
        .Average(input =>
            ShippedRuns.Score(input, "fast").Truth!.Mae / ShippedRuns.Score(input, "fast", "calibration.use=none").Truth!.Mae);

    private static FittedDay Fit(Case input)
    {
        using var parts = ShippedRuns.Pipeline("fast", "screening.use=none").Compose(_ => { });
        return FittedDay.Fit(input, input.From.InUtc().Date, parts);
    }
}
