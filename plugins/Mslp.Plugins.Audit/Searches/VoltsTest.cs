using Mslp.Grid.Algebra;
using Mslp.Plugins.Audit.Model;

namespace Mslp.Plugins.Audit.Searches;

/// <summary>How well a place explains a home's volts.</summary>
/// <param name="Gain">The log likelihood ratio per observation, against a home on another feeder.</param>
/// <param name="MisfitVolts">The standard deviation of what is left; of the mean of the phases for a three-phase meter.</param>
/// <param name="Phases">The phase of each series; empty where the volts cannot tell.</param>
internal readonly record struct VoltsFit(double Gain, double MisfitVolts, int[] Phases);

/// <summary>
/// Holds one home's volts against those that all other meters give for a place. The home's own power is regressed out of both, since
/// the records of its service cable are the least to be trusted.
/// </summary>
internal sealed class VoltsTest
{
    private const double LeastVariance = 1e-4;
    private const int ScreeningHours = 256;

    // The log odds by which one order of a meter's phases must lead the next.
    private const double SureOrder = 4;

    private readonly Fit fit;
    private readonly Home home;
    private readonly Func<int, double[]> predicted;
    private readonly double[] mask;
    private readonly List<double[]> ownPower = [];
    private readonly double[] level;
    private readonly double[][] unbalance;
    private readonly double[] leftElsewhere;
    private readonly double count;
    private readonly int nearSlot;
    private readonly (double Level, double Unbalance) elsewhere;

    /// <param name="near">A live site near the home.</param>
    public VoltsTest(Fit fit, int index, int near)
    {
        (this.fit, home) = (fit, fit.Past.Homes[index]);
        predicted = fit.Field.Without(fit.Replay.SignalsWhere(signal => signal.Home == index));
        var (slots, phases) = (LiveSlots(near), fit.Hypothesis.VoltsPhases[index]);
        int SlotOf(int series) =>
            Array.IndexOf(slots, phases.Length > 0 ? (3 * near) + phases[series] - 1 : -1) is >= 0 and var own ? slots[own] : slots[0];
        (Measured, nearSlot) = ([.. home.Volts.Select((volts, series) => fit.Field.Centred(volts, SlotOf(series)))], SlotOf(0));
        mask = Array.ConvertAll(MeanOf(Measured), volts => double.IsNaN(volts) ? 0 : 1.0);
        count = Math.Max(Kernels.Dot(mask, mask), 1);
        Extend(ownPower, [.. home.CentredKw]);
        Extend(ownPower, [.. home.CentredKvar]);
        (level, unbalance) = Split(Array.ConvertAll(Measured, volts => Project(Series.ZeroGaps([.. volts]), ownPower)));

        // A home on another feeder shares the grid above, and no more.
        List<double[]> shared = [.. ownPower];
        for (var offset = 0; offset < Math.Min(fit.Replay.SourceVolts.Rows, 6); offset++)
        {
            Extend(shared, fit.Past.Hours.Centred(fit.Replay.SourceVolts[offset]));
        }

        var head = fit.Past.Sites.Of(fit.Network.Graph.HeadOf(fit.Past.Sites.Buses[near]));
        Extend(shared, MeanOf(Array.ConvertAll(LiveSlots(head), slot => predicted(slot))));
        leftElsewhere = Project([.. level], shared);
        elsewhere = (Variance(leftElsewhere), unbalance.Sum(series => Variance(Project([.. series], shared))));
    }

    /// <summary>The home's centred volts.</summary>
    public double[][] Measured { get; }

    /// <summary>The share of the hours in which it logged them.</summary>
    public double Coverage => count / mask.Length;

    public double MisfitElsewhere => Math.Sqrt(elsewhere.Level);

    public static double[] MeanOf(double[][] series) =>
        series.Aggregate(new double[series[0].Length], (sum, next) => Series.Plus(sum, 1.0 / series.Length, next));

