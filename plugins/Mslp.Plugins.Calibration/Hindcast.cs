using Mslp.Grid;
using Mslp.Grid.Algebra;
using Mslp.Grid.Measuring;
using Mslp.Grid.Solving;

namespace Mslp.Plugins.Calibration;

/// <summary>
/// The past hours put through the written model, each with the source voltage that suits its readings best. What the readings
/// then differ by is what calibration explains.
/// </summary>
internal sealed class Hindcast
{
    private const int FewestHours = 12;

    // Residuals are wanted to a millivolt; a first look at the source, and the lines' currents, need far less.
    private const double Exact = 3e-6;
    private const double Rough = 3e-4;

    private readonly BatchPowerFlow powerFlow;
    private Linearisation? linearisation;
    private ReadOnlyMemory<Complex> meanVolts;

    private Hindcast(Day day, PastDemand past, NetworkCache networks)
    {
        (Day, Unknown, Meters) = (day, past.Unknown, new MeterModel(day.Feeder, day.Metering));
        Network = networks.Prepare(day.Feeder, Meters.WatchedNodes);
        powerFlow = Network.CreateBatchPowerFlow();
        Mean = new double[day.Feeder.State.Count];
        foreach (var hour in past.Hours)
        {
            Kernels.AddScaled(1.0 / past.Hours.Length, hour.State, Mean);
        }
    }

    public Day Day { get; }

    public Feeder Feeder => Day.Feeder;

    public int Channels => Day.Metering.Channels.Length;

    public MeterModel Meters { get; }

    public PreparedNetwork Network { get; }

    public FeederGraph Graph => field ??= new FeederGraph(Feeder);

    public bool[] Unknown { get; }

    /// <summary>The mean state of the past hours, where the channels are linearised.</summary>
    public double[] Mean { get; }

    public Linearisation AtMean => linearisation ?? throw new InvalidOperationException("The past is not solved yet.");

    public Sensitivities Slopes => AtMean.Sensitivities;

    public List<KnownHour> Hours { get; } = [];

    /// <summary>For each of <see cref="Hours"/>, readings less what the model gives; NaN where there is no reading.</summary>
    public List<double[]> Residuals { get; } = [];

    public ImmutableArray<double> UsualSourceVolts { get; private set; } = [];

    /// <summary>Null when too little is known of the past, or the feeder cannot carry it.</summary>
    public static Hindcast? Of(Day day, PastDemand past, NetworkCache networks)
    {
        if (past.Hours.Length < FewestHours)
        {
            return null;
        }

        var hindcast = new Hindcast(day, past, networks);
        return hindcast.TryRun(past.Hours) ? hindcast : null;
    }

    /// <summary>The change of every channel per unit of one number of the state.</summary>
    public ReadOnlySpan<double> SlopesOf(int variable) => Slopes.Values.Span.Slice(variable * Channels, Channels);

    /// <summary>Whether a channel has a reading in any of the hours.</summary>
    public bool IsRead(int channel) => Residuals.Exists(residuals => !double.IsNaN(residuals[channel]));

    /// <summary>Adds a load's power over all its phases to a series of the hours.</summary>
    /// <param name="start">Where the kW or the kvar start in a state.</param>
    public void AddTotals(int load, int start, double[] series)
    {
        var (first, count) = Feeder.PhasesOf(load);
        for (var hour = 0; hour < series.Length; hour++)
        {
            var state = Hours[hour].State;
            for (var phase = start + first; phase < start + first + count; phase++)
            {
                series[hour] += state[phase];
            }
        }
    }

    /// <summary>The pattern that moves one channel alone.</summary>
    public double[] Only(int channel)
    {
        var pattern = new double[Channels];
        pattern[channel] = 1;
        return pattern;
    }

    /// <summary>Roughly, every node's voltage at a state; empty when there are none.</summary>
    public ReadOnlyMemory<Complex> Solve(double[] state)
    {
        using var single = Network.CreatePowerFlow();
        return single.Solve(new PowerFlowRequest(state) { Tolerance = Rough }).Volts;
    }

    /// <summary>Solves some hours roughly. The solutions are valid until the next call.</summary>
    public BatchPowerFlow Solve(KnownHour[] hours)
    {
        powerFlow.Solve(Array.ConvertAll(hours, hour => hour.State), meanVolts.Span, Rough);
        return powerFlow;
    }

    private bool TryRun(KnownHour[] hours)
    {
        meanVolts = Solve(Mean);
        if (meanVolts.IsEmpty)
        {
            return false;
        }

        linearisation = Network.Linearise(Meters, new SolvedState(Mean, meanVolts));
        var (source, rough) = (new SourceFit(this), new double[Channels]);
        foreach (var batch in hours.Chunk(BatchPowerFlow.BestCount))
        {
            Solve(batch);
            for (var index = 0; index < batch.Length; index++)
            {
                if (powerFlow.IsSolved(index))
                {
                    source.Adjust(batch[index].State, Compare(batch[index], index, rough));
                }
            }

            powerFlow.Refine(Exact);
            for (var index = 0; index < batch.Length; index++)
            {
                if (powerFlow.IsSolved(index))
                {
                    Hours.Add(batch[index]);
                    Residuals.Add(Compare(batch[index], index, new double[Channels]));
                }
            }
        }

        var firstOffset = Feeder.State.SourceVolts(0, 0);
        KnownHour[] recent = [.. Hours.TakeLast(7 * 24)];
        UsualSourceVolts = [.. Enumerable.Range(firstOffset, Mean.Length - firstOffset)
            .Select(offset => recent.Sum(hour => hour.State[offset] / recent.Length))];
        return Hours.Count >= FewestHours;
    }

    private double[] Compare(KnownHour hour, int index, double[] residuals)
    {
        powerFlow.Measure(index, Meters, residuals);
        for (var channel = 0; channel < residuals.Length; channel++)
        {
            residuals[channel] = hour.Readings[channel] - residuals[channel];
        }

        return residuals;
    }
}
