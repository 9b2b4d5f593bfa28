using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Calibration;

/// <summary>
/// Consumption that the history lacks: a share of all of it, as when some customers' meters are not read, and the level of loads
/// without history. These are fitted so that they are not taken for errors of the meters or the lines.
/// </summary>
internal sealed class DemandTerms
{
    private const double ScaleSpread = 0.3;
    private const int MostUnknownLoads = 60;
    private const double UnknownFloorKw = 0.2;

    private readonly int scale;

    public DemandTerms(Design design, Hindcast hindcast)
    {
        var powers = 2 * hindcast.Feeder.State.Phases;
        double[][] effects = [.. hindcast.Hours.Select(hour =>
        {
            var effect = new double[hindcast.Channels];
            Kernels.Combine(hour.State.AsSpan(0, powers), hindcast.Slopes.Values.Span, hindcast.Channels, effect);
            return effect;
        })];
        scale = design.AddParameter(ScaleSpread);
        for (var channel = 0; channel < hindcast.Channels; channel++)
        {
            design.AddTerm(hindcast.Only(channel), design.AddSeries([.. effects.Select(effect => effect[channel])]));
        }

        AddUnknownLoads(design, hindcast);
    }

    /// <summary>True consumption over that of the hindcast's hours.</summary>
    public double Scale(RidgeRegression fit) => 1 + fit.Values[scale];

    private static void AddUnknownLoads(Design design, Hindcast hindcast)
    {
        var feeder = hindcast.Feeder;
        var constant = design.AddSeries([.. hindcast.Hours.Select(_ => 1.0)]);
        int[] phases = [.. Enumerable.Range(0, feeder.LoadPhases.Length).Where(phase => hindcast.Unknown[feeder.LoadPhases[phase].Load])];
        foreach (var group in phases.Chunk(Math.Max((phases.Length + MostUnknownLoads - 1) / MostUnknownLoads, 1)))
        {
            var pattern = new double[hindcast.Channels];
            foreach (var phase in group)
            {
                Kernels.AddScaled(Math.Abs(hindcast.Mean[phase]) + UnknownFloorKw, hindcast.SlopesOf(phase), pattern);
            }

            design.AddParameter(1);
            design.AddTerm(pattern, constant);
        }
    }
}
