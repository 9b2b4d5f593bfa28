using Mslp.Networks;

namespace Mslp.Plugins.Topology.Taps;

/// <summary>The voltage that a tap control holds, as a meter would measure it.</summary>
internal sealed record RegulatedVoltage(TapControl Control, Meter Meter, Channel Channel, int Branch)
{
    /// <summary>The standard deviation of a voltage that is anywhere in the band, and now and then just outside.</summary>
    /// <remarks>One phase stands for the highest or the lowest, and the expected current for the real one, which both add to it.</remarks>
    public double SpreadVolts => Math.Max(Control.BandVolts / 3, 0.002 * Control.TargetVolts)
        + (Control.Choice == PhaseChoice.One && Control.CompensationOhms == 0 ? 0 : 0.004 * Control.TargetVolts);

    /// <summary>Null for a control that measures what no meter could.</summary>
    public static RegulatedVoltage? Of(Feeder feeder, TapControl control, int meter)
    {
        var branch = feeder.Branches.Select(each => each.Name).ToList().IndexOf(control.Transformer);
        if (branch < 0 || feeder.Description?.Find(control.Transformer) is not Transformer transformer)
        {
            return null;
        }

        var winding = transformer.Windings[control.Winding];
        var at = control.Remote ?? winding.At;
        var bus = feeder.Buses.Select(each => each.Name).ToList().IndexOf(at.Bus);
        var from = at.Conductors.IsDefaultOrEmpty ? control.Coil + 1 : at.Conductors[Math.Min(control.Coil, at.Conductors.Length - 1)];
        var to = winding.IsDelta && transformer.Phases > 1 ? (from % 3) + 1 : winding.At.Conductors[^1];
        if (bus < 0 || from is < 1 or > 3)
        {
            return null;
        }

        var channel = to is >= 1 and <= 3
            ? new Channel(meter, Quantity.LineVolts, to == (from % 3) + 1 ? from : to) : new Channel(meter, Quantity.Volts, from);

        // The flow is named so that a power flow gives the winding's current.
        return new(control, new Meter(control.Name, bus) { Flow = new MeterFlow(ElementKind.Branch, branch, true) }, channel, branch);
    }

    /// <summary>What the line-drop compensation takes off the winding's voltage.</summary>
    public double CompensationVolts(Feeder feeder, ReadOnlySpan<Complex> volts)
    {
        var branch = feeder.Branches[Branch];
        var terminal = branch.Terminals[Control.Winding];
        if (Control.CompensationOhms == 0 || terminal.Nodes[Control.Coil] is not (>= 0 and var node))
        {
            return 0;
        }

        int[] nodes = [.. branch.Terminals.SelectMany(end => end.Nodes)];
        var row = branch.Terminals.Take(Control.Winding).Sum(end => end.Nodes.Length) + Control.Coil;
        var leaving = Complex.Zero;
        for (var column = 0; column < nodes.Length; column++)
        {
            leaving -= nodes[column] == Node.Earth ? 0 : branch.AdmittanceSiemens[(row * nodes.Length) + column] * volts[nodes[column]];
        }

        return volts[node].Magnitude - (volts[node] - (Control.CompensationOhms * leaving)).Magnitude;
    }
}
