using Mslp.Grid.Algebra;
using Mslp.Networks;
using Mslp.Plugins.Audit.Model;
using Mslp.Plugins.Audit.Searches;
using static System.FormattableString;

namespace Mslp.Plugins.Audit.Findings;

/// <summary>A row for each line of a run whose impedance is wrong.</summary>
internal static class CableFindings
{
    // A type is named when it gives the fitted impedance about as well as a right record's length does.
    private const double TypeTolerance = 0.15;

    // At a few live meters, the uneven phases of a three-phase home can pass for this much.
    private const double LeastEffectWithoutVolts = 0.2;

    public static IEnumerable<Finding> Of(Fit fit, CableSearch search) =>
        search.Wrong.SelectMany(cable => Of(fit, cable))
            .Where(finding => finding.EffectVolts >= (fit.Past.HasVolts ? Report.LeastEffectVolts : LeastEffectWithoutVolts));

    private static IEnumerable<Finding> Of(Fit fit, WrongCable cable)
    {
        var (feeder, sites) = (fit.Past.Day.Feeder, fit.Past.Sites);
        var (near, far) = (sites.NameOf(cable.Sections[^1].Near), sites.NameOf(cable.Sections[0].Far));
        var (plot, effect) = Evidence(fit, cable);
        foreach (var index in cable.Sections.SelectMany(section => section.Lines))
        {
            var line = (Line)feeder.Branches[index].Element!;
            var type = feeder.Description!.CableTypes.Where(type =>
                type.Conductors == line.Type.Conductors && type.Name != "" && type.Name != line.Type.Name)
                .Select(type => (Type: type, Error: Math.Abs(Math.Log(Ohms(type) / Ohms(line.Type) / cable.Factor))))
                .Where(trial => trial.Error < TypeTolerance).OrderBy(trial => trial.Error).Select(trial => trial.Type).FirstOrDefault();
            yield return new(FindingKind.Cable, line.FullName, line.Type.Name, type?.Name
                ?? Invariant($"{cable.Factor:F2}"), cable.Probability)
            {
                IsApplied = cable.IsSure,
                EffectVolts = effect,
                Evidence =
                    Invariant($"The drop from bus {near} to bus {far} is {cable.Factor:F2} times what the records give. ")
                    + "Check the cable's type and length.",
                Changes = type is null ? [new ScaleLine(line.FullName, Math.Round(cable.Factor, 3))]
                    : [new RetypeLine(line.FullName, type),
                        new ScaleLine(line.FullName, Math.Round(cable.Factor * Ohms(line.Type) / Ohms(type), 3))],
                Group = $"cable to {far}",
                Bus = sites.Buses[cable.Sections[0].Far],
                Plot = plot,
            };
        }
    }

    /// <summary>The drop per ampere of a home's current on one phase, which returns by the neutral where there is one.</summary>
    private static double Ohms(CableType type)
    {
        var (ohms, last) = (type.OhmsPerKm, type.Conductors - 1);
        var loop = type.Conductors is 2 or 4 ? ohms[0] + ohms[^1] - (2 * ohms[last]) : ohms[0];
        return loop.Real + (Causes.UsualKvarPerKw * loop.Imaginary);
    }

    private static (EvidencePlot Plot, double EffectVolts) Evidence(Fit fit, WrongCable cable)
    {
        var (hours, factors) = (fit.Past.Hours.Count, fit.Hypothesis.LengthFactors);
        var present = factors.IsEmpty ? 1 : cable.Sections.Average(section => factors[section.Lines[0]]);
        var (pattern, _) = cable.Sections[0].Phases.MaxBy(phase => Series.MeanSquare(phase.Drops));
        var phase = fit.Replay.Signals[Array.FindIndex(pattern, share => share != 0)].Channel.Phase;
        var drops = Series.Plus(fit.Replay.Volts[(3 * cable.Sections[^1].Near) + phase - 1], -1,
            fit.Replay.Volts[(3 * cable.Sections[0].Far) + phase - 1]);
        var (weights, centred) = (fit.Noise.Precision.Times(pattern), fit.Past.Hours.Centred(drops));
        var measured = Series.Plus(centred, -1 / Kernels.Dot(weights, pattern), fit.Noise.Residuals.Combine(weights).AsSpan(0, hours));
        var plot = Report.Plot(fit.Past, Invariant($"The drop on phase {phase}, less its daily habit"), "V", measured,
            Series.Scaled(1 / present, centred), Series.Scaled(cable.Factor / present, centred));
        return (plot, Math.Abs(cable.Factor - 1) / present * Math.Sqrt(Series.MeanSquare(drops)));
    }
}
