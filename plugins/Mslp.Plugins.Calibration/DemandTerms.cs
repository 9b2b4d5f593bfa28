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

    public DemandTerms(Design design, Replay replay)
    {
        var powers = 2 * replay.Feeder.State.Phases;
        double[][] effects = [.. replay.Hours.Select(hour =>
        {
            var effect = new double[replay.Channels];
            Kernels.Combine(hour.State.AsSpan(0, powers), replay.Slopes.Values.Span, replay.Channels, effect);
            return effect;
        })];
        scale = design.AddParameter(ScaleSpread);
        for (var channel = 0; channel < replay.Channels; channel++)
        {
            design.AddTerm(replay.Only(channel), design.AddSeries([.. effects.Select(effect => effect[channel])]));
        }

        AddUnknownLoads(design, replay);
    }

    /// <summary>True consumption over that of the replayed hours.</summary>
    public double Scale(ShrunkRegression fit) => 1 + fit.Values[scale];

    private static void AddUnknownLoads(Design design, Replay replay)
    {
        var feeder = replay.Feeder;
        var constant = design.AddSeries([.. replay.Hours.Select(_ => 1.0)]);
        int[] phases = [.. Enumerable.Range(0, feeder.LoadPhases.Length).Where(phase => replay.Unknown[feeder.LoadPhases[phase].Load])];
        foreach (var group in phases.Chunk(Math.Max((phases.Length + MostUnknownLoads - 1) / MostUnknownLoads, 1)))
        {
            var pattern = new double[replay.Channels];
            foreach (var phase in group)
            {
                Kernels.AddScaled(Math.Abs(replay.Mean[phase]) + UnknownFloorKw, replay.SlopesOf(phase), pattern);
            }

            design.AddParameter(1);
            design.AddTerm(pattern, constant);
        }
    }
}
