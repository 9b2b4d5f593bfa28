using Mslp.Grid.Algebra;
using Mslp.Grid.Measuring;
using Mslp.Grid.Solving;

namespace Mslp.Plugins.Calibration;

/// <summary>
/// The past hours put through the written model, each with the source voltage that suits its readings best. What the readings
/// then differ by is what calibration explains.
/// </summary>
internal sealed class Replay : IDisposable
{
    private const int FewestHours = 12;

    // Residuals are wanted to a millivolt; a first look at the source, and the lines' currents, need far less.
    private const double Exact = 3e-6;
    private const double Rough = 3e-4;

    private readonly ConstantPowerFlow powerFlow;
    private readonly List<Phasors[]> perInjection = [];

    private Replay(Day day, PastDemand past)
    {
        (Day, Unknown, Meters) = (day, past.Unknown, new MeterModel(day.Feeder, day.Metering));
        Network = new FactorisedNetwork(day.Feeder, Meters.WatchedNodes);
        powerFlow = new ConstantPowerFlow(Network);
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

    public FactorisedNetwork Network { get; }

    public bool[] Unknown { get; }

    /// <summary>The mean state of the past hours, where the channels are linearised.</summary>
    public double[] Mean { get; }

    public Sensitivities Slopes { get; private set; } = new(0, default);

    public List<KnownHour> Hours { get; } = [];

    /// <summary>For each of <see cref="Hours"/>, readings less what the model gives; NaN where there is no reading.</summary>
    public List<double[]> Residuals { get; } = [];

    public ImmutableArray<double> UsualSourceVolts { get; private set; } = [];

    /// <summary>Null when too little is known of the past, or the feeder cannot carry it.</summary>
    public static Replay? Of(Day day, PastDemand past)
    {
        if (past.Hours.Length < FewestHours)
        {
            return null;
        }

        var replay = new Replay(day, past);
        return replay.TryRun(past.Hours) ? replay : null;
    }

    /// <summary>The change of every channel per unit of one number of the state.</summary>
    public ReadOnlySpan<double> SlopesOf(int variable) => Slopes.Values.Span.Slice(variable * Channels, Channels);

    /// <summary>Whether a channel has a reading in any of the hours.</summary>
    public bool IsRead(int channel) => Residuals.Exists(residuals => !double.IsNaN(residuals[channel]));

    /// <summary>The pattern that moves one channel alone.</summary>
    public double[] Only(int channel) => [.. Enumerable.Range(0, Channels).Select(other => other == channel ? 1.0 : 0)];

    /// <summary>A channel changes by the real part of this times a current that is injected at the node.</summary>
    public Complex PerAmpere(int channel, int node)
    {
        var row = Network.RowOf(node);
        var (block, lane) = Math.DivRem(channel, Kernels.Width);
        return new Complex(perInjection[block][row].Real[lane], perInjection[block][row].Imaginary[lane]);
    }

    /// <summary>Roughly, every node's voltage at a state, valid until the next call; empty when there are none.</summary>
    public ReadOnlyMemory<Complex> Solve(double[] state) => powerFlow.Solve(new PowerFlowRequest(state) { Tolerance = Rough }).Volts;

    public void Dispose() => powerFlow.Dispose();

    private bool TryRun(KnownHour[] hours)
    {
        if (Solve(Mean) is not { IsEmpty: false } volts)
        {
            return false;
        }

        Slopes = new AdjointSensitivity(Network, Meters).Compute(new SolvedState(Mean, volts), (_, block) => perInjection.Add(block));
        var source = new SourceFit(this);
        foreach (var hour in hours)
        {
            var residuals = new double[Channels];
            volts = Compare(hour, residuals, default);
            if (!volts.IsEmpty)
            {
                source.Adjust(hour.State, residuals);
            }

            if (!volts.IsEmpty && !Compare(hour, residuals, volts).IsEmpty)
            {
                Hours.Add(hour);
                Residuals.Add(residuals);
            }
        }

        var firstOffset = Feeder.State.SourceVolts(0, 0);
        KnownHour[] recent = [.. Hours.TakeLast(7 * 24)];
        UsualSourceVolts = [.. Enumerable.Range(firstOffset, Mean.Length - firstOffset)
            .Select(offset => recent.Sum(hour => hour.State[offset] / recent.Length))];
        return Hours.Count >= FewestHours;
    }

    private ReadOnlyMemory<Complex> Compare(KnownHour hour, double[] residuals, ReadOnlyMemory<Complex> nearby)
    {
        var request =
            new PowerFlowRequest(hour.State) { WatchedOnly = true, StartVolts = nearby, Tolerance = nearby.IsEmpty ? Rough : Exact };
        var volts = powerFlow.Solve(request).Volts;
        if (!volts.IsEmpty)
        {
            Meters.Evaluate(volts.Span, hour.State, residuals);
            for (var channel = 0; channel < residuals.Length; channel++)
            {
                residuals[channel] = hour.Readings[channel] - residuals[channel];
            }
        }

        return volts;
    }
}
