using Mslp.Networks;

namespace Mslp.Grid.Controls;

internal static class CapacitorRelay
{
    /// <summary>The step that a control wants to add or take out at a solution; null when it is content, or can do no more.</summary>
    public static ControlAction? Sample(CapacitorControl control, Feeder feeder, ReadOnlySpan<Complex> nodeVolts)
    {
        if (feeder.Branches.FirstOrDefault(known => known.Name == control.Capacitor) is not { Element: Capacitor bank } own
            || feeder.Branches.FirstOrDefault(known => known.Name == control.Branch) is not { } branch
            || (uint)control.Terminal >= branch.Terminals.Length)
        {
            return null;
        }

        var last = bank.Steps.Index().LastOrDefault(step => step.Item.IsOn, (-1, null!)).Index;
        var (volts, value, kvar) = Measure(control, branch, bank.To is null, nodeVolts);
        var ratedVolts = feeder.Buses[own.Terminals[0].Bus].NominalVolts * (bank.To is null ? Math.Sqrt(3) : 1);
        var stepKvar = 2e-3 * Math.PI * feeder.Description!.Hertz * bank.Steps[0].Farads * bank.Phases * ratedVolts * ratedVolts;
        var (isTooMuch, isTooLittle) = control.Quantity switch
        {
            ControlQuantity.Amps or ControlQuantity.Kvar => (value < control.Off, value > control.On),
            ControlQuantity.Volts => (value > control.Off, value < control.On),
            _ => (value > control.Off, value < control.On && kvar > 0.5 * stepKvar * (last < 0 ? bank.Steps.Length : 1)),
        };
        var limits = control.Quantity == ControlQuantity.Volts ? null : control.OverrideVolts;
        return last >= 0 && (isTooMuch || volts > limits?.Most) ? new(control.DelaySeconds.Off, Switched(bank, last, isOn: false))
            : last + 1 < bank.Steps.Length && (isTooLittle || (last < 0 && volts < limits?.Least))
                ? new(control.DelaySeconds.On, Switched(bank, last + 1, isOn: true))
            : null;
    }

    private static Capacitor Switched(Capacitor bank, int step, bool isOn) =>
        bank with { Steps = bank.Steps.SetItem(step, bank.Steps[step] with { IsOn = isOn }) };

    /// <summary>The voltage, the control's own quantity, and the reactive power into the terminal.</summary>
    private static (double Volts, double Value, double Kvar) Measure(
        CapacitorControl control, Branch branch, bool isDelta, ReadOnlySpan<Complex> nodeVolts)
    {
        var (allVolts, allAmps) = ControlLoop.At(branch, nodeVolts);
        var count = branch.Terminals[0].Nodes.Length;
        var (volts, amps) =
            (allVolts.AsSpan(control.Terminal * count, count).ToArray(), allAmps.AsSpan(control.Terminal * count, count).ToArray());
        var phases = branch.Kind == BranchKind.Transformer ? count - 1 : count;
        double Chosen(Complex[] values, PhaseChoice choice, int index, bool isBetweenPhases) => choice switch
        {
            PhaseChoice.Highest => values.Take(phases).Max(value => value.Magnitude),
            PhaseChoice.Lowest => values.Take(phases).Min(value => value.Magnitude),
            PhaseChoice.Mean => values.Take(phases).Average(value => value.Magnitude),
            _ => (values[index] - (isBetweenPhases ? values[(index + 1) % phases] : 0)).Magnitude,
        };

        var conductor = (uint)control.Conductor < phases ? control.Conductor : 0;
        var isByAmps = control.Quantity == ControlQuantity.Amps;
        var voltage = Chosen(volts, isByAmps ? PhaseChoice.One : control.Choice, isByAmps ? 0 : conductor, isDelta);
        var kva = volts.Zip(amps, (v, i) => v * Complex.Conjugate(i) / 1000).Aggregate(Complex.Add);
        var powerFactor = kva == 0 ? 1 : Math.Abs(kva.Real) / kva.Magnitude;
        var value = control.Quantity switch
        {
            ControlQuantity.Amps => Chosen(amps, control.Choice, conductor, isBetweenPhases: false),
            ControlQuantity.Volts => voltage,
            ControlQuantity.Kvar => kva.Imaginary,
            _ => kva.Imaginary < 0 ? 2 - powerFactor : powerFactor,
        };
        return (voltage, value, kva.Imaginary);
    }
}
