using Mslp.Grid.Algebra;

namespace Mslp.Estimation;

/// <summary>Joins a forecast and the phase splits into each step's prior: a mean, and the causes that move the state from it.</summary>
internal sealed class PriorBuilder(Day day, Forecast forecast)
{
    // Standard deviations of the source's positive and negative sequence, as shares of its voltage.
    private const double SourceLevel = 0.03;
    private const double SourceUnbalance = 0.01;

    // A load's phases differ from their shares by this much of its variance, and of its squared mean, over their number.
    // Shares that calibration has not learned are themselves in doubt.
    private const double ApartFromLearned = 0.42;
    private const double ApartFromAssumed = 0.6;
    private const double ApartOfMean = 0.02;

    // The share of a change in active power that comes with the load's usual reactive power.
    private const double ReactiveFollows = 0.5;

    private readonly LoadSpreads spreads = new(day);
    private readonly Dictionary<int, double[][]> contrasts =
        day.Feeder.Loads.Select((_, load) => day.Feeder.PhasesOf(load).Count).Distinct().ToDictionary(count => count, Contrasts.Of);

    public Feeder Feeder => day.Feeder;

    /// <summary>A builder for the same day on a feeder with the same loads.</summary>
    public PriorBuilder On(Feeder feeder) => feeder == day.Feeder ? this : new(day with { Feeder = feeder }, forecast);

    public ImmutableArray<Prior> Build(PhaseSplits assumed, Calibration? calibration = null)
    {
        var (splits, apart) = calibration?.Splits is { } learned ? (learned, ApartFromLearned) : (assumed, ApartFromAssumed);
        var sourceVolts = calibration?.SourceVolts ?? [];
        var priors = ImmutableArray.CreateBuilder<Prior>(day.Times.Length);
        for (var step = 0; step < day.Times.Length; step++)
        {
            var repeats = step > 0 && HourOf(step) == HourOf(step - 1)
                && AreEqual(forecast.Steps[step], forecast.Steps[step - 1]) && AreEqual(splits.Steps[step], splits.Steps[step - 1]);
            priors.Add(repeats ? priors[^1] : Build(forecast.Steps[step], splits.Steps[step], HourOf(step), apart, sourceVolts));
        }

        return priors.MoveToImmutable();
    }

    private static bool AreEqual(Demand a, Demand b) =>
        a.Loads.AsSpan().SequenceEqual(b.Loads.AsSpan()) && a.SharedKw.AsSpan().SequenceEqual(b.SharedKw.AsSpan());

    private static bool AreEqual(PhaseSplit a, PhaseSplit b) =>
        a.Shares.AsSpan().SequenceEqual(b.Shares.AsSpan()) && a.ShiftsKw.AsSpan().SequenceEqual(b.ShiftsKw.AsSpan())
        && a.SunshineKw.AsSpan().SequenceEqual(b.SunshineKw.AsSpan()) && a.ShiftSpreadsKw.AsSpan().SequenceEqual(b.ShiftSpreadsKw.AsSpan());

    private int HourOf(int step) => day.Times[step].InZone(day.Zone).Hour;

    private Prior Build(Demand demand, PhaseSplit split, int hour, double apart, ImmutableArray<double> sourceVolts)
    {
        var (feeder, layout) = (day.Feeder, day.Feeder.State);
        var mean = new double[layout.Count];
        var causes = new SparseBuilder(layout.Count);
        for (var phase = 0; phase < layout.Phases; phase++)
        {
            var power = demand.Loads[feeder.LoadPhases[phase].Load];
            mean[phase] = (power.Kw * split.Shares[phase]) + (split.ShiftsKw.IsDefaultOrEmpty ? 0 : split.ShiftsKw[phase]);
            mean[layout.Kvar(phase)] = power.Kvar * split.Shares[phase];
        }

        sourceVolts.CopyTo(mean, layout.SourceVolts(0, 0));
        for (var load = 0; load < feeder.Loads.Length; load++)
        {
            AddOwnCauses(causes, load, demand.Loads[load], split, hour, apart);
        }

        AddSharedCauses(causes, demand, split);
        for (var offset = 0; offset < 3 * layout.Sources; offset++)
        {
            causes.Add(layout.SourceVolts(0, 0) + offset,
                feeder.Sources[offset / 3].Volts[0].Magnitude * (offset % 3 == 0 ? SourceLevel : SourceUnbalance));
            causes.EndColumn();
        }

        return new Prior(mean, causes.Build());
    }

