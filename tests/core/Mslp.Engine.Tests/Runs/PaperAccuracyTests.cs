using Mslp.Cases;
using Mslp.Estimation;
using NodaTime;

namespace Mslp.Engine.Tests.Runs;

internal sealed class PaperAccuracyTests
{
    /// <summary>Each bound is 10% above what an independent implementation of the paper reaches.</summary>
    [TestCase("village", 0.39)]
    [TestCase("european-lv", 0.28)]
    [TestCase("four-wire-solar", 0.54)]
    public void Many_stages_reach_the_reference_and_beat_one(string name, double mostVolts)
    {
        var input = CaseReader.Read(Checkout.Shared($"cases/{name}"));

        var paper = ShippedRuns.Score(input, "paper", "phases.use=equal").Truth!.Mae;
        var single = ShippedRuns.Score(input, "single-stage", "phases.use=equal").Truth!.Mae;

        Assert.That(paper, Is.LessThanOrEqualTo(mostVolts).And.LessThan(single));
    }

    [Test]
    public void A_meshed_network_with_line_volts_and_total_powers_estimates_to_the_end() =>
        Assert.That(ShippedRuns.Score(CaseReader.Read(Checkout.Shared("cases/campus")), "paper", "stages.max=2").Withheld!.Count,
            Is.Positive);

    [Test]
    public void The_village_estimates_without_three_of_its_six_meters()
    {
        var village = CaseReader.Read(Checkout.Shared("cases/village"));
        var fewer = village.Keeping(meter => meter.Name is not ("m1" or "m9" or "m40")) with { To = village.From + Duration.FromHours(12) };

        // The power flow on the hourly average alone is 2.66 V out.
        Assert.That(ShippedRuns.Score(fewer, "paper").Truth!.Mae, Is.LessThan(2));
    }

    [Test]
    public void On_a_simulated_feeder_the_readings_remove_most_of_the_priors_error()
    {
        var evening = ShippedRuns.Village with
        {
            From = ShippedRuns.Village.From + Duration.FromHours(15),
            To = ShippedRuns.Village.From + Duration.FromHours(21),
        };

        var prior = ShippedRuns.Score(evening.Keeping(_ => false), "paper").Truth!.Mae;

        Assert.That(ShippedRuns.Score(evening, "paper").Truth!.Mae, Is.InRange(0.05, prior / 3));
    }
}
