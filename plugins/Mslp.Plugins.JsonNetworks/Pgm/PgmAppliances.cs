namespace Mslp.Plugins.JsonNetworks.Pgm;

/// <summary>Sources, shunts, loads and generators.</summary>
internal sealed class PgmAppliances(BusList buses, PgmSettings settings, ReadingLog log)
{
    private readonly Dictionary<long, Row> regulators = [];

    public bool AreBalanced { get; private set; } = true;

    public VoltageSource Source(Row row)
    {
        var bus = buses.At(row, "node");
        var (voltAmps, ratio) = (row.Optional("sk") is null ? 1e10 : row.Positive("sk"), row.Optional("rx_ratio") ?? 0.1);
        var ohms = new Complex(ratio, 1) / double.Hypot(ratio, 1) * Math.Pow(bus.Kv * 1000, 2) / voltAmps;
        if (row.Optional("u_ref") is null)
        {
            log.Warn(row, "u_ref is not given, so 1 is assumed.");
        }

        return new VoltageSource(row.Name, bus.Phases(), bus.Kv)
        {
            PerUnit = row.Optional("u_ref") is null ? 1 : row.Positive("u_ref"),
            Degrees = double.RadiansToDegrees(row.Optional("u_ref_angle") ?? 0),
            PositiveOhms = ohms,
            ZeroOhms = ohms * (row.Optional("z01_ratio") is null ? 1 : row.Positive("z01_ratio")),
            IsInService = row.Flag("status"),
        };
    }

    public IEnumerable<NetworkElement> Shunt(Row row)
    {
        var (positive, isOn) = (new Complex(row.Number("g1"), row.Number("b1")), row.Flag("status"));
        if (row.Optional("g0") is null || row.Optional("b0") is null)
        {
            log.Warn(row, "no zero-sequence admittance is given, so it is taken as unearthed.");
        }

        var zero = new Complex(row.Optional("g0") ?? 0, row.Optional("b0") ?? 0);
        return Equipment.Shunt(row.Name, buses.At(row, "node"), positive, zero, settings.Hertz)
            .Select(shunt => shunt with { IsInService = isOn });
    }

    /// <summary>Notes a regulator, before its generator is read.</summary>
    public void AddRegulator(Row row)
    {
        if (!regulators.TryAdd(row.Whole("regulated_object"), row))
        {
            throw row.Fault("its regulated_object has another regulator too.");
        }
    }

    /// <summary>The regulators that no generator has taken.</summary>
    public IEnumerable<Row> IdleRegulators() => regulators.Values;

    public LoadElement Load(Row row)
    {
        var (isGenerator, isOn) = (row.Table.EndsWith("gen", StringComparison.Ordinal), row.Flag("status"));
        var model = row.Whole("type") switch
        {
            0 => LoadModel.ConstantPower,
            1 => LoadModel.ConstantImpedance,
            2 => LoadModel.ConstantCurrent,
            _ => throw row.Wrong("type", "must be 0, 1 or 2"),
        };
        Complex[] kva =
            [.. Powers(row, "p_specified").Zip(Powers(row, "q_specified"), (p, q) => new Complex(p, q) / (isGenerator ? -1000 : 1000))];
        AreBalanced &= !isOn || kva.All(power => power == kva[0]);
        var load = Equipment.Unbalanced(row.Name, buses.At(row, "node"), kva);
        return load with
        {
            Kind = isGenerator ? LoadKind.Generator : LoadKind.Load,
            Dependence = row.Table == "sym_gen" && model == LoadModel.ConstantPower && regulators.Remove(row.Id!.Value, out var regulator)
                ? Holding(load.Dependence!, regulator)
                : load.Dependence! with { Model = model },
            IsInService = isOn,
        };
    }

    private static VoltageDependence Holding(VoltageDependence dependence, Row regulator) => dependence with
    {
        Model = LoadModel.HoldsVoltage,
        HeldPerUnit = regulator.Positive("u_ref"),
        GivenKvar = (Math.Max(regulator.Optional("q_min") / 1000 ?? -1e9, -1e9), Math.Min(regulator.Optional("q_max") / 1000 ?? 1e9, 1e9)),
    };

    /// <summary>Input for a state estimation leaves the powers out.</summary>
    private double[] Powers(Row row, string column)
    {
        var cell = row.Cell(column);
        double?[] given = row.Table.StartsWith("sym", StringComparison.Ordinal) ? [.. Enumerable.Repeat(row.Optional(column) / 3, 3)]
            : cell.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null ? new double?[3]
            : cell.ValueKind == JsonValueKind.Array && cell.GetArrayLength() == 3
                ? [.. cell.EnumerateArray().Select(value => row.NumberIn(value, column))]
            : throw row.Wrong(column, "must be a list of three numbers");
        if (given.Contains(null))
        {
            log.Warn(row, "a power is not given, so 0 is assumed.");
        }

        return [.. given.Select(power => power ?? 0)];
    }
}
