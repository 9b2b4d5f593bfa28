using System.Runtime.Intrinsics;
using Mslp.Estimation;
using Mslp.Grid.Algebra;
using Mslp.Grid.Measuring;

namespace Mslp.Engine.Placement;

/// <summary>
/// The covariance that the readings leave between all bus voltages, at each sample step, for the case's meters and any new ones.
/// It is held as a factor <c>E</c> of voltages by probes, in per unit, such that the covariance is <c>E E'</c>.
/// </summary>
internal sealed class PosteriorErrors : IDisposable
{
    /// <summary>Bounds the work on the factor, which grows with voltages times probes squared.</summary>
    private const double MostProducts = 400e6;

    private const int FewestProbes = 64;

    private readonly List<MeteredFeeder> models = [];
    private readonly List<(SolvedPrior Start, ErrorProbes Probes, double[] Variances)> steps = [];
    private readonly Metering metering;
    private readonly double[] perUnit;
    private double[] factor = [];

    /// <param name="added">New meters, each of which reads every phase's voltage to neutral.</param>
    public PosteriorErrors(SampleSteps samples, PipelineParts parts, IEnumerable<Meter> added)
    {
        var (feeder, existing) = (samples.Days[0].Day.Feeder, samples.Days[0].Day.Metering);
        var phases = new PhaseVoltages(feeder);
        ImmutableArray<Meter> meters = [.. existing.Meters, .. added];
        var channels =
            from meter in Enumerable.Range(existing.Meters.Length, meters.Length - existing.Meters.Length)
            from phase in Enumerable.Range(1, 3)
            where feeder.ToNeutral(meters[meter].Bus, phase) is not null
            select new Channel(meter, Quantity.Volts, phase);
        metering = new Metering(meters, [.. existing.Channels, .. channels]);
        perUnit = [.. Enumerable.Range(0, phases.Ports.Length)
            .Select(cell => phases.Exists(cell) && feeder.Buses[cell / 3].NominalVolts is > 0 and var nominal ? 1 / nominal : 0)];
        try
        {
            foreach (var (day, priors) in samples.Days)
            {
                Solve(day, priors, parts, samples.IsWorking);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public delegate void Visitor(StridedMatrix factor);

    /// <summary>How many of the sample steps have a power flow.</summary>
    public int StepCount => steps.Count;

    /// <summary>Whether there is a voltage at <c>3 * bus + phase - 1</c>.</summary>
    public bool Counts(int cell) => perUnit[cell] > 0;

    /// <summary>The variance of each voltage in per unit squared, as a mean over the steps.</summary>
    /// <param name="withoutMeters">Meters whose readings are ignored.</param>
    /// <param name="visit">Is shown each step's factor, whose memory is reused.</param>
    public double[] Variances(IReadOnlyCollection<int> withoutMeters, Visitor? visit = null)
    {
        var variances = new double[perUnit.Length];
        var affordable = Math.Clamp((int)Math.Sqrt(MostProducts / perUnit.Length), FewestProbes, 1024);
        foreach (var (start, probes, ofChannels) in steps)
        {
            var width = Kernels.Padded(Math.Min(affordable, Math.Max(FewestProbes, start.Prior.Causes.Columns + ofChannels.Length)));
            double[] used = [.. ofChannels.Select((variance, channel) =>
                withoutMeters.Contains(metering.Channels[channel].Meter) ? double.PositiveInfinity : variance)];
            Kernels.Fit(ref factor, perUnit.Length * width);
            probes.Take(start, used, width, isExact: width >= start.Prior.Causes.Columns + used.Length, (first, errors) =>
            {
                for (var cell = 0; cell < perUnit.Length; cell++)
                {
                    var scaled = errors.ChangeAt(cell) * perUnit[cell];
                    scaled.CopyTo(factor, (cell * width) + first);
                    variances[cell] += Vector512.Dot(scaled, scaled) / steps.Count;
                }
            });
            visit?.Invoke(new StridedMatrix(factor, perUnit.Length, width, width));
        }

        return variances;
    }

    public void Dispose() => models.ForEach(model => model.Dispose());

    private void Solve(FittedDay day, ImmutableArray<Prior> priors, PipelineParts parts, ImmutableArray<bool> isWorking)
    {
        var model = new MeteredFeeder(day.Feeder, metering, parts);
        models.Add(model);
        var probes = new ErrorProbes(parts.Networks.Reduce(day.Feeder, []), metering, new PhaseVoltages(day.Feeder));
        foreach (var prior in priors)
        {
            var start = new SolvedPrior(model);
            start.MoveTo(prior);
            if (start.Failure is null)
            {
                var spreads = metering.Channels.Select((channel, index) =>
                    index >= isWorking.Length ? StatedAccuracy.Floor(day.Feeder, metering, channel)
                    : isWorking[index] ? day.Errors.Spread(index, start.Computed[index])
                    : double.PositiveInfinity);
                steps.Add((start, probes, [.. spreads.Select(spread => spread * spread)]));
            }
        }
    }
}
