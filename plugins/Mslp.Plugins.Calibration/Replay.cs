using System.Runtime.CompilerServices;
using Mslp.Grid;
using Mslp.Grid.Algebra;
using Mslp.Grid.Measuring;
using Mslp.Grid.Solving;

namespace Mslp.Plugins.Calibration;

/// <summary>
/// The past hours put through the written model, each with the source voltage that suits its readings best. What the readings
/// then differ by is what calibration explains.
/// </summary>
internal sealed class Replay
{
    private const int FewestHours = 12;

    // Residuals are wanted to a millivolt; a first look at the source, and the lines' currents, need far less.
    private const double Exact = 3e-6;
    private const double Rough = 3e-4;

    private readonly WidePowerFlow eightHours;
    private readonly List<Phasors[]> perInjection = [];
    private ReadOnlyMemory<Complex> meanVolts;

    private Replay(Day day, PastDemand past, NetworkCache networks)
    {
        (Day, Unknown, Meters) = (day, past.Unknown, new MeterModel(day.Feeder, day.Metering));
        Network = networks.Reduce(day.Feeder, Meters.WatchedNodes);
        eightHours = new WidePowerFlow(Network);
        Mean = new double[day.Feeder.State.Count];
        foreach (var hour in past.Hours)
        {
            Kernels.AddScaled(1.0 / past.Hours.Length, hour.State, Mean);
        }
    }

    public Day Day { get; }

    public Feeder Feeder => Day.Feeder;

    public int Channels => Meters.Gauges.Length;

    public MeterModel Meters { get; }

    public ReducedNetwork Network { get; }

    public Topology Topology => field ??= new Topology(Feeder);

    public bool[] Unknown { get; }

    /// <summary>The mean state of the past hours, where the channels are linearised.</summary>
    public double[] Mean { get; }

    public Sensitivities Slopes { get; private set; } = new(0, default);

    public List<KnownHour> Hours { get; } = [];

    /// <summary>For each of <see cref="Hours"/>, readings less what the model gives; NaN where there is no reading.</summary>
    public List<double[]> Residuals { get; } = [];

    public ImmutableArray<double> UsualSourceVolts { get; private set; } = [];

    /// <summary>Null when too little is known of the past, or the feeder cannot carry it.</summary>
    public static Replay? Of(Day day, PastDemand past, NetworkCache networks)
    {
        if (past.Hours.Length < FewestHours)
        {
            return null;
        }

        var replay = new Replay(day, past, networks);
        return replay.TryRun(past.Hours) ? replay : null;
    }

    /// <summary>The change of every channel per unit of one number of the state.</summary>
    public ReadOnlySpan<double> SlopesOf(int variable) => Slopes.Values.Span.Slice(variable * Channels, Channels);

    /// <summary>Whether a channel has a reading in any of the hours.</summary>
    public bool IsRead(int channel) => Residuals.Exists(residuals => !double.IsNaN(residuals[channel]));

    /// <summary>The pattern that moves one channel alone.</summary>
    public double[] Only(int channel)
    {
        var pattern = new double[Channels];
        pattern[channel] = 1;
        return pattern;
    }

    /// <summary>Each channel changes by the real part of its number here times a current that is injected at the node.</summary>
    [MethodImpl(Kernels.Hot)]
    public void PerAmpere(int node, Span<Complex> into)
    {
        for (var first = 0; first < Channels; first += Kernels.Width)
        {
            var block = node == Node.Earth ? default : Network.NodeInjections.Of(node, perInjection[first / Kernels.Width]);
            for (var lane = 0; lane < Math.Min(Kernels.Width, Channels - first); lane++)
            {
                into[first + lane] = block[lane];
            }
        }
    }

    /// <summary>Roughly, every node's voltage at a state; empty when there are none.</summary>
    public ReadOnlyMemory<Complex> Solve(double[] state)
    {
        using var powerFlow = new ConstantPowerFlow(Network);
        return powerFlow.Solve(new PowerFlowRequest(state) { Tolerance = Rough }).Volts;
    }

    /// <summary>Solves up to eight hours roughly, each in a lane. The solution is valid until the next call.</summary>
    public WidePowerFlow Solve(ReadOnlySpan<KnownHour> hours)
    {
        eightHours.StartFrom(meanVolts.Span);
        Continue(hours, Rough);
        return eightHours;
    }

    private void Continue(ReadOnlySpan<KnownHour> hours, double tolerance)
    {
        for (var lane = 0; lane < hours.Length; lane++)
        {
            eightHours.SetState(lane, hours[lane].State);
        }

        eightHours.Solve(hours.Length, tolerance);
    }

    private bool TryRun(KnownHour[] hours)
    {
        meanVolts = Solve(Mean);
        if (meanVolts.IsEmpty)
        {
            return false;
        }

        Slopes = new AdjointSensitivity(Network, Meters).Compute(new SolvedState(Mean, meanVolts), perInjection);
        var (source, volts, rough) = (new SourceFit(this), new Complex[meanVolts.Length], new double[Channels]);
        for (var first = 0; first < hours.Length; first += Kernels.Width)
        {
            var batch = hours.AsSpan(first, Math.Min(Kernels.Width, hours.Length - first));
            Solve(batch);
            for (var lane = 0; lane < batch.Length; lane++)
            {
                if (eightHours.IsSolved(lane))
                {
                    source.Adjust(batch[lane].State, Compare(batch[lane], lane, volts, rough));
                }
            }

            Continue(batch, Exact);
            for (var lane = 0; lane < batch.Length; lane++)
            {
                if (eightHours.IsSolved(lane))
                {
                    Hours.Add(batch[lane]);
                    Residuals.Add(Compare(batch[lane], lane, volts, new double[Channels]));
                }
            }
        }

        var firstOffset = Feeder.State.SourceVolts(0, 0);
        KnownHour[] recent = [.. Hours.TakeLast(7 * 24)];
        UsualSourceVolts = [.. Enumerable.Range(firstOffset, Mean.Length - firstOffset)
            .Select(offset => recent.Sum(hour => hour.State[offset] / recent.Length))];
        return Hours.Count >= FewestHours;
    }

    private double[] Compare(KnownHour hour, int lane, Complex[] volts, double[] residuals)
    {
        eightHours.ToNodes(lane, Meters.ReadNodes, volts);
        Meters.Evaluate(volts, hour.State, residuals);
        for (var channel = 0; channel < residuals.Length; channel++)
        {
            residuals[channel] = hour.Readings[channel] - residuals[channel];
        }

        return residuals;
    }
}
