using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Calibration;

/// <summary>
/// Makes the past hours nearer to independent and alike. Both steps change the residuals and the design's series in place and in the
/// same way, so the parameters keep their meaning.
/// </summary>
internal static class Prewhitening
{
    // Student's t: an hour's weight falls with its squared residuals, once they count for more than this many channels.
    private const double DegreesOfFreedom = 4;

    /// <summary>
    /// Takes a share of the hour before off each hour (Cochrane and Orcutt). What the model misses lasts for hours, while households
    /// change from one hour to the next, so those changes say most about them.
    /// </summary>
    public static void Difference(Design design, Hindcast hindcast, double persistence)
    {
        var (hours, residuals) = (hindcast.Hours, hindcast.Residuals);
        for (var hour = hours.Count - 1; hour >= 0; hour--)
        {
            var follows = hour > 0 && hours[hour - 1].Row == hours[hour].Row - 1 && Covers(residuals[hour - 1], residuals[hour]);
            var before = follows ? hour - 1 : hour;
            Kernels.AddScaled(-persistence, residuals[before], residuals[hour]);
            foreach (var series in design.Series)
            {
                series[hour] -= persistence * series[before];
            }
        }
    }

    /// <summary>Lets hours count less the further they are from the model, as when one large appliance sits on one phase.</summary>
    public static void Reweigh(Design design, Hindcast hindcast, double reactiveSpread)
    {
        foreach (var group in HourGroup.Of(hindcast).Where(group => group.Hours.Count > 0 && group.Channels.Length > 0))
        {
            var size = group.Channels.Length;
            var whitener = group.Whitening(hindcast, hindcast.Residuals, reactiveSpread).ToColumnMajorArray();
            var means = Array.ConvertAll(group.Channels, channel => group.Hours.Average(hour => hindcast.Residuals[hour][channel]));
            var (centred, white) = (new double[size], new double[size]);
            var weights = group.Hours.ConvertAll(hour =>
            {
                for (var channel = 0; channel < size; channel++)
                {
                    centred[channel] = hindcast.Residuals[hour][group.Channels[channel]] - means[channel];
                }

                Kernels.Combine(centred, whitener, size, white);
                return 1 / (DegreesOfFreedom + Kernels.Dot(white, white));
            });
            var usual = weights.Average();
            foreach (var (hour, weight) in group.Hours.Zip(weights))
            {
                var root = Math.Sqrt(weight / usual);
                Kernels.AddScaled(root - 1, hindcast.Residuals[hour], hindcast.Residuals[hour]);
                design.Series.ForEach(series => series[hour] *= root);
            }
        }
    }

    private static bool Covers(double[] one, double[] other)
    {
        for (var channel = 0; channel < one.Length; channel++)
        {
            if (double.IsNaN(one[channel]) && !double.IsNaN(other[channel]))
            {
                return false;
            }
        }

        return true;
    }
}
