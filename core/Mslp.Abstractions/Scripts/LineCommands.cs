using Mslp.Networks;
using static Mslp.Scripts.DssText;

namespace Mslp.Scripts;

/// <summary>Writes cable types as line codes, and lines.</summary>
internal sealed class LineCommands
{
    private readonly double nanofaradsPerSiemens;
    private readonly OrderedDictionary<(string Name, string Properties), string> codeNames = [];
    private readonly Dictionary<CableType, (string Name, string Properties)> keys = [];
    private readonly HashSet<string> withoutUnit;

    public LineCommands(NetworkDescription network)
    {
        nanofaradsPerSiemens = 1e9 / (2 * Math.PI * network.Hertz);
        var lines = network.Elements.OfType<Line>().ToList();
        var taken = new HashSet<string>();
        foreach (var type in lines.Select(line => line.Type).Concat(network.CableTypes).Distinct().Where(type => type.Name.Length > 0))
        {
            var key = keys[type] = (type.Name, $"nphases={type.Conductors} {Values(type)}{Unless(0, "normamps", type.RatedAmps)}");
            for (var (name, copy) = (type.Name, 2); !codeNames.ContainsKey(key); name = $"{type.Name}_{copy++}")
            {
                if (taken.Add(name))
                {
                    codeNames[key] = name;
                }
            }
        }

        // A line code's unit would give a length to a line that has none.
        withoutUnit = [.. lines.Where(line => !line.HasLength && keys.ContainsKey(line.Type)).Select(line => codeNames[keys[line.Type]])];
    }

    public IEnumerable<string> Codes() => codeNames.Select(code =>
        $"new {Object("linecode", code.Value)} {code.Key.Properties}{(withoutUnit.Contains(code.Value) ? "" : " units=km")}");

    public IEnumerable<string> Of(Line line)
    {
        var (type, km) = (line.Type, line.LengthMetres / 1000);
        var length = $"length={Number(km)} units={(line.HasLength ? "km" : "none")}";
        var values = IsShortCircuit(type, km) ? $"{Values(WithLeastOhms(type, km))} length=1 units=none"
            : keys.TryGetValue(type, out var key) ? $"linecode={Token(Name(codeNames[key], isBus: false))} {length}"
            : $"{Values(type)} {length}";
        var inherited = values.StartsWith("linecode", StringComparison.Ordinal) ? type.RatedAmps : 0;

        // After switch=yes, OpenDSS heeds no matrix.
        var isSwitch = line.IsSwitch && IsTransposed(type);
        yield return $"new {Object("line", line.Name)} phases={type.Conductors} bus1={Bus(line.From)} bus2={Bus(line.To)} "
            + $"{(isSwitch ? "switch=yes " : "")}{values}{Unless(inherited, "normamps", line.RatedAmps ?? type.RatedAmps)}"
            + DssScript.Service(line);

        // A line of OpenDSS has no conductance to earth, so each closed end gets its half as a resistor.
        if (line.IsInService && km > 0 && type.SiemensPerKm.Any(siemens => siemens.Real != 0))
        {
            ImmutableArray<Complex> half = [.. type.SiemensPerKm.Select(siemens => new Complex(siemens.Real * km / 2, 0))];
            var ohms = type.Conductors == 3 && IsTransposed(type)
                ? Reactor.Shunt("", line.From, half[0] - half[1], half[0] + (2 * half[1])).Ohms
                : Inverse(half);
            foreach (var (index, end) in line.Connections.Index().Where(_ => !ohms.IsEmpty))
            {
                var at = end.Open.IsEmpty ? end : line.Connections[1 - index];
                var earth = new Connection(at.Bus, [.. new int[type.Conductors]]);
                var leakage = new Reactor($"{line.Name}_leakage{index + 1}", at, earth, ohms) { IsInService = at.Open.IsEmpty };
                yield return BranchCommands.Of(leakage).Single();
            }
        }
    }

    /// <summary>OpenDSS cannot solve a line of no impedance, so it is given the least one, as the feeder is.</summary>
    private static bool IsShortCircuit(CableType type, double km) =>
        Inverse(type.OhmsPerKm) is var siemens && (siemens.IsEmpty || siemens.Any(entry => !(entry.Magnitude * Line.LeastOhms <= km)));

    private static CableType WithLeastOhms(CableType type, double km) =>
        new("", [.. type.OhmsPerKm.Select((ohms, at) => (ohms * km) + (at % (type.Conductors + 1) == 0 ? Line.LeastOhms : 0))])
        {
            SiemensPerKm = [.. type.SiemensPerKm.Select(siemens => siemens * km)],
        };

    /// <summary>Gauss-Jordan elimination down the diagonal, which suits a passive element; empty for a singular matrix.</summary>
    private static ImmutableArray<Complex> Inverse(ImmutableArray<Complex> matrix)
    {
        var (n, a) = (SequenceMatrix.Order(matrix), matrix.ToArray());
        for (var k = 0; k < n; k++)
        {
            (var pivot, a[(k * n) + k]) = (a[(k * n) + k], 1);
            for (var j = 0; j < n; j++)
            {
                a[(k * n) + j] /= pivot;
            }

            foreach (var i in Enumerable.Range(0, n).Where(i => i != k))
            {
                (var factor, a[(i * n) + k]) = (a[(i * n) + k], 0);
                for (var j = 0; j < n; j++)
                {
                    a[(i * n) + j] -= factor * a[(k * n) + j];
                }
            }
        }

        return a.All(Complex.IsFinite) ? [.. a] : [];
    }

    /// <summary>Whether all conductors are alike and equally coupled, so that sequence values describe it.</summary>
    private static bool IsTransposed(CableType type) => new[] { type.OhmsPerKm, type.SiemensPerKm }.All(matrix =>
        matrix.Index().All(entry => entry.Item == matrix[entry.Index % (type.Conductors + 1) == 0 ? 0 : 1]));

    private string Values(CableType type)
    {
        var (z, y) = (type.OhmsPerKm, type.SiemensPerKm.IsEmpty ? [.. new Complex[type.OhmsPerKm.Length]] : type.SiemensPerKm);
        double Nanofarads(Complex siemens) => siemens.Imaginary * nanofaradsPerSiemens;
        if (!IsTransposed(type))
        {
            return $"rmatrix={Triangle(z, ohms => ohms.Real)} xmatrix={Triangle(z, ohms => ohms.Imaginary)} "
                + $"cmatrix={Triangle(y, Nanofarads)}";
        }

        var (zm, ym) = type.Conductors == 1 ? default : (z[1], y[1]);
        var (z1, z0) = (z[0] - zm, z[0] + (2 * zm));
        return $"r1={Number(z1.Real)} x1={Number(z1.Imaginary)} r0={Number(z0.Real)} x0={Number(z0.Imaginary)} "
            + $"c1={Number(Nanofarads(y[0] - ym))} c0={Number(Nanofarads(y[0] + (2 * ym)))}";
    }
}