    /// <summary>
    /// Each cause moves the phases by their shares, and as far as it is sunshine it also moves those that have the solar.
    /// </summary>
    private void AddSharedCauses(SparseBuilder causes, Demand demand, PhaseSplit split)
    {
        var (phases, sunshine) = (day.Feeder.LoadPhases, split.SunshineKw.IsDefault ? [] : split.SunshineKw);
        var solar = new double[sunshine.IsEmpty ? 0 : demand.Loads.Length];
        for (var phase = 0; phase < sunshine.Length; phase++)
        {
            solar[phases[phase].Load] += sunshine[phase];
        }

        double Uneven(int phase) => sunshine.IsEmpty ? 0 : sunshine[phase] - (solar[phases[phase].Load] * split.Shares[phase]);
        var (unexplained, forecast) = (1.0, demand.SharedKw.IsDefault ? 0 : demand.SharedKw.Length);
        foreach (var (index, shared) in spreads.SharedKw(demand).Index())
        {
            var sun = index >= forecast || sunshine.IsEmpty ? 0 : Kernels.Dot(solar, shared.AsSpan()) / (Kernels.Dot(solar, solar) + 1e-9);
            unexplained -= sun * sun;
            for (var phase = 0; phase < phases.Length; phase++)
            {
                causes.Add(phase, (shared[phases[phase].Load] * split.Shares[phase]) + (sun * Uneven(phase)));
            }

            causes.EndColumn();
        }

        for (var phase = 0; phase < sunshine.Length && unexplained > 0; phase++)
        {
            causes.Add(phase, Math.Sqrt(unexplained) * Uneven(phase));
        }

        causes.EndColumn();
    }

    private void AddOwnCauses(SparseBuilder causes, int load, LoadPower power, PhaseSplit split, int hour, double apartOfVariance)
    {
        var (first, count) = day.Feeder.PhasesOf(load);
        var toKvar = day.Feeder.State.Phases;
        var (kw, kvar) = spreads.Of(load, hour, power);
        var kvarPerKw = power.Kw > 0 ? Math.Clamp(ReactiveFollows * power.Kvar / power.Kw, -0.9 * kvar / kw, 0.9 * kvar / kw) : 0;
        var ownKvar = Math.Sqrt((kvar * kvar) - (kvarPerKw * kvarPerKw * kw * kw));
        foreach (var (start, spread, follows, size) in new[] { (first, kw, kvarPerKw, power.Kw), (first + toKvar, ownKvar, 0, power.Kvar) })
        {
            for (var phase = 0; phase < count; phase++)
            {
                causes.Add(start + phase, spread * split.Shares[first + phase]);
                causes.Add(start + phase + toKvar, follows * spread * split.Shares[first + phase]);
            }

            causes.EndColumn();
            var shift = start == first && !split.ShiftSpreadsKw.IsDefaultOrEmpty ? split.ShiftSpreadsKw[load] : 0;
            var apart =
                Math.Sqrt((((apartOfVariance * spread * spread) + (ApartOfMean * size * size)) / Math.Max(count, 1)) + (shift * shift));
            foreach (var contrast in contrasts[count])
            {
                for (var phase = 0; phase < count; phase++)
                {
                    causes.Add(start + phase, apart * contrast[phase]);
                    causes.Add(start + phase + toKvar, follows * apart * contrast[phase]);
                }

                causes.EndColumn();
            }
        }
    }
}
