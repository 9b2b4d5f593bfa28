using Mslp.Plugins.Cim.Rdf;

namespace Mslp.Plugins.Cim.Equipment;

/// <summary>A line's impedance and admittance: its own, those of a catalogue's entry, or those of its geometry.</summary>
internal sealed class LineTypes(Reading reading)
{
    private const string Matrix = "PerLengthPhaseImpedance";
    private const string Sequences = "PerLengthSequenceImpedance";
    private const double MostZeroRatio = 30;
    private const double ExportedMileMetres = 1609.34;

    private readonly Dictionary<(CimObject Entry, string Shape), CableType> made = [];
    private readonly HashSet<string> names = new(StringComparer.Ordinal);

    private double UnitsPerKm => 1000 / reading.Conventions.Metres;

    /// <summary>The conductors of a line's matrix or spacing; null if it is given by sequences.</summary>
    public static int? ConductorCount(CimObject line) => line.Link("PerLengthImpedance") is { Class: Matrix } matrix
        ? matrix.Whole("conductorCount", 1, CimLimits.Conductors) ?? throw matrix.Fault("it has no conductorCount.")
        : IsByGeometry(line) ? WireGeometry.Positions(WireGeometry.SpacingOf(line)!).Count : null;

    /// <summary>The type, and the line's length if it has one. Without a length, the type is that of the whole line.</summary>
    public (CableType Type, double? Metres) Of(CimObject line, List<Wire> wires, ImmutableArray<int> kept, double? length)
    {
        var entry = line.Link("PerLengthImpedance");
        if (entry?.Class != Matrix && !IsByGeometry(line) && (entry is null || line.NonZero("r", "x") is not null))
        {
            var metres = length > 0 && !(reading.Conventions.IsOpenDss && length == 1) ? length * reading.Conventions.SegmentMetres : null;
            return (Named(line, FromSequences(line, kept.Length, 1000 / metres ?? 1)), metres);
        }

        var stated = (length ?? throw line.Fault("its impedance is given by length, and it has no length.")) * reading.Conventions.Metres;
        int[] order = [.. kept.Select(conductor => wires.FindIndex(wire => wire.Conductor == conductor))];
        order = [.. order, .. Enumerable.Range(0, wires.Count).Except(order)];
        var shape = $"{kept.Length} {string.Join(' ', order)}";
        if (entry is null)
        {
            var spacing = WireGeometry.SpacingOf(line)!;
            var infos = wires.ConvertAll(wire => WireGeometry.InfoOf(line, wire));
            return (Made(spacing, $"{shape} {string.Join(' ', infos.Select(info => info.Id))}",
                () => WireGeometry.ToType(reading, spacing, wires, infos, order, kept.Length)), stated);
        }

        if (reading.Conventions.IsOpenDss && entry.Name == $"{line.Name}_PUZ")
        {
            reading.Messages.Warn(line, "it had its own matrices in OpenDSS, whose export takes them as per mile whatever their unit was. "
                + "Its impedance is WRONG unless export-unit-metres is that unit: 1000 for km, 1 for m or none.");
            return (FromMatrix(entry, order, kept.Length, UnitsPerKm * ExportedMileMetres / reading.Settings.ExportUnitMetres), stated);
        }

        return (Made(entry, shape, () => entry.Class switch
        {
            Matrix => FromMatrix(entry, order, kept.Length, UnitsPerKm),
            Sequences => FromSequences(entry, kept.Length, UnitsPerKm),
            _ => throw line.Fault($"its PerLengthImpedance is {entry.Title}, which is not supported."),
        }), stated);
    }

    public ImmutableArray<CableType> Listed() =>
    [
        .. reading.Model.OfClass(Sequences).Where(entry => entry.NonZero("r", "x") is not null && entry.NonZero("r0", "x0") is not null)
            .Select(entry => Made(entry, "3 0 1 2", () => FromSequences(entry, 3, UnitsPerKm))),
    ];

    private static bool IsByGeometry(CimObject line) =>
        line.Text("PerLengthImpedance") is null && line.NonZero("r", "x") is null && WireGeometry.SpacingOf(line) is not null;

    /// <summary>Lines that name one datasheet share its type if their impedances agree.</summary>
    private CableType Named(CimObject line, CableType own)
    {
        static bool Agree(ImmutableArray<Complex> one, ImmutableArray<Complex> other) =>
            one.Length == other.Length && one.Zip(other).All(pair => (pair.First - pair.Second).Magnitude <= 1e-6 * one[0].Magnitude);
        return line.Known("AssetDatasheet") is { } sheet && Made(sheet, "", () => own) is var shared
            && Agree(shared.OhmsPerKm, own.OhmsPerKm) && Agree(shared.SiemensPerKm, own.SiemensPerKm) ? shared : own;
    }

