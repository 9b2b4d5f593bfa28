namespace Mslp.Plugins.JsonNetworks.Modelling;

/// <summary>Elements that both formats have.</summary>
internal static class Equipment
{
    /// <summary>A switch that drops a few ten-millionths of the voltage at 2 kA, whatever the level.</summary>
    public static Line Switch(string name, NamedBus near, NamedBus far, bool isNearOpen, bool isFarOpen, Complex? ohms = null)
    {
        var impedance = ohms ?? Math.Max(1.1e-7, 1e-7 * near.Kv);
        var type = new CableType("", SequenceMatrix.Of(3, impedance, impedance));
        return new Line(name, near.Phases(isNearOpen), far.Phases(isFarOpen), type, 1000) { IsSwitch = true, HasLength = false };
    }

    /// <summary>An admittance in siemens for each phase. One that takes no zero-sequence current is a delta.</summary>
    public static IEnumerable<NetworkElement> Shunt(string name, NamedBus bus, Complex positive, Complex zero, double hertz) =>
        zero != 0 ? [Reactor.Shunt(name, bus.Phases(), positive, zero)]
        : positive == 0 ? []
        : positive is { Real: 0, Imaginary: > 0 }
            ? [new Capacitor(name, bus.Phases(), null, 3, [new CapacitorStep(positive.Imaginary / 3 / (2 * Math.PI * hertz))])]
        : [new Reactor(name, bus.Phases(), null, [.. Enumerable.Range(0, 9).Select(entry => entry % 4 == 0 ? 3 / positive : 0)])];

    /// <summary>A load or a generator on all three phases.</summary>
    public static LoadElement Balanced(string name, NamedBus bus, Complex kva, bool isDelta = false) =>
        new(name, isDelta ? bus.Phases() : bus.PhasesAndEarth(), kva.Real, kva.Imaginary)
        {
            Wiring = isDelta ? LoadWiring.Delta : LoadWiring.Wye,
            Dependence = new VoltageDependence(LoadModel.ConstantPower, isDelta ? bus.Kv * 1000 : bus.PhaseVolts),
        };

    /// <summary>One that lies on the phases that have a power. In a delta, phase a is from a to b.</summary>
    public static LoadElement Unbalanced(string name, NamedBus bus, Complex[] kva, bool isDelta = false)
    {
        var (total, used) = (kva[0] + kva[1] + kva[2], Enumerable.Range(0, 3).Where(phase => kva[phase] != 0).ToList());
        used = used.Count == 0 || (isDelta && used.Count == 2) ? [0, 1, 2] : used;
        var phases = used.Select(phase => phase + 1);
        return Balanced(name, bus, total, isDelta) with
        {
            At = new Connection(bus.Name, !isDelta ? [.. phases, 0] : used is [var only] ? [only + 1, ((only + 1) % 3) + 1] : [.. phases]),
            ImbalanceKva = used.All(phase => kva[phase] == kva[used[0]])
                ? []
                : [.. used.Select(phase => kva[phase] - (total / used.Count))],
        };
    }

    /// <summary>A winding with the range of its tap changer, where it has one of equal steps.</summary>
    public static Winding WithTaps(this Winding winding, double one, double other, double steps) =>
        Math.Min(one, other) > 0 && one != other && Math.Abs(steps) is >= 1 and <= 10_000
            ? winding with { MinTap = Math.Min(one, other), MaxTap = Math.Max(one, other), TapSteps = (int)Math.Round(Math.Abs(steps)) }
            : winding;
}
