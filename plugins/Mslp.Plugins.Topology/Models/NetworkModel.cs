using Mslp.Grid;
using Mslp.Grid.Algebra;
using Mslp.Grid.Measuring;
using Mslp.Grid.Solving;
using Mslp.Plugins.Topology.Supply;

namespace Mslp.Plugins.Topology.Models;

/// <summary>What the channels read through the day on one configuration of the network, by the prior alone. Workers share it.</summary>
internal sealed class NetworkModel
{
    private const int MostHalvings = 12;
    private const double Tolerance = 1e-5;

    private readonly DaySetting day;
    private readonly double[][] expected;
    private int[]? lowestBehind;

    private NetworkModel(DaySetting day, Configuration configuration, Feeder feeder)
    {
        (this.day, Configuration, Feeder, Priors) = (day, configuration, feeder, day.PriorsOn(feeder));
        expected = new double[Priors.Length][];
        Periods = new Period[day.Steps.Periods];
        IsDead = [.. day.Observed.Metering.Channels.Select(channel => IsOnDeadConductor(feeder, day.Observed.Metering, channel))];
    }

    public Configuration Configuration { get; }

    public Feeder Feeder { get; }

    public ImmutableArray<Prior> Priors { get; }

    public Period[] Periods { get; }

    public bool[] IsDead { get; }

    public FeederGraph Graph => field ??= new FeederGraph(Feeder);

    public SupplyTree Tree => field ??= new SupplyTree(Feeder, Graph);

    /// <summary>Null when the network has no solution even without load.</summary>
    public static NetworkModel? Of(DaySetting day, Configuration configuration)
    {
        var changes = configuration.Changes;
        var model = new NetworkModel(day, configuration, changes.IsEmpty ? day.Written : day.Written.With(changes));
        return model.TrySolve() ? model : null;
    }

    public double[] ExpectedAt(int step) => expected[day.Steps.WithinDay(step)];

    /// <summary>The mean over an hour either way. A forecast jumps on the hour and demand does not, which matters to changes.</summary>
    public double[] SmoothedAt(int step) => Smoothed(step, within => expected[within]);

    /// <summary>The same of the prior's mean.</summary>
    public double[] SmoothedStateAt(int step) => Smoothed(step, within => Priors[within].Mean);

    public Period PeriodAt(int step) => Periods[day.Steps.PeriodAt(step)];

    /// <summary>
    /// The bus whose loss of supply a channel shows by reading zero: a voltage's own, and for a flow the lowest that feeds all the loads
    /// behind it. -1 where there is none.
    /// </summary>
    public int BusShownBy(int channel)
    {
        if (day.Observed.IsVoltage(channel))
        {
            return day.Observed.BusOf(channel);
        }

        lowestBehind ??= [.. day.Observed.Metering.Meters.Take(day.Observed.Meters).Select(meter =>
            meter.Flow is { Kind: not ElementKind.Load } && Graph.LoadsBehind(meter) is { LoadPhases.IsEmpty: false } behind
                ? Tree.LowestAbove(behind.LoadPhases.Select(phase => Feeder.Loads[Feeder.LoadPhases[phase].Load].Bus)) : -1)];
        return lowestBehind[day.Observed[channel].Meter];
    }

    /// <summary>Whether a channel is a flow that no load moves, as through an open branch. It rightly stands still at zero.</summary>
    public bool IsIdle(Period period, int channel) =>
        !day.Observed.IsVoltage(channel)
            && period.LoadSpreads[channel] + Math.Abs(period.Expected[channel]) < 1e-3 * day.Observed.Floors[channel];

    /// <summary>The index of a load phase; -1 where it is dead.</summary>
    public int IndexOf(LoadPhase phase)
    {
        var (first, count) = Feeder.PhasesOf(phase.Load);
        return count == 0 ? -1 : Feeder.LoadPhases.IndexOf(phase, first, count);
    }

