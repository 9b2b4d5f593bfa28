namespace Mslp.Grid.Solving;

/// <summary>One term of the sources' Norton currents: what is pushed through a port, per volt of an offset or as written.</summary>
/// <param name="Rows">The current enters the first row and leaves the second.</param>
/// <param name="Variable">The offset's index in the state, or <see cref="Written"/>.</param>
/// <param name="Amps">The current.</param>
internal sealed record SourceInjection(Port Rows, int Variable, Complex Amps)
{
    public const int Written = -1;

    public static IEnumerable<SourceInjection> Of(ReducedNetwork network) =>
        network.Feeder.Sources.SelectMany((source, index) => source.Ports.SelectMany((port, phase) =>
            Terms(network.Feeder, index, phase).Select(term => new SourceInjection(network.RowsOf(port), term.Variable, term.Amps))));

    /// <summary>The terms of one phase of one source.</summary>
    public static IEnumerable<(int Variable, Complex Amps)> Terms(Feeder feeder, int index, int phase)
    {
        var source = feeder.Sources[index];
        for (var offset = -1; offset < 3; offset++)
        {
            var amps = Complex.Zero;
            for (var other = 0; other < source.Ports.Length; other++)
            {
                amps += source.AdmittanceSiemens[(phase * source.Ports.Length) + other]
                    * (offset < 0 ? source.Volts[other] : source.Direction(other, offset));
            }

            yield return (offset < 0 ? Written : feeder.State.SourceVolts(index, offset), amps);
        }
    }
}
