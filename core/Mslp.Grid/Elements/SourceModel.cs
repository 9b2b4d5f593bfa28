using Mslp.Networks;

namespace Mslp.Grid.Elements;

internal static class SourceModel
{
    public static double NominalVolts(this VoltageSource source) =>
        source.Kv * 1000 / (source.At.Conductors.Length is var phases && phases == 1 ? 1 : 2 * Math.Sin(Math.PI / phases));

    public static Source ToSource(this VoltageSource source, Terminal at, Terminal? back)
    {
        var (phases, positive) = (at.Nodes.Length, source.PositiveOhms);
        var ohms = SequenceMatrix.Of(phases, positive, source.NegativeOhms ?? positive, source.ZeroOhms ?? positive);
        var volts = Enumerable.Range(0, phases).Select(phase => Complex.FromPolarCoordinates(
            source.NominalVolts() * source.PerUnit, double.DegreesToRadians(source.Degrees - (source.Sequence * phase * 360.0 / phases))));
        return new Source(
            source.FullName,
            at.Bus,
            [.. at.Nodes.Select((node, phase) => new Port(node, back?.Nodes[phase] ?? Node.Earth))],
            [.. volts],
            [.. PhaseMatrix.Admittance(PhaseMatrix.Of(ohms), VoltageSource.LeastOhms).ToRowMajorArray()]);
    }
}
