using Mslp.Networks;
using Mslp.Plugins.Audit.Model;
using NodaTime;
using static System.FormattableString;

namespace Mslp.Plugins.Audit.Findings;

/// <summary>Power that no record explains, each with the past that the meters imply for it.</summary>
internal static class MissingLoadFindings
{
    // Less than this is no home, but the losses that hourly means and even phases leave out.
    private const double LeastKw = 0.25;
    private const double LeastShareOfHome = 0.15;

    // Where only volts can show a load, so little may as well be a wrong length in the grid above.
    private const double FaintVolts = 0.15;

    // The share of an added load's effect, in variance, that its uncertain bus and phases leave.
    private const double Misplaced = 0.03;

    public static IEnumerable<Finding> Of(Fit fit, Doubts doubts)
    {
        if (fit.Missing.IsEmpty)
        {
            yield break;
        }

        var powers = HourlyKw(fit);
        double[] sizes = [.. powers.Select(kw => Math.Sqrt(Series.MeanSquare(kw)))];
        var effects = doubts.Effects([.. fit.Missing.Select((load, index) => doubts.Move(Place.Elsewhere, load.Place, sizes[index]))]);
        foreach (var (index, load) in fit.Missing.Index())
        {
            if (sizes[index] < LeastKwAt(fit, load.Place.Site)
                || (!load.IsInMeans && effects[index] < Report.LeastEffectVolts))
            {
                continue;
            }

            // Swings around a mean of next to nothing are more often an error of some other kind.
            var isIdle = Math.Abs(load.MeanKw) < Math.Max(LeastKw, 0.4 * load.SpreadKw);
            var (bus, kw) = (fit.Past.Sites.NameOf(load.Place.Site), powers[index]);
            var isFaint = !load.IsInMeans && effects[index] < FaintVolts && !HasFlowMeter(fit, load.Place.Site);
            var probability = Series.Logistic(load.LogOdds) * (isIdle || isFaint ? 0.25 : 1);
            var name = LoadFindings.FreeName(
                fit.Past.Day.Feeder, $"missing_{bus}" + (load.Place.Phase > 0 ? Invariant($"_{load.Place.Phase}") : ""));
            var phases = load.Place.Phase == 0 ? "three phases" : Invariant($"phase {load.Place.Phase}");
            var kvarPerKw = load.MeanKw > 0 ? Causes.UsualKvarPerKw : 0;
            doubts.AddMove(Place.Elsewhere, load.Place, sizes[index], probability < Report.Sure ? probability : Misplaced);
            yield return new(FindingKind.MissingLoad, $"bus.{bus}", "", Invariant($"{load.MeanKw:F2}"), probability)
            {
                IsApplied = probability >= Report.Sure,
                EffectVolts = effects[index],
                Evidence = Invariant($"The meters see {load.MeanKw:F1} kW on {phases} at or behind bus {bus} that no load's history has. ")
                    + (load.MeanKw > 0 ? "Look for an unrecorded service or cable." : "Look for unrecorded generation."),
                Changes = [new AddLoad(LoadFindings.LoadAt(fit, load.Place, name, load.MeanKw, kvarPerKw * load.MeanKw))],
                AddedPower = Table(fit.Past.Hours, kw, kvarPerKw),
                Bus = fit.Past.Sites.Buses[load.Place.Site],
                Plot = Report.Plot(fit.Past, "Power that no record explains", "kW", kw, new double[kw.Length],
                    Series.Shifted(new double[kw.Length], load.MeanKw)),
            };
        }
    }

    private static bool HasFlowMeter(Fit fit, int site) => fit.Replay.SignalsWhere(signal => !signal.Channel.IsVoltage)
        .Any(signal => fit.Network.Graph.HeadOf(fit.Replay.BusOf(signal)) == fit.Network.Graph.HeadOf(fit.Past.Sites.Buses[site]));

    /// <summary>Errors grow with the voltage level, and with the largest of the loads that the site's transformer feeds.</summary>
    private static double LeastKwAt(Fit fit, int site)
    {
        var (graph, loads) = (fit.Network.Graph, fit.Network.Switched.Loads);
        var head = graph.HeadOf(fit.Past.Sites.Buses[site]);
        bool IsFed(int bus) => bus >= 0 && (graph.HeadOf(bus) == head || IsFed(graph.ParentBus[graph.HeadOf(bus)]));
        double[] squares =
            [.. loads.Index().Where(load => IsFed(load.Item.Bus)).Select(load => Series.MeanSquare(fit.Past.Homes[load.Index].Kw))];
        var weightedKw = squares.Sum() / (squares.Sum(Math.Sqrt) + 1e-9);
        return Math.Max(LeastKw * Math.Max(fit.Network.NominalVolts(site) / 250, 1), LeastShareOfHome * weightedKw);
    }

    /// <summary>Generalised least squares for all the loads together, hour by hour, around their means.</summary>
    private static double[][] HourlyKw(Fit fit)
    {
        var (replay, hours) = (fit.Replay, fit.Past.Hours.Count);
        var residuals =
            Matrix.Of(Array.ConvertAll(replay.Residuals, series => Series.ZeroGaps(Series.Shifted(series, -Series.Mean(series)))), hours);
        fit.Noise.FillGaps(residuals);
        var patterns = Matrix.Of([.. fit.Missing.Select(load =>
            replay.Pattern(fit.Network.VariablesOf(load.Place), Causes.UsualKvarPerKw))], replay.Signals.Length);
        var weighed = patterns.Times(fit.Noise.Precision);
        var normal = weighed.Times(patterns.Transposed());
        for (var load = 0; load < normal.Rows; load++)
        {
            normal[load, load] *= 1.001;
        }

        var kw = normal.Inverse().Times(weighed).Times(residuals);
        return [.. fit.Missing.Select((load, index) => Series.Shifted(kw[index], load.MeanKw))];
    }

    private static TimeTable Table(Hours hours, double[] kw, double kvarPerKw)
    {
        int RowOf(Instant time) => (int)Math.Round((time - hours.Times[0]).TotalHours);
        var values = new double[2 * (RowOf(hours.Times[^1]) + 1)];
        Array.Fill(values, double.NaN);
        foreach (var (time, power) in hours.Times.Zip(kw))
        {
            (values[2 * RowOf(time)], values[(2 * RowOf(time)) + 1]) = (power, kvarPerKw * power);
        }

        return new(hours.Times[0], Duration.FromHours(1), values.Length / 2, 2, values);
    }
}
