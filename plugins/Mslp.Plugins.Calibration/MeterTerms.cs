using Mslp.Grid.Measuring;

namespace Mslp.Plugins.Calibration;

/// <summary>
/// Each voltage channel's constant error. A flow's gain and offset are fitted too but not used, since they cannot be told from
/// losses and from consumption that the history lacks.
/// </summary>
internal sealed class MeterTerms
{
    // The part of a voltage meter's stated error that is noise, which calibration cannot remove.
    private const double NoiseShare = 0.25;

    private readonly Hindcast hindcast;
    private readonly int[] parameters;
    private readonly double[] stated;

    public MeterTerms(Design design, Hindcast hindcast, bool learnOffsets)
    {
        var metering = hindcast.Day.Metering;
        this.hindcast = hindcast;
        stated = [.. metering.Channels.Select(channel => StatedAccuracy.Floor(hindcast.Feeder, metering, channel))];
        parameters = [.. stated.Select(_ => -1)];
        var constant = design.AddSeries([.. hindcast.Hours.Select(_ => 1.0)]);
        for (var index = 0; index < parameters.Length; index++)
        {
            var channel = metering.Channels[index];
            var only = hindcast.Only(index);
            if (!hindcast.IsRead(index))
            {
                continue;
            }

            if (!channel.IsVoltage)
            {
                // The gain is on what the model gives. On the reading itself it would explain the reading's own noise.
                var modelled = design.AddSeries([.. hindcast.Hours
                    .Zip(hindcast.Residuals, (hour, residuals) => hour.Readings[index] - residuals[index])
                    .Select(value => double.IsNaN(value) ? 0 : value)]);
                design.AddParameter(StatedAccuracy.Share(metering, channel) + 1e-6, mayBeGross: true);
                design.AddTerm(only, modelled);
                design.AddParameter(stated[index], mayBeGross: true);
                design.AddTerm(only, constant);
            }
            else if (learnOffsets)
            {
                parameters[index] = design.AddParameter(stated[index], mayBeGross: true, isMeterError: true);
                design.AddTerm(only, constant);
            }
        }
    }

    /// <param name="commonShare">The part of every offset that is left in the readings, as a share of the nominal voltage.</param>
    public ImmutableArray<double> Offsets(RidgeRegression fit, double commonShare) =>
        [.. parameters.Select((parameter, channel) => parameter < 0 ? 0 : fit.Values[parameter] - (commonShare * NominalVolts(channel)))];

    /// <summary>Each voltage channel's bus, and its offset as a share of the nominal voltage.</summary>
    public IEnumerable<(int Bus, double Share)> RelativeOffsets(RidgeRegression fit) =>
        from channel in Enumerable.Range(0, parameters.Length)
        where parameters[channel] >= 0
        select (BusOf(channel), fit.Values[parameters[channel]] / NominalVolts(channel));

    /// <summary>What stays unknown of each offset beyond what all meters share, with the meter's noise and its rounding.</summary>
    public ImmutableArray<double> Spreads(RidgeRegression fit)
    {
        double[] unknown = [.. parameters.Select(
            (parameter, channel) => parameter < 0 ? double.NaN : fit.VarianceOf(parameter) / Math.Pow(stated[channel], 2))];
        var shared = unknown.Where(share => !double.IsNaN(share)).DefaultIfEmpty().Min();
        return [.. unknown.Select((share, channel) =>
            Math.Sqrt(((share - shared + (NoiseShare * NoiseShare)) * Math.Pow(stated[channel], 2)) + RoundingVariance(channel)))];
    }

    private int BusOf(int channel) => hindcast.Day.Metering.Meters[hindcast.Day.Metering.Channels[channel].Meter].Bus;

    private double NominalVolts(int channel) => Math.Max(hindcast.Feeder.Buses[BusOf(channel)].NominalVolts, 1)
        * (hindcast.Day.Metering.Channels[channel].Quantity == Quantity.LineVolts ? Math.Sqrt(3) : 1);

    private double RoundingVariance(int channel)
    {
        var readings = hindcast.Day.Readings;
        var latest = Enumerable.Range(0, readings.Rows).Reverse().Select(row => readings[row, channel]).Where(double.IsFinite).Take(48);
        return latest.All(double.IsInteger) ? 1.0 / 12 : 0;
    }
}
