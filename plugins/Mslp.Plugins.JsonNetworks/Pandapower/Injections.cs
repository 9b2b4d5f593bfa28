namespace Mslp.Plugins.JsonNetworks.Pandapower;

/// <summary>What stands at one bus: grids, loads, generators, shunts and wards.</summary>
internal sealed class Injections(Net net)
{
    // The voltage factor that pandapower puts into a grid's short-circuit impedance.
    private const double VoltageFactor = 1.1;

    private readonly ILookup<(double?, double?), Row> shuntSteps =
        net.Tables["shunt_characteristic_table"].ToLookup(row => (row.Optional("id_characteristic"), row.Optional("step")));

    /// <summary>A grid holds its positive sequence still. Its short-circuit power, if given, lets the other two move.</summary>
    public VoltageSource Grid(Row row)
    {
        var source = Slack(row) with { Degrees = net.HasAngles ? row.Number("va_degree", 0) : 0 };
        if (row.Optional("s_sc_max_mva") is not (> 0 and var mva))
        {
            return source;
        }

        var ratio = row.Optional("rx_max") ?? 0.1;
        var ohms = new Complex(ratio, 1) / double.Hypot(ratio, 1) * VoltageFactor * source.Kv * source.Kv / mva;
        var zero = new Complex(row.Optional("r0x0_max") ?? ratio, 1) * ohms.Imaginary * (row.Optional("x0x_max") ?? 1);

        // Any stiffer, the positive sequence would round the others away.
        return source with { PositiveOhms = 1e-6 * ohms, NegativeOhms = ohms, ZeroOhms = zero };
    }

    public LoadElement Balanced(Row row)
    {
        var sign = row.Table == "sgen" && !Net.IsOld(row, "p_mw") ? -1 : 1;
        var kva = sign * row.Number("scaling", 1) * Power(row, "p_mw", "q_mvar");
        return Placed(row, Equipment.Balanced(net.NameOf(row), Bus(row), kva, IsDelta(row)));
    }

    public LoadElement Unbalanced(Row row)
    {
        var scaling = row.Number("scaling", 1) * (row.Table == "asymmetric_sgen" ? -1 : 1);
        Complex[] kva = [.. "abc".Select(phase => scaling * Power(row, $"p_{phase}_mw", $"q_{phase}_mvar"))];
        return Placed(row, Equipment.Unbalanced(net.NameOf(row), Bus(row), kva, IsDelta(row)));
    }

    public LoadElement Motor(Row row)
    {
        var shaft = Net.Kilo(row, "pn_mech_mw") * row.Number("loading_percent") * row.Number("scaling", 1);
        var kw = shaft / row.Positive("efficiency_percent");
        var factor = row.Positive("cos_phi") is <= 1 and var cosine ? cosine : throw row.Wrong("cos_phi", "must be 1 at most");
        return Placed(row, Equipment.Balanced(net.NameOf(row), Bus(row), new(kw, Math.Abs(kw) * Math.Tan(Math.Acos(factor)))));
    }

    public NetworkElement Generator(Row row)
    {
        if (row.OptionalFlag("slack") == true)
        {
            return Slack(row) with { Name = $"gen_{row.Name}" };
        }

        var isOld = Net.IsOld(row, "p_mw");
        var kw = Net.Kilo(row, "p_mw") * row.Number("scaling", 1) * (isOld ? 1 : -1);
        var limits = isOld ? (-row.Optional("max_q_kvar"), -row.Optional("min_q_kvar"))
            : (row.Optional("min_q_mvar") * 1000, row.Optional("max_q_mvar") * 1000);
        return Holding(row, net.NameOf(row), Bus(row), kw, row.Positive("vm_pu"), limits);
    }

    public IEnumerable<NetworkElement> Shunt(Row row)
    {
        var (bus, step) = (Bus(row), row.Number("step", 1));
        var kva = row.OptionalFlag("step_dependency_table") != true ? step * Power(row, "p_mw", "q_mvar")
            : shuntSteps[(row.Number("id_characteristic_table"), step)].FirstOrDefault() is { } listed ? Power(listed, "p_mw", "q_mvar")
            : throw row.Fault("shunt_characteristic_table has no row for its step.");
        return Admittance(net.NameOf(row), bus, kva, row.Optional("vn_kv") is null ? bus.Kv : row.Positive("vn_kv"));
    }