    /// <summary>
    /// Adds to the channels a multiple of what a change from <see cref="StateChange"/> on another network does on this one.
    /// </summary>
    public void AddEffect(double factor, NetworkModel other, ReadOnlySpan<double> change, Period period, Span<double> channels)
    {
        for (var phase = 0; phase < other.Feeder.LoadPhases.Length; phase++)
        {
            if (IndexOf(other.Feeder.LoadPhases[phase]) is >= 0 and var own)
            {
                Kernels.AddScaled(factor * change[phase], period.SlopesOf(own), channels);
                Kernels.AddScaled(factor * change[other.Feeder.State.Kvar(phase)], period.SlopesOf(Feeder.State.Kvar(own)), channels);
            }
        }

        for (var offset = 0; offset < period.SourceEffects.Length; offset++)
        {
            Kernels.AddScaled(factor * change[other.Feeder.State.SourceVolts(0, 0) + offset], period.SourceEffects[offset], channels);
        }
    }

    /// <summary>The change <c>C H' p</c> that goes with weighted residuals <c>p</c>, with the sources' offsets per unit.</summary>
    /// <param name="loadScale">The factor on the loads' part of <c>C</c>.</param>
    public double[] StateChange(Period period, ReadOnlySpan<double> weighted, double loadScale)
    {
        var (causes, change) = (period.Prior.Causes, new double[Feeder.State.Count]);
        for (var variable = 0; variable < 2 * Feeder.State.Phases; variable++)
        {
            change[variable] = loadScale * Kernels.Dot(period.SlopesOf(variable), weighted);
        }

        var sizes = new double[causes.Columns];
        ReadOnlySpan<int> starts = causes.ColumnStarts.Span, rows = causes.RowIndices.Span;
        var values = causes.Values.Span;
        for (var cause = 0; cause < sizes.Length; cause++)
        {
            for (var entry = starts[cause]; entry < starts[cause + 1]; entry++)
            {
                sizes[cause] += values[entry] * change[rows[entry]];
            }
        }

        Array.Clear(change);
        causes.AddProduct(sizes, change);
        for (var offset = 0; offset < period.SourceEffects.Length; offset++)
        {
            change[Feeder.State.SourceVolts(0, 0) + offset] =
                Math.Pow(ErrorModel.SourceSpread(offset), 2) * Kernels.Dot(period.SourceEffects[offset], weighted);
        }

        return change;
    }

    private static bool IsOnDeadConductor(Feeder feeder, Metering metering, Channel channel)
    {
        bool IsDead(int phase) => feeder.ToNeutral(metering.Meters[channel.Meter].Bus, phase) is null;
        return channel.Phase == 0 ? IsDead(1) && IsDead(2) && IsDead(3)
            : IsDead(channel.Phase) || (channel.Quantity == Quantity.LineVolts && IsDead((channel.Phase % 3) + 1));
    }

    /// <summary>A prior that the feeder cannot carry is halved until it can.</summary>
    private static SolvedState? Solve(IPreparedPowerFlow powerFlow, ReadOnlyMemory<double> state, bool everywhere)
    {
        for (var halving = 0; halving <= MostHalvings; halving++)
        {
            if (powerFlow.Solve(new(state) { WatchedOnly = !everywhere, Tolerance = Tolerance }) is { Failure: null } solution)
            {
                return new SolvedState(state, solution.Volts);
            }

            state = state.ToArray().Select(value => value / 2).ToArray();
        }

        return null;
    }

    private double[] Smoothed(int step, Func<int, ReadOnlyMemory<double>> valuesAt)
    {
        var (reach, mean) = ((int)Math.Round(1 / day.Steps.Hours), new double[valuesAt(0).Length]);
        for (var other = step - reach; other <= step + reach; other++)
        {
            var within = day.Steps.WithinDay(other < expected.Length ? other : other - expected.Length);
            Kernels.AddScaled(1.0 / ((2 * reach) + 1), valuesAt(within).Span, mean);
        }

        return mean;
    }

    private IEnumerable<int> SharedCauses(SparseMatrix causes) => Enumerable.Range(0, causes.Columns).Where(cause =>
    {
        var (rows, phases) = (causes.RowIndices[causes.ColumnStarts.Span[cause]..causes.ColumnStarts.Span[cause + 1]], Feeder.LoadPhases);
        return !rows.IsEmpty && rows.Span[^1] < 2 * phases.Length
            && phases[rows.Span[0] % phases.Length].Load != phases[rows.Span[^1] % phases.Length].Load;
    });

