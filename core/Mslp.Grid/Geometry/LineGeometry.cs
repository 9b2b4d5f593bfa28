using MathNet.Numerics.LinearAlgebra;
using Mslp.Networks;

namespace Mslp.Grid.Geometry;

/// <summary>Works out a line's impedance and capacitance from its conductors and where they lie.</summary>
public static class LineGeometry
{
    private const double Epsilon0 = 8.854e-12;

    /// <summary>
    /// The nameless type of the first <paramref name="kept"/> conductors. The others, and all screens, are earthed all along.
    /// </summary>
    public static CableType ToCableType(IReadOnlyList<Conductor> conductors, int kept, EarthReturn earth)
    {
        var ohms = Impedance(conductors, earth);
        for (var last = ohms.RowCount - 1; last >= kept; last--)
        {
            ohms = (ohms - ohms.Column(last).OuterProduct(ohms.Row(last) / ohms[last, last])).SubMatrix(0, last, 0, last);
        }

        var siemens = RelativeCapacitance(conductors).SubMatrix(0, kept, 0, kept)
            * new Complex(0, 2 * Math.PI * earth.Hertz * 2 * Math.PI * Epsilon0);
        return new CableType("", [.. (ohms * 1000).ToRowMajorArray()]) { SiemensPerKm = [.. (siemens * 1000).ToRowMajorArray()] };
    }

    /// <summary>Rows for the conductors, then for their screens: z = r + j (ω μ0 / 2π) ln(1 / distance) + the earth's part.</summary>
    private static Matrix<Complex> Impedance(IReadOnlyList<Conductor> conductors, EarthReturn earth)
    {
        var rows = conductors.Select(core => (Core: core, Screen: (CableScreen?)null))
            .Concat(conductors.Where(core => core.Screen is not null).Select(core => (Core: core, core.Screen)))
            .ToList();
        return Matrix<Complex>.Build.Dense(rows.Count, rows.Count, (i, j) =>
        {
            var (a, b) = (rows[Math.Min(i, j)], rows[Math.Max(i, j)]);
            var centres = a.Core.DistanceTo(b.Core);
            var distance = i == j ? a.Screen?.Gmr ?? a.Core.Gmr
                : b.Screen is null || a.Screen is not null ? centres
                : ReferenceEquals(a.Core, b.Core) ? b.Screen.Radius
                : b.Screen.MeanDistance(centres);
            var resistance = i == j ? a.Screen?.Ohms ?? earth.Resistance(a.Core) : 0;
            return new Complex(resistance, -earth.ReactancePerLog * Math.Log(distance)) + earth.Between(a.Core, b.Core);
        });
    }

    /// <summary>Capacitance over 2π ε0. A screen holds a cable's whole field; bare wires follow Maxwell's potential coefficients.</summary>
    private static Matrix<Complex> RelativeCapacitance(IReadOnlyList<Conductor> c) =>
        c.Any(conductor => conductor.Screen is not null)
            ? Matrix<Complex>.Build.Dense(c.Count, c.Count, (i, j) => i == j ? c[i].Screen?.RelativeCapacitance ?? 0 : 0)
            : Matrix<Complex>.Build
                .Dense(c.Count, c.Count, (i, j) => Math.Log(c[i].DistanceToImageOf(c[j]) / (i == j ? c[i].Radius : c[i].DistanceTo(c[j]))))
                .Inverse();
}