    private CableType Made(CimObject entry, string shape, Func<CableType> make)
    {
        if (!made.TryGetValue((entry, shape), out var type))
        {
            var name = Names.Plain(entry.Name ?? entry.Id);
            made[(entry, shape)] = type = make() with { Name = names.Add(name) ? name : $"{name}_{made.Count + 1}" };
            names.Add(type.Name);
        }

        return type;
    }

    private CableType FromSequences(CimObject item, int phases, double factor)
    {
        var (resistance, reactance) = (item.Number("r"), item.Number("x"));
        if (resistance is null || reactance is null)
        {
            throw item.Fault(
                $"it has no {(resistance is null ? "r" : "x")}{(item.Class == Sequences ? "" : ", PerLengthImpedance or spacing")}.");
        }

        var (positive, zero) = (new Complex(resistance.Value, reactance.Value), item.NonZero("r0", "x0"));
        if (reading.Conventions.IsInMilliohms(item))
        {
            reading.Messages.Warn(item, "its r and x are a thousand times what a line of its length has, so they are taken as milliohms, "
                + "and the model's own solution is not relied on (milliohms).");
            (positive, zero) = (positive / 1000, zero?.Magnitude > positive.Magnitude / 2 ? zero / 1000 : zero);
        }

        if (positive != 0 && zero?.Magnitude > MostZeroRatio * positive.Magnitude)
        {
            reading.Messages.Warn(item, $"its r0 and x0 are more than {MostZeroRatio} times its r and x, which looks like a placeholder. "
                + "They are read as written, and count where the phases are unequally loaded.");
        }

        var (r, x) = (reading.Settings.ZeroResistanceRatio, reading.Settings.ZeroReactanceRatio);
        if (zero is null && positive != 0)
        {
            reading.Messages.Warn(
                item, $"it has no r0 and x0, so they are taken as {r} r (zero-resistance-ratio) and {x} x (zero-reactance-ratio).");
        }

        var shunt = item.Pair("gch", "bch") ?? 0;
        var zeroShunt = item.Pair("g0ch", "b0ch") ?? shunt;
        if (reading.Conventions.IsOpenDss && item.Class != Sequences && shunt.Magnitude < 1e-11 && zeroShunt.Magnitude < 1e-11)
        {
            // OpenDSS takes a line's own capacitance, which it holds in farads, for nanofarads.
            (shunt, zeroShunt) = (shunt * 1e9, zeroShunt * 1e9);
        }

        return new CableType(
            "", SequenceMatrix.Of(phases, positive * factor, (zero ?? new(r * positive.Real, x * positive.Imaginary)) * factor))
        {
            SiemensPerKm = shunt == 0 && zeroShunt == 0 ? [] : SequenceMatrix.Of(phases, shunt * factor, zeroShunt * factor),
        };
    }

    /// <summary>
    /// The rows in the given order, with those after the first <paramref name="kept"/> earthed all along (Kron's reduction).
    /// </summary>
    private static CableType FromMatrix(CimObject entry, int[] order, int kept, double factor)
    {
        var count = order.Length;
        var (ohms, siemens, given) = (new Complex[count, count], new Complex[count, count], new HashSet<(int, int)>());
        foreach (var data in entry.Children("PhaseImpedanceData", "PhaseImpedance"))
        {
            var (row, column) = PlaceOf(data, count);
            var (i, j) = (Array.IndexOf(order, row), Array.IndexOf(order, column));
            ohms[i, j] = ohms[j, i] = new Complex(data.Needed("r"), data.Needed("x")) * factor;
            siemens[i, j] = siemens[j, i] = (data.Pair("g", "b") ?? 0) * factor;
            given.Add((Math.Max(row, column), Math.Min(row, column)));
        }

        if (given.Count != count * (count + 1) / 2)
        {
            throw entry.Fault($"it has {given.Count} of the {count * (count + 1) / 2} PhaseImpedanceData that {count} conductor(s) need.");
        }

        for (var last = count - 1; last >= kept; last--)
        {
            for (var index = 0; index < last * last; index++)
            {
                ohms[index / last, index % last] -= ohms[index / last, last] * ohms[last, index % last] / ohms[last, last];
            }
        }

        ImmutableArray<Complex> Rows(Complex[,] matrix) => [.. Enumerable.Range(0, kept * kept).Select(at => matrix[at / kept, at % kept])];
        return new CableType("", Rows(ohms)) { SiemensPerKm = Rows(siemens).All(value => value == 0) ? [] : Rows(siemens) };
    }

    /// <summary>Older versions number the lower triangle column by column.</summary>
    private static (int Row, int Column) PlaceOf(CimObject data, int count)
    {
        if (data.Whole("row", 1, count) is { } row && data.Whole("column", 1, count) is { } column)
        {
            return (row - 1, column - 1);
        }

        var place = data.Whole("sequenceNumber", 1, count * (count + 1) / 2) ?? throw data.Fault("it has no row and column.");
        return (from j in Enumerable.Range(0, count) from i in Enumerable.Range(j, count - j) select (i, j)).ElementAt(place - 1);
    }
}