    public VoltsFit At(Place place)
    {
        var phases = home.LogsOwnPhase ? [place.Phase] : Array.ConvertAll(LiveSlots(place.Site), slot => (slot % 3) + 1);
        var volts = Array.ConvertAll(phases, phase => Project(predicted((3 * place.Site) + phase - 1), ownPower));
        if (unbalance.Length == 0)
        {
            var (phase, variance, isSure) = Best(phases, index => Variance(Series.Plus(level, -1, volts[index])));
            return new(0.5 * Math.Log(elsewhere.Level / variance), Math.Sqrt(variance), isSure ? [phase] : []);
        }

        var (mean, contrasts) = Split(volts);
        var misfit = Variance(Series.Plus(level, -1, mean));
        if (contrasts.Length != 3)
        {
            return new(0.5 * Math.Log(elsewhere.Level / misfit), Math.Sqrt(misfit), []);
        }

        var pairs = Array.ConvertAll(unbalance, own => Array.ConvertAll(contrasts, other => Variance(Series.Plus(own, -1, other))));
        var (order, uneven, isOrderSure) =
            Best(PhaseOrders.All, index => Enumerable.Range(0, 3).Sum(series => pairs[series][PhaseOrders.All[index][series] - 1]));
        return new(0.5 * Math.Log(elsewhere.Level / misfit * elsewhere.Unbalance / uneven), Math.Sqrt(misfit), isOrderSure ? order : []);
    }

    /// <summary>What a place predicts for the home's mean volts, with the effect of its own power as measured.</summary>
    public double[] Predicted(Place place) => Series.Plus(MeanOf(Measured), -1, place.IsElsewhere ? leftElsewhere : Series.Plus(level, -1,
        Project(MeanOf([.. Enumerable.Range(place.FirstSlot, place.SlotCount).Select(predicted)]), ownPower)));

    /// <summary>A rough misfit over the latest hours, cheap enough for every slot.</summary>
    public Func<Place, double> Screen()
    {
        var (hours, field) = (Math.Min(ScreeningHours, mask.Length), fit.Field);
        var volts = MeanOf(Measured)[^hours..];
        var standIn = field[nearSlot][^hours..];
        for (var hour = 0; hour < hours; hour++)
        {
            volts[hour] = double.IsNaN(volts[hour]) ? standIn[hour] : volts[hour];
        }

        var (kw, difference) = (home.CentredKw[^hours..], new double[hours]);
        var kwEnergy = Kernels.Dot(kw, kw) + 1e-12;
        return place =>
        {
            volts.CopyTo(difference, 0);
            for (var slot = place.FirstSlot; slot < place.FirstSlot + place.SlotCount; slot++)
            {
                Kernels.AddScaled(-1.0 / place.SlotCount, field[slot][^hours..], difference);
            }

            var own = Kernels.Dot(difference, kw);
            return Kernels.Dot(difference, difference) - (own * own / kwEnergy);
        };
    }

    private static (double[] Level, double[][] Unbalance) Split(double[][] volts)
    {
        var mean = MeanOf(volts);
        return (mean, volts.Length == 1 ? [] : Array.ConvertAll(volts, series => Series.Plus(series, -1, mean)));
    }

    private (T Choice, double Variance, bool IsSure) Best<T>(T[] choices, Func<int, double> variance)
    {
        (T Choice, double Variance)[] ranked =
            [.. choices.Select((choice, index) => (choice, Variance: variance(index))).OrderBy(pair => pair.Variance)];
        var lead = ranked.Length == 1 ? SureOrder
            : 0.5 * Coverage * fit.Past.Hours.Observations * Math.Log(ranked[1].Variance / ranked[0].Variance);
        return (ranked[0].Choice, ranked[0].Variance, lead >= SureOrder);
    }

    private int[] LiveSlots(int site) => [.. Enumerable.Range(3 * site, 3).Where(slot => fit.Network.VariableOf(slot) >= 0)];

    private double Variance(double[] series) => (Kernels.Dot(series, series) / count) + LeastVariance;

    /// <summary>Adds a series to an orthonormal basis over the logged hours, unless the basis has it already.</summary>
    private void Extend(List<double[]> basis, double[] series)
    {
        var before = Kernels.Dot(series, series);
        var energy = Kernels.Dot(Project(series, basis), series);
        if (energy > 1e-9 * before)
        {
            basis.Add(Series.Scaled(1 / Math.Sqrt(energy), series));
        }
    }

    private double[] Project(double[] series, List<double[]> basis)
    {
        for (var hour = 0; count < mask.Length && hour < series.Length; hour++)
        {
            series[hour] *= mask[hour];
        }

        foreach (var direction in basis)
        {
            Kernels.AddScaled(-Kernels.Dot(series, direction), direction, series);
        }

        return series;
    }
}
