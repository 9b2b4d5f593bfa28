using Mslp.Cases;
using Mslp.Engine.Tests.Runs;
using Mslp.Estimation;

namespace Mslp.Engine.Tests.Estimation;

internal sealed class SensitivityTests
{
    [TestCase("village")]
    [TestCase("european-lv")]
    [TestCase("four-wire-solar")]
    [TestCase("campus")]
    public void Analytic_and_perturbation_agree_on_a_shared_case(string name)
    {
        var input = CaseReader.Read(Checkout.Shared($"cases/{name}"));
        using var parts = ShippedRuns.Pipeline("paper").Compose(_ => { });
        var prior = FittedDay.Fit(input, input.From.InZone(input.Zone).Date, parts).Priors[72];

        Assert.That(Differences(input.Feeder, input.Estimation.Metering, prior.Mean), Has.All.LessThan(1e-3));
    }

    [Test]
    public void They_agree_for_every_kind_of_channel_and_flow([Values(0, 2)] int loops, [Values] bool neutral)
    {
        var feeder = DssReader.Parse(new GeneratedFeeder(4, 30, 12) { Loops = loops, HasNeutral = neutral }.Text()).Feeder;
        Meter[] meters =
        [
            new("source", feeder.Sources[0].Bus) { Flow = new(ElementKind.Source, 0, Arrives: true) },
            new("head", feeder.Branches[0].Terminals[1].Bus) { Flow = new(ElementKind.Branch, 0, Arrives: true) },
            new("middle", feeder.Branches[2].Terminals[0].Bus) { Flow = new(ElementKind.Branch, 2, Arrives: false) },
            new("wye", feeder.Loads[1].Bus) { Flow = new(ElementKind.Load, 1, Arrives: false) },
            new("delta", feeder.Loads[2].Bus) { Flow = new(ElementKind.Load, 2, Arrives: false) },
        ];
        var channels =
            from meter in Enumerable.Range(0, meters.Length)
            from quantity in Enum.GetValues<Quantity>()
            from phase in Enumerable.Range(0, 4)
            where phase > 0 || quantity is Quantity.Kw or Quantity.Kvar
            select new Channel(meter, quantity, phase);
        double[] state = [.. Enumerable.Range(0, feeder.State.Count).Select(variable => 2 + Math.Sin(variable))];

        // The magnitude of a small current curves, so its difference needs a short step.
        Assert.That(Differences(feeder, new Metering([.. meters], [.. channels]), state, "sensitivity.step-kw=0.0005"),
            Has.All.LessThan(1e-3));
    }

    /// <summary>For each quantity, by the loads and by the source apart, the largest difference over the largest entry.</summary>
    private static IEnumerable<double> Differences(
        Feeder feeder, Metering metering, ReadOnlyMemory<double> state, params string[] perturbation)
    {
        var (analytic, perturbed) = (Compute("sensitivity.use=analytic"), Compute(["sensitivity.use=perturbation", .. perturbation]));
        var entries =
            from channel in Enumerable.Range(0, metering.Channels.Length)
            from variable in Enumerable.Range(0, state.Length)
            group (Size: Math.Abs(analytic[channel, variable]),
                Difference: Math.Abs(analytic[channel, variable] - perturbed[channel, variable]))
                by (metering.Channels[channel].Quantity, metering.Channels[channel].IsVoltage && variable >= 2 * feeder.State.Phases);
        return entries.Select(kind => kind.Max(entry => entry.Difference) / kind.Max(entry => entry.Size));

        Sensitivities Compute(params string[] sets)
        {
            using var parts = ShippedRuns.Pipeline("paper", sets).Compose(_ => { });
            using var model = new MeteredFeeder(feeder, metering, parts);
            return model.Linearise(state)!;
        }
    }
}
