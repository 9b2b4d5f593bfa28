using static System.FormattableString;

namespace Mslp.Plugins.JsonNetworks.Pandapower;

/// <summary>Lines, and impedances that are given per unit.</summary>
internal sealed class Lines(Net net, Switches switches)
{
    private readonly Dictionary<(string, Complex, Complex, Complex, Complex, double), CableType> types = [];

    /// <summary>A line stays charged from one end where the other is open, or its bus is out of service.</summary>
    public Line Line(Row row)
    {
        var (near, far) = (net.Buses.At(row, "from_bus"), net.Buses.At(row, "to_bus"));
        Connection End(NamedBus bus) => bus.Phases(!bus.IsInService || switches.IsOpen(row, bus));
        var (type, derating) = (TypeOf(row), row.Optional("df") ?? 1);
        return !near.IsLevelWith(far) ? throw row.Fault("it joins buses of different vn_kv, which is not supported.")
            : new Line(row.Name, End(near), End(far), type, row.NotNegative("length_km") * 1000)
            {
                RatedAmps = derating is > 0 and not 1 ? derating * type.RatedAmps : null,
                IsInService = !switches.IsNeglected(row),
                Aliases = switches.NamesOn(row),
            };
    }

    /// <summary>Between two levels an impedance is a transformer too.</summary>
    public IEnumerable<NetworkElement> Impedance(Row row)
    {
        var (near, far, kva) = (net.Buses.At(row, "from_bus"), net.Buses.At(row, "to_bus"), Net.Rating(row, "sn_mva"));
        var positive = row.HasColumn("r_pu") ? TwoPort.Pi(new(row.Number("r_pu"), row.Number("x_pu")), 0) : Section(row, "");
        var zero = row.Optional("rft0_pu") is null ? positive : Section(row, "0");
        var (name, isOn) = (net.NameOf(row), near.IsInService && far.IsInService);
        if (row.Optional("rft0_pu") is null)
        {
            net.Log.Warn(row, "no zero-sequence impedance is given, so it is taken to equal the positive one.");
        }

        if (net.IsUnbalanced && new[] { positive.Near, positive.Far, zero.Near, zero.Far }.Any(shunt => shunt != 0))
        {
            net.Log.Warn(row, "its shunts count as in runpp, while runpp_3ph takes them nine times.");
        }

        if (!near.IsLevelWith(far))
        {
            ImmutableArray<Winding> windings = [new(near.PhasesAndEarth(), near.Kv, kva), new(far.PhasesAndEarth(), far.Kv, kva)];
            return [Transformer.ThreePhase(name, windings, [0, 0], positive.AsStar(), zero.AsStar()) with { IsInService = isOn }];
        }

        (positive, zero) = (positive.Scaled(near.Kv * near.Kv * 1000 / kva), zero.Scaled(near.Kv * near.Kv * 1000 / kva));
        NetworkElement[] parts =
        [
            new Reactor(name, near.Phases(), far.Phases(), SequenceMatrix.Of(3, positive.Series!.Value, zero.Series!.Value)),
            .. Equipment.Shunt($"{name}_from", near, positive.Near, zero.Near, net.Hertz),
            .. Equipment.Shunt($"{name}_to", far, positive.Far, zero.Far, net.Hertz),
        ];
        return parts.Select(part => part with { IsInService = isOn });
    }

    private static TwoPort Section(Row row, string sequence)
    {
        Complex Series(string way) => new(row.Number($"r{way}{sequence}_pu"), row.Number($"x{way}{sequence}_pu"));
        Complex Shunt(string end) => new(row.Optional($"g{end}{sequence}_pu") ?? 0, row.Optional($"b{end}{sequence}_pu") ?? 0);
        return (Series("ft") - Series("tf")).Magnitude > 1e-6 * Series("ft").Magnitude
            ? throw row.Fault($"an impedance whose rtf{sequence}_pu or xtf{sequence}_pu differs from the other way's is not supported.")
            : new TwoPort(Series("ft"), Shunt("f"), Shunt("t"));
    }

    /// <summary>Cables side by side count as one of another type.</summary>
    private CableType TypeOf(Row row)
    {
        var (count, omega) = (row.HasColumn("parallel") ? row.Positive("parallel") : 1, 2 * Math.PI * net.Hertz);
        var (cold, nanofarads) = (new Complex(row.Number("r_ohm_per_km"), row.Number("x_ohm_per_km")), row.Number("c_nf_per_km"));
        var warming = net.Options.OptionalFlag("consider_line_temperature") == true
            ? row.Number("alpha", 4e-3) * (row.Number("temperature_degree_celsius") - 20) : 0;
        var ohms = (cold + (cold.Real * warming)) / count;
        var zeroOhms = net.Settings.ZeroOhms(cold, row.Optional("r0_ohm_per_km"), row.Optional("x0_ohm_per_km"), row, net.Log) / count;
        var siemens = new Complex(row.Number("g_us_per_km", 0) * 1e-6, omega * nanofarads * 1e-9) * count;
        var zeroSiemens = new Complex(0, omega * (row.Optional("c0_nf_per_km") ?? nanofarads) * 1e-9) * count;
        var amps = row.Optional("max_i_ka") is > 0 and < 1e3 and var kiloamps ? kiloamps * 1000 * count : 0;
        var name = row.Names("std_type") is not [var standard] ? "" : count == 1 ? standard : Invariant($"{count} x {standard}");
        var key = (name, ohms, zeroOhms, siemens, zeroSiemens, amps);
        return types.TryGetValue(key, out var known) ? known : types[key] = new CableType(name, SequenceMatrix.Of(3, ohms, zeroOhms))
        {
            SiemensPerKm = SequenceMatrix.Of(3, siemens, zeroSiemens),
            RatedAmps = amps,
        };
    }
}
