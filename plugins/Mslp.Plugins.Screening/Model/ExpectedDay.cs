using Mslp.Grid;
using Mslp.Grid.Algebra;
using NodaTime;

namespace Mslp.Plugins.Screening.Model;

/// <summary>
/// What healthy channels read through one day, by the prior and the network alone. Steps count from the day's first; a step of
/// the past is negative, and is expected to be like the same time of this day.
/// </summary>
internal sealed class ExpectedDay
{
    private const int MostPeriods = 8;

    // A step on one phase of one load is believed up to the larger of these.
    private const double StepKw = 30;
    private const double StepShareOfDemand = 0.15;

    // A current that is expected to be so many standard deviations from zero flows the expected way.
    private const double SureDirection = 2.5;

    // Not the day itself, whose weeks of past would stay in memory for as long as its steps are screened.
    private readonly Instant start;
    private readonly Duration stepLength;
    private readonly double[][] readings;
    private readonly double stepsPerDay;

    private ExpectedDay(ScreeningRequest request, double[][] readings, Sensitivities slopes)
    {
        var day = request.Day;
        (Feeder, start, stepLength, this.readings, Slopes) = (day.Feeder, day.Times[0], day.Readings.Step, readings, slopes);
        stepsPerDay = Duration.FromDays(1) / stepLength;
        RowWeight = Math.Min(stepLength / Duration.FromMinutes(15), 1);
        var graph = new FeederGraph(day.Feeder);
        Channels = new ChannelTraits[slopes.Channels];
        for (var channel = 0; channel < Channels.Length; channel++)
        {
            Channels[channel] = new ChannelTraits(day, graph, slopes, channel);
        }

        var covariances = new ResidualCovariance(day, Channels, slopes);
        var mayExport = request.Priors.Distinct().Any(prior => prior.Mean.Span[..day.Feeder.State.Phases].ToArray().Any(kw => kw < 0));
        Periods = new Period[Math.Min(MostPeriods, Steps)];
        for (var period = 0; period < Periods.Length; period++)
        {
            var middle = ((2 * period) + 1) * Steps / (2 * Periods.Length);
            var scatter = covariances.Of(request.Priors[middle], readings[middle], WithCurrentsAt(request.Priors[middle], request));
            Periods[period] = scatter with { Undirected = mayExport ? [.. Undirected(period, scatter)] : [] };
            var demand = 0.0;
            foreach (var kw in request.Priors[middle].Mean.Span[..day.Feeder.State.Phases])
            {
                demand += Math.Abs(kw);
            }

            LargestStepKw = Math.Max(LargestStepKw, StepShareOfDemand * demand);
        }

        ConstantCovariance = covariances.OfConstants(Periods, request.Priors[Steps / 2]);
        ConstantWeights = ResidualCovariance.Inverse(ConstantCovariance, Channels.Length);
    }

    public Feeder Feeder { get; }

    public int Steps => readings.Length;

    public ChannelTraits[] Channels { get; }

    public Sensitivities Slopes { get; }

    public double LargestStepKw { get; } = StepKw;

    /// <summary>Equal parts of the day, each with one covariance.</summary>
    public Period[] Periods { get; }

    /// <summary>The covariance of the errors that stay the same from day to day, before anything is learned of them.</summary>
    public double[] ConstantCovariance { get; }

    /// <summary>Its inverse.</summary>
    public double[] ConstantWeights { get; }

    /// <summary>How much one row counts: rows less than a quarter of an hour apart say little that is new.</summary>
    public double RowWeight { get; }

    /// <summary>Null when there is nothing to screen, or the network has no solution even without load.</summary>
    public static ExpectedDay? From(ScreeningRequest request)
    {
        var (priors, channels) = (request.Priors, request.Day.Metering.Channels.Length);
        if (priors.IsEmpty || channels == 0)
        {
            return null;
        }

        var readings = new double[priors.Length][];
        ReadOnlyMemory<double> state = default, atNoon = default;
        for (var step = 0; step < priors.Length; step++)
        {
            var repeats = step > 0 && ReferenceEquals(priors[step], priors[step - 1]);
            readings[step] = repeats ? readings[step - 1] : new double[channels];
            if (!repeats && !TryMeasure(request.Model, priors[step].Mean, readings[step], out state))
            {
                return null;
            }

            atNoon = step == priors.Length / 2 ? state : atNoon;
        }

        return request.Linearise(atNoon) is { } slopes
            ? new ExpectedDay(request, readings, slopes with { Values = slopes.Values.ToArray() }) : null;
    }

    public int FirstStepOf(TimeTable table) => -table.RowOf(start);

    public Instant TimeOf(int step) => start.PlusTicks(stepLength.BclCompatibleTicks * step);

    public double[] ReadingsAt(int step) => readings[WithinDay(step)];

    public int PeriodAt(int step) => WithinDay(step) * Periods.Length / Steps;

    /// <summary>The currents that may flow either way at some step of a period, or at one next to it.</summary>
    private IEnumerable<int> Undirected(int period, Period scatter) =>
        from channel in Enumerable.Range(0, Channels.Length)
        where Channels[channel].Channel.Quantity == Quantity.Amps
        let near = readings.Where((_, step) => Math.Abs(step - ((period + 0.5) * Steps / Periods.Length)) <= 0.8 * Steps / Periods.Length)
        where near.Min(expected => expected[channel]) < SureDirection * scatter.PriorSpreads[channel]
        select channel;

    /// <summary>
    /// The slopes of noon, but for those of the currents, whose magnitudes answer the other way when the flow has turned.
    /// </summary>
    private Sensitivities WithCurrentsAt(Prior prior, ScreeningRequest request)
    {
        bool IsCurrent(int channel) => Channels[channel].Channel.Quantity == Quantity.Amps;
        if (!Enumerable.Range(0, Channels.Length).Any(IsCurrent) || request.Linearise(prior.Mean) is not { } own)
        {
            return Slopes;
        }

        var values = Slopes.Values.ToArray();
        for (var entry = 0; entry < values.Length; entry++)
        {
            values[entry] = IsCurrent(entry % Channels.Length) ? own.Values.Span[entry] : values[entry];
        }

        return Slopes with { Values = values };
    }

    /// <summary>A prior that the feeder cannot carry is halved until it can.</summary>
    private static bool TryMeasure(IMeteredFeeder model, ReadOnlyMemory<double> mean, double[] into, out ReadOnlyMemory<double> state)
    {
        state = mean;
        for (var halving = 1; !model.TryMeasure(state, into); halving++)
        {
            if (halving > 12)
            {
                return false;
            }

            var less = new double[mean.Length];
            Kernels.AddScaled(Math.ScaleB(1, -halving), mean.Span, less);
            state = less;
        }

        return true;
    }

    private int WithinDay(int step) =>
        Math.Clamp(step >= 0 ? step : (int)(step - (Math.Floor(step / stepsPerDay) * stepsPerDay)), 0, Steps - 1);
}
