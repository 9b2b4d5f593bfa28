using Mslp.Grid.Algebra;
using Mslp.Grid.Measuring;

namespace Mslp.Plugins.Calibration;

/// <summary>
/// Each voltage channel's constant error. A flow's gain and offset, and the level of loads without history, are fitted too but
/// not used: they keep consumption that the history lacks from being taken for an error of the voltage meters.
/// </summary>
internal sealed class MeterTerms
{
    // The part of a voltage meter's stated error that is noise, which calibration cannot remove.
    private const double NoiseShare = 0.25;
    private const int MostUnknownLoads = 60;

    private readonly Replay replay;
    private readonly int[] parameters;
    private readonly double[] stated;

    public MeterTerms(Design design, Replay replay, bool learnOffsets)
    {
        var metering = replay.Day.Metering;
        this.replay = replay;
        stated = [.. metering.Channels.Select(channel => StatedAccuracy.Floor(replay.Feeder, metering, channel))];
        parameters = [.. stated.Select(_ => -1)];
        var constant = design.AddSeries([.. replay.Hours.Select(_ => 1.0)]);
        for (var index = 0; index < parameters.Length; index++)
        {
            var channel = metering.Channels[index];
            var only = new double[parameters.Length];
            only[index] = 1;
            if (!replay.Residuals.Exists(residuals => !double.IsNaN(residuals[index])))
            {
                continue;
            }

            if (!channel.IsVoltage)
            {
                var readings = design.AddSeries([.. replay.Hours.Select(hour => double.IsNaN(hour.Readings[index]) ? 0 : hour.Readings[index])]);
                design.AddTerm(design.AddParameter(StatedAccuracy.Share(metering, channel) + 1e-6, mayBeGross: true), only, readings);
                design.AddTerm(design.AddParameter(stated[index], mayBeGross: true), only, constant);
            }
            else if (learnOffsets)
            {
                parameters[index] = design.AddParameter(stated[index], mayBeGross: true);
                design.AddTerm(parameters[index], only, constant);
            }
        }

        AddUnknownLoads(design, constant);
    }

    public ImmutableArray<double> Offsets(ShrunkRegression fit) => [.. parameters.Select(parameter => parameter < 0 ? 0 : fit.Values[parameter])];

    /// <summary>What stays unknown of each offset beyond what all meters share, with the meter's noise and its rounding.</summary>
    public ImmutableArray<double> Spreads(ShrunkRegression fit)
    {
        double[] unknown = [.. parameters.Select((parameter, channel) => parameter < 0 ? double.NaN : fit.VarianceOf(parameter) / Math.Pow(stated[channel], 2))];
        var shared = unknown.Where(share => !double.IsNaN(share)).DefaultIfEmpty().Min();
        return [.. unknown.Select((share, channel) =>
            Math.Sqrt(((share - shared + (NoiseShare * NoiseShare)) * Math.Pow(stated[channel], 2)) + RoundingVariance(channel)))];
    }

    private double RoundingVariance(int channel)
    {
        var readings = replay.Day.Readings;
        var latest = Enumerable.Range(0, readings.Rows).Reverse().Select(row => readings[row, channel]).Where(double.IsFinite).Take(48);
        return latest.All(double.IsInteger) ? 1.0 / 12 : 0;
    }

    private void AddUnknownLoads(Design design, int constant)
    {
        var feeder = replay.Feeder;
        int[] phases = [.. Enumerable.Range(0, feeder.LoadPhases.Length).Where(phase => replay.Unknown[feeder.LoadPhases[phase].Load])];
        foreach (var group in phases.Chunk(Math.Max((phases.Length + MostUnknownLoads - 1) / MostUnknownLoads, 1)))
        {
            var pattern = new double[parameters.Length];
            foreach (var phase in group)
            {
                Kernels.AddScaled(Math.Abs(replay.Mean[phase]) + 0.2, replay.SlopesOf(phase), pattern);
            }

            design.AddTerm(design.AddParameter(1), pattern, constant);
        }
    }
}
