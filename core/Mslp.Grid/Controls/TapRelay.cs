using Mslp.Grid.Elements;
using Mslp.Networks;

namespace Mslp.Grid.Controls;

internal static class TapRelay
{
    // It takes this share of the steps that seem needed, so as not to overshoot.
    private const double Caution = 0.7;

    /// <summary>The tap change that a control wants at a solution; null when it is content, or can do no more.</summary>
    public static ControlAction? Sample(TapControl control, Feeder feeder, ReadOnlySpan<Complex> nodeVolts)
    {
        if (feeder.Branches.FirstOrDefault(known => known.Name == control.Transformer) is not { Element: Transformer bank } branch
            || Math.Max(control.Winding, control.TappedWinding) >= bank.Windings.Length)
        {
            return null;
        }

        var (sensed, own) = Measure(control, bank, branch, feeder, nodeVolts);
        var error = own > control.LimitVolts ? control.LimitVolts.Value - own
            : Math.Abs(control.TargetVolts - sensed) > control.BandVolts / 2 ? control.TargetVolts - sensed : 0;
        var (measured, tapped) = (bank.Windings[control.Winding], bank.Windings[control.TappedWinding]);
        var increment = (tapped.MaxTap - tapped.MinTap) / tapped.TapSteps;
        var ratedVolts = measured.Kv * 1000 / (!measured.IsDelta && bank.Phases is 2 or 3 ? Math.Sqrt(3) : 1);
        var needed = Math.Round(error / ratedVolts / increment) * (control.TappedWinding == control.Winding ? 1 : -1);
        if (!double.IsFinite(needed) || needed == 0 || control.StepsAtOnce <= 0
            || (needed > 0 ? tapped.Tap >= tapped.MaxTap : tapped.Tap <= tapped.MinTap))
        {
            return null;
        }

        var steps = Math.Clamp(Math.Floor(Caution * Math.Abs(needed * increment) / increment), 1, control.StepsAtOnce);
        var tap = Math.Min(Math.Max(tapped.Tap + Math.CopySign(steps * increment, needed), tapped.MinTap), tapped.MaxTap);
        return new(control.DelaySeconds, bank with { Windings = bank.Windings.SetItem(control.TappedWinding, tapped with { Tap = tap }) });
    }

    /// <summary>The voltage that the relay holds in its band, and the one at the winding itself.</summary>
    private static (double Sensed, double Own) Measure(
        TapControl control, Transformer bank, Branch branch, Feeder feeder, ReadOnlySpan<Complex> nodeVolts)
    {
        var (volts, amps) = ControlLoop.At(branch, nodeVolts);
        var coils = Enumerable.Range(0, bank.Phases).Select(phase => bank.Coil(control.Winding, phase)).ToList();
        var seen = (Complex[])volts.Clone();
        if (control.Remote is { } remote)
        {
            var bus = feeder.Buses.Index().FirstOrDefault(known => known.Item.Name == remote.Bus, (-1, null!)).Index;
            for (var (index, first) = (0, control.Winding * (bank.Phases + 1)); index <= bank.Phases; index++)
            {
                var conductor = index == bank.Phases ? 0 : index < remote.Conductors.Length ? remote.Conductors[index] : index + 1;
                seen[first + index] = bus < 0 ? Complex.NaN : feeder.FindNode(bus, conductor) is { } node ? nodeVolts[node] : 0;
            }
        }

        double Size((int Start, int End) coil) => (seen[coil.Start] - seen[coil.End]).Magnitude;
        var (start, end) = control.Choice switch
        {
            PhaseChoice.Highest => coils.MaxBy(Size),
            PhaseChoice.Lowest => coils.MinBy(Size),
            _ => coils[control.Coil < coils.Count ? Math.Max(control.Coil, 0) : 0],
        };
        return control.Remote is null
            ? ((volts[start] - volts[end] + (control.CompensationOhms * amps[start])).Magnitude, Size((start, end)))
            : (Size((start, end)), (volts[coils[0].Start] - volts[coils[0].End]).Magnitude);
    }
}
