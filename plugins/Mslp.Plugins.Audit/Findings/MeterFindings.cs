using Mslp.Plugins.Audit.Model;
using Mslp.Plugins.Audit.Searches;
using NodaTime;
using static System.FormattableString;

namespace Mslp.Plugins.Audit.Findings;

/// <summary>Live meters whose phases, clock or scale are wrong.</summary>
internal sealed class MeterFindings(Fit fit, MeterSearch search)
{
    public IEnumerable<Finding> All() => search.Tests.SelectMany(Of);

    private IEnumerable<Finding> Of(MeterTest test)
    {
        var (found, right) = (test.Present, new MeterCorrection(test.Present.Meter));
        if (test.HasOnePhase && fit.Past.Metering.Meters[found.Meter].HasUnknownPhase)
        {
            var (phase, rivals) = (Invariant($"{found.Phases[0]}"), MeterSearch.Orders(test).OrderByDescending(test.Gain));
            var finding = Finding(test, FindingKind.Phase, "", phase, $"Its volts follow phase {phase}", [.. rivals]);
            yield return finding with { IsApplied = finding.Probability >= Report.Sure, Meter = right with { Phases = found.Phases } };
        }
        else if (found.Phases is not [1, 2, 3])
        {
            var phase = fit.Past.ChannelsOf(found.Meter).Max(channel => fit.Past.Metering.Channels[channel].Phase);
            var (kind, from, to, text) = test.HasOnePhase
                ? (FindingKind.Phase, Invariant($"{phase}"), Invariant($"{found.Phases[phase - 1]}"),
                    Invariant($"Its volts follow phase {found.Phases[phase - 1]}"))
                : (FindingKind.MeterPhases, "123", string.Concat(found.Phases),
                    Invariant($"Its inputs 1, 2, 3 follow phases {string.Join(", ", found.Phases)}"));
            yield return Finding(test, kind, from, to, text,
                [found with { Phases = right.Phases }, .. MeterSearch.Orders(test).Where(other => other.Phases is not [1, 2, 3])])
                with
            { Meter = right with { Phases = found.Phases } };
        }

        if (found.LateMinutes != 0)
        {
            var text = Invariant(
                $"Its readings fit when stamped {Math.Abs(found.LateMinutes)} minutes {(found.LateMinutes > 0 ? "earlier" : "later")}");
            yield return Finding(test, FindingKind.MeterClock, "0", Invariant($"{found.LateMinutes}"), text,
                [found with { LateMinutes = 0 }])
                with
            { Meter = right with { LateMinutes = found.LateMinutes } };
        }

        if (found.FlowFactor != 1)
        {
            var text = Invariant($"Its flows follow the loads behind it when multiplied by {found.FlowFactor:G4}");
            yield return Finding(test, FindingKind.MeterScale, "1", Invariant($"{found.FlowFactor:G4}"), text,
                [found with { FlowFactor = 1 }])
                with
            { Meter = right with { FlowFactor = found.FlowFactor, FlowErrorPercent = FlowErrorPercent(test) } };
        }

        if (found.VoltsFactor != 1)
        {
            var meter = fit.Past.Metering.Meters[found.Meter];
            yield return new(FindingKind.MeterScale, $"meter.{meter.Name}", "1", Invariant($"{found.VoltsFactor:G4}"), 0.99)
            {
                IsApplied = true,
                EffectVolts = Math.Abs(1 - (1 / found.VoltsFactor)) * fit.Network.Feeder.Buses[meter.Bus].NominalVolts,
                Evidence = Invariant(
                    $"Its volts are near the bus's nominal voltage only when multiplied by {found.VoltsFactor:G4}. Check their unit."),
                Bus = meter.Bus,
                Meter = right with { VoltsFactor = found.VoltsFactor },
            };
        }
    }

    /// <summary>Readings in too large a unit have lost digits, which shows as their own noise.</summary>
    private double FlowErrorPercent(MeterTest test) => 100 * Math.Sqrt(Math.Max(Duration.FromHours(1) / fit.Past.Day.Readings.Step, 1))
        * test.Signals.Where((_, index) => !test.IsVoltage(index))
            .Min(signal => Math.Sqrt(fit.Noise.OwnVariances[signal]) / fit.Replay.SizeOf(signal));

    /// <param name="rivals">What else the meter may be; first, as it is written.</param>
    private Finding Finding(MeterTest test, FindingKind kind, string written, string found, string claim, MeterCorrection[] rivals)
    {
        var meter = fit.Past.Metering.Meters[test.Present.Meter];
        var probabilities = Series.Softmax([0, .. rivals.Select(rival => search.LogOdds(test, rival))]);
        var asWritten = test.Under(rivals[0]) ?? [.. test.Measured.Zip(test.Predicted)];
        double[] Error(int index) => Series.Plus(asWritten[index].Measured, -1, asWritten[index].Predicted);
        double Before(int index) => Math.Sqrt(Series.MeanSquare(Error(index)));
        double After(int index) => Math.Sqrt(Series.MeanSquare(Series.Plus(test.Measured[index], -1, test.Predicted[index])));
        var best = Enumerable.Range(0, test.Signals.Length).MaxBy(index => Before(index) / (After(index) + 1e-9));
        var channel = fit.Replay.Signals[test.Signals[best]].Channel;
        var unit = channel.Quantity switch { Quantity.Kw => "kW", Quantity.Kvar => "kvar", Quantity.Amps => "A", _ => "V" };
        return new(kind, $"meter.{meter.Name}", written, found, probabilities[0])
        {
            IsApplied = probabilities[0] > probabilities[1],
            EffectVolts = kind == FindingKind.MeterScale ? fit.Replay.MeanDrops()
                .Max() * Math.Min(Math.Abs(1 - (1 / test.Present.FlowFactor)), 2)
                : Enumerable.Range(0, test.Signals.Length).Where(test.IsVoltage).Select(Before).DefaultIfEmpty().Max(),
            Evidence = Invariant(
                $"{claim}: {channel.Column} is then explained within {After(best):F2} {unit}, against {Before(best):F2} {unit} otherwise."),
            Bus = meter.Bus,
            Plot = Report.Plot(fit.Past, $"{channel.Column}, less its daily habit", unit, test.Measured[best],
                Series.Plus(test.Measured[best], -1, Error(best)), test.Predicted[best]),
        };
    }
}