    /// <summary>A load and a shunt. An extended ward also has a voltage that is held behind an impedance, with no active power.</summary>
    public IEnumerable<NetworkElement> Ward(Row row)
    {
        var (name, bus) = (net.NameOf(row), Bus(row));
        NetworkElement[] ward =
        [
            Placed(row, Equipment.Balanced(name, bus, Power(row, "ps_mw", "qs_mvar"))),
            .. Admittance(name, bus, Power(row, "pz_mw", "qz_mvar"), bus.Kv),
        ];
        if (row.Table == "ward")
        {
            return ward;
        }

        var (inner, ohms) = (bus with { Name = name }, new Complex(row.Number("r_ohm"), row.Number("x_ohm")));
        return
        [
            .. ward,
            new Reactor($"{name}_series", bus.Phases(), inner.Phases(), SequenceMatrix.Of(3, ohms, ohms)) { IsInService = bus.IsInService },
            Holding(row, $"{name}_held", inner, 0, row.Positive("vm_pu"), default),
        ];
    }

    /// <summary>A converter at each end holds the voltage there.</summary>
    public IEnumerable<NetworkElement> DcLine(Row row)
    {
        var sent = Net.Kilo(row, "p_mw");
        var received = (Math.Abs(sent) * (1 - (row.Number("loss_percent") / 100))) - Net.Kilo(row, "loss_mw");
        NetworkElement End(string end, bool sends) => Holding(
            row,
            $"{net.NameOf(row)}_{end}",
            net.Buses.At(row, $"{end}_bus"),
            sends ? Math.Abs(sent) : -received,
            row.Positive($"vm_{end}_pu"),
            (row.Optional($"min_q_{end}_mvar") * 1000, row.Optional($"max_q_{end}_mvar") * 1000));
        return [End("from", sent > 0), End("to", sent <= 0)];
    }

    private static Complex Power(Row row, string active, string reactive) => new(Net.Kilo(row, active), Net.Kilo(row, reactive));

    private static bool IsDelta(Row row) => row.Text("type") == "delta";

    private NamedBus Bus(Row row) => net.Buses.At(row, "bus");

    private VoltageSource Slack(Row row) =>
        new(net.NameOf(row), Bus(row).Phases(), Bus(row).Kv) { PerUnit = row.Positive("vm_pu"), IsInService = Bus(row).IsInService };

    /// <summary>runpp_3ph earths a shunt. A balanced net does not say, and most capacitor banks are deltas.</summary>
    private IEnumerable<NetworkElement> Admittance(string name, NamedBus bus, Complex kva, double kv)
    {
        var siemens = Complex.Conjugate(kva) / 1000 / (kv * kv);
        return Equipment.Shunt(name, bus, siemens, net.IsUnbalanced ? siemens : 0, net.Hertz)
            .Select(shunt => shunt with { IsInService = bus.IsInService });
    }

    private LoadElement Placed(Row row, LoadElement load)
    {
        if (net.IsUnbalanced && row.Flag("in_service") && (row.Text("type") is not ("wye" or "delta") || row.Table is "storage" or "motor"))
        {
            net.Log.Warn(row, "it counts here, as a wye, while runpp_3ph leaves out all but loads and sgens of the type wye or delta.");
        }

        var isSolar = string.Equals(row.Text("type"), "PV", StringComparison.OrdinalIgnoreCase) && load.Kw <= 0;
        return load with
        {
            IsInService = Bus(row).IsInService,
            Kind = row.Table switch
            {
                "sgen" or "asymmetric_sgen" => isSolar ? LoadKind.PvSystem : LoadKind.Generator,
                "storage" => LoadKind.Storage,
                _ => LoadKind.Load,
            },
        };
    }

    private LoadElement Holding(Row row, string name, NamedBus bus, double kw, double perUnit, (double? Least, double? Most) kvar)
    {
        var generator = Equipment.Balanced(name, bus, kw);
        var held = generator.Dependence! with { Model = LoadModel.HoldsVoltage, HeldPerUnit = perUnit };
        if (net.Options.OptionalFlag("enforce_q_lims") == true)
        {
            held = row.OptionalFlag("reactive_capability_curve") == true
                ? throw row.Fault("a reactive_capability_curve is not supported together with enforce_q_lims.")
                : held with { GivenKvar = (Math.Max(kvar.Least ?? -1e9, -1e9), Math.Min(kvar.Most ?? 1e9, 1e9)) };
        }

        if (net.IsUnbalanced && row.Flag("in_service"))
        {
            net.Log.Warn(row, "it holds the mean of its phases' voltages with equal powers, which runpp_3ph does not model.");
        }

        return generator with { Kind = LoadKind.Generator, Dependence = held, IsInService = bus.IsInService };
    }
}