    private bool TrySolve()
    {
        var meters = new MeterModel(Feeder, day.Observed.Metering);
        var network = new PreparedNetwork(Feeder, meters.WatchedNodes);
        using var powerFlow = network.CreatePowerFlow();
        for (var step = 0; step < expected.Length; step++)
        {
            if (step > 0 && ReferenceEquals(Priors[step], Priors[step - 1]))
            {
                expected[step] = expected[step - 1];
            }
            else if (Solve(powerFlow, Priors[step].Mean, everywhere: false) is { } point)
            {
                expected[step] = Measure(meters, point);
            }
            else
            {
                return false;
            }
        }

        var effects = new CauseEffects(day.Observed.Count);
        for (var period = 0; period < Periods.Length; period++)
        {
            var step = day.Steps.MiddleOf(period);
            var point = Solve(powerFlow, Priors[step].Mean, everywhere: true)!.Value;
            Periods[period] = Linearise(meters, network.Linearise(meters, point), point, step, effects);
        }

        return true;
    }

    private double[] Measure(MeterModel meters, SolvedState point)
    {
        var channels = new double[day.Observed.Count];
        meters.Evaluate(point.Volts.Span, point.State.Span, channels);
        foreach (var (index, control) in day.Observed.Controls.Index())
        {
            channels[day.Observed.Metered + index] -= control.CompensationVolts(Feeder, point.Volts.Span);
        }

        return channels;
    }

    /// <summary>
    /// The first period's slopes serve all, to save memory, but for currents, which answer the other way when flows turn.
    /// </summary>
    private Sensitivities Kept(Sensitivities own)
    {
        var first = Periods[0]?.Slopes ?? own;
        if (!day.Observed.Metering.Channels.Any(channel => channel.Quantity == Quantity.Amps))
        {
            return first;
        }

        var values = first.Values.ToArray();
        for (var entry = 0; entry < values.Length; entry++)
        {
            values[entry] = day.Observed[entry % own.Channels].Quantity == Quantity.Amps ? own.Values.Span[entry] : values[entry];
        }

        return own with { Values = values };
    }

    private Period Linearise(MeterModel meters, Linearisation linear, SolvedState point, int step, CauseEffects effects)
    {
        var (observed, loads) = (day.Observed, 2 * Feeder.State.Phases);
        var slopes = linear.Sensitivities;
        var ofLoads = new double[slopes.Values.Length];
        slopes.Values.Span[..(loads * observed.Count)].CopyTo(ofLoads);
        effects.Update(Priors[step].Causes, new Sensitivities(observed.Count, ofLoads));
        var drops = new double[observed.Count];
        Kernels.Combine(point.State.Span[..loads], ofLoads, observed.Count, drops);
        var busVolts = new float[3 * Feeder.Buses.Length];
        for (var index = 0; index < busVolts.Length; index++)
        {
            busVolts[index] = (float)(Phasor(index / 3, (index % 3) + 1)?.Magnitude ?? double.NaN);
        }

        var inPeriod = expected.Where((_, other) => day.Steps.PeriodAt(other) == day.Steps.PeriodAt(step)).Distinct().ToList();
        return new Period
        {
            Prior = Priors[step],
            Slopes = Kept(slopes),
            Expected = expected[step],
            LoadCovariance = effects.Covariance.ToArray(),
            Shared = [.. SharedCauses(Priors[step].Causes).Select(cause => (cause, effects.Of(cause)[..observed.Count].ToArray()))],
            LoadSpreads = [.. drops.Select((_, channel) => Math.Sqrt(effects.Covariance[channel * (effects.Width + 1)]))],
            Least = [.. drops.Select((_, channel) => inPeriod.Min(readings => readings[channel]))],
            Drops = drops,
            TapEffects = [.. day.Taps.Select(tap => tap.Effects(meters, linear, point))],
            SourceEffects = [.. Enumerable.Range(0, 3 * Feeder.Sources.Length).Select(SourceEffect)],
            BusVolts = busVolts,
            Phasors = [.. observed.Metering.Channels.Select((channel, index) => Phasor(observed.BusOf(index), channel.Phase) ?? 0)],
        };

        Complex? Phasor(int bus, int phase) => Feeder.ToNeutral(bus, phase)?.Across(point.Volts.Span);

        double[] SourceEffect(int offset) =>
        [
            .. Enumerable.Range(0, observed.Count)
                .Select(channel => slopes[channel, loads + offset] * Feeder.Sources[offset / 3].Volts[0].Magnitude),
        ];
    }
}
