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
    private readonly float[]?[] busVolts;
    private int[]? lowestBehind;

    private NetworkModel(DaySetting day, SwitchedNetwork switched)
    {
        (this.day, Switched, Feeder, IsDead, Priors) = (day, switched, switched.Feeder, switched.IsDead, day.PriorsOn(switched.Feeder));
        (expected, Periods, busVolts) = (new double[Priors.Length][], new Period[day.Steps.Periods], new float[day.Steps.Periods][]);
    }

    public SwitchedNetwork Switched { get; }

    public Configuration Configuration => Switched.Configuration;

    public Feeder Feeder { get; }

    public ImmutableArray<Prior> Priors { get; }

    public Period[] Periods { get; }

    public bool[] IsDead { get; }

    public FeederGraph Graph => Switched.Graph;

    public SupplyTree Tree => Switched.Tree;

    /// <summary>Null when the network has no solution even without load.</summary>
    public static NetworkModel? Of(DaySetting day, SwitchedNetwork switched) =>
        new NetworkModel(day, switched) is var model && model.TrySolve() ? model : null;

    /// <summary>The volts to neutral in a step's period, at <c>3 * bus + phase - 1</c>; NaN where absent or dead.</summary>
    public float[] BusVoltsAt(int step) => day.Steps.PeriodAt(step) is var period && busVolts[period] is { } known ? known
        : busVolts[period] = SolveBusVolts(Switched.Prepare(), period);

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

    private bool TrySolve()
    {
        var network = Switched.Prepare();
        using var powerFlow = network.CreatePowerFlow();
        for (var step = 0; step < expected.Length; step++)
        {
            if (step > 0 && ReferenceEquals(Priors[step], Priors[step - 1]))
            {
                expected[step] = expected[step - 1];
            }
            else if (Solve(powerFlow, Priors[step].Mean, everywhere: false) is { } point)
            {
                expected[step] = Measure(point);
            }
            else
            {
                return false;
            }
        }

        // Slopes hardly change with the load, but those of currents, which answer the other way when flows turn, and of controls.
        var varies = !day.Observed.Controls.IsEmpty || day.Observed.HasCurrents;
        var effects = new CauseEffects(day.Observed.Count);
        for (var period = 0; period < Periods.Length; period++)
        {
            var (step, isOwn) = (day.Steps.MiddleOf(period), period == 0 || varies);
            var point = Solve(powerFlow, Priors[step].Mean, everywhere: isOwn)!.Value;
            Periods[period] = Linearise(isOwn ? network.Linearise(Switched.Meters, point) : null, point, step, effects);
            busVolts[period] = Configuration.Found.IsEmpty ? null : SolveBusVolts(network, period);
        }

        return true;
    }

    private float[] SolveBusVolts(PreparedNetwork network, int period)
    {
        using var powerFlow = network.CreatePowerFlow();
        var point = Solve(powerFlow, Priors[day.Steps.MiddleOf(period)].Mean, everywhere: true)!.Value;
        var volts = new float[3 * Feeder.Buses.Length];
        for (var index = 0; index < volts.Length; index++)
        {
            volts[index] = (float)(Feeder.ToNeutral(index / 3, (index % 3) + 1)?.Across(point.Volts.Span).Magnitude ?? double.NaN);
        }

        return volts;
    }

    private double[] Measure(SolvedState point)
    {
        var channels = new double[day.Observed.Count];
        Switched.Meters.Evaluate(point.Volts.Span, point.State.Span, channels);
        for (var control = 0; control < day.Observed.Controls.Length; control++)
        {
            channels[day.Observed.Metered + control] -= day.Observed.Controls[control].CompensationVolts(Feeder, point.Volts.Span);
        }

        return channels;
    }

    /// <summary>To save memory, a later period keeps only its currents' own slopes.</summary>
    private Sensitivities Kept(Sensitivities own)
    {
        var first = Periods[0]?.Slopes ?? own;
        if (!day.Observed.HasCurrents)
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

    /// <param name="linear">Null to take the first period's slopes.</param>
    private Period Linearise(Linearisation? linear, SolvedState point, int step, CauseEffects effects)
    {
        var (observed, loads, slopes) = (day.Observed, 2 * Feeder.State.Phases, linear?.Sensitivities ?? Periods[0].Slopes);
        var ofLoads = new double[slopes.Values.Length];
        slopes.Values.Span[..(loads * observed.Count)].CopyTo(ofLoads);
        effects.Update(Priors[step].Causes, new Sensitivities(observed.Count, ofLoads));
        double[] drops = new double[observed.Count], spreads = new double[observed.Count];
        Kernels.Combine(point.State.Span[..loads], ofLoads, observed.Count, drops);
        var phasors = new Complex[observed.Count];
        for (var channel = 0; channel < observed.Count; channel++)
        {
            spreads[channel] = Math.Sqrt(effects.Covariance[channel * (effects.Width + 1)]);
            phasors[channel] = Feeder.ToNeutral(observed.BusOf(channel), observed[channel].Phase)?.Across(point.Volts.Span) ?? 0;
        }

        return new Period
        {
            Prior = Priors[step],
            Slopes = Kept(slopes),
            Expected = expected[step],
            LoadCovariance = effects.Covariance.ToArray(),
            Shared = SharedCauses(Priors[step].Causes, effects),
            LoadSpreads = spreads,
            Least = LeastInPeriodOf(step),
            Drops = drops,
            TapEffects = linear is null ? Array.ConvertAll(Periods[0].TapEffects, effect => AtVoltsOf(step, effect))
                : [.. day.Taps.Select(tap => tap.Effects(Switched.Meters, linear, point))],
            SourceEffects = linear is null ? Periods[0].SourceEffects : SourceEffects(slopes),
            Phasors = phasors,
        };
    }

    private SharedCause[] SharedCauses(SparseMatrix causes, CauseEffects effects)
    {
        var (shared, phases) = (new List<SharedCause>(), Feeder.LoadPhases);
        for (var cause = 0; cause < causes.Columns; cause++)
        {
            var rows = causes.RowIndices.Span[causes.ColumnStarts.Span[cause]..causes.ColumnStarts.Span[cause + 1]];
            if (!rows.IsEmpty && rows[^1] < 2 * phases.Length
                && phases[rows[0] % phases.Length].Load != phases[rows[^1] % phases.Length].Load)
            {
                shared.Add(new(cause, effects.Of(cause)[..day.Observed.Count].ToArray()));
            }
        }

        return [.. shared];
    }

    private double[] LeastInPeriodOf(int step)
    {
        double[] least = [.. expected[step]];
        for (var other = 0; other < expected.Length; other++)
        {
            var isWithin = day.Steps.PeriodAt(other) == day.Steps.PeriodAt(step);
            for (var channel = 0; isWithin && channel < least.Length; channel++)
            {
                least[channel] = Math.Min(least[channel], expected[other][channel]);
            }
        }

        return least;
    }

    /// <summary>A tap moves each voltage in proportion to it.</summary>
    private double[] AtVoltsOf(int step, double[] firstEffect)
    {
        double[] effect = [.. firstEffect];
        for (var channel = 0; channel < effect.Length; channel++)
        {
            var first = Periods[0].Expected[channel];
            effect[channel] *= day.Observed.IsVoltage(channel) && first > 0 ? expected[step][channel] / first : 1;
        }

        return effect;
    }

    private double[][] SourceEffects(Sensitivities slopes)
    {
        var effects = new double[3 * Feeder.Sources.Length][];
        for (var offset = 0; offset < effects.Length; offset++)
        {
            var own = slopes.Values.Span.Slice((Feeder.State.SourceVolts(0, 0) + offset) * slopes.Channels, slopes.Channels);
            Kernels.AddScaled(Feeder.Sources[offset / 3].Volts[0].Magnitude, own, effects[offset] = new double[own.Length]);
        }

        return effects;
    }
}
