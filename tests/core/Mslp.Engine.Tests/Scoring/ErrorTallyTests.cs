using Mslp.Estimation.Scoring;

namespace Mslp.Engine.Tests.Scoring;

internal sealed class ErrorTallyTests
{
    [Test]
    public void Four_errors_give_the_measures_worked_out_by_hand()
    {
        var tally = new ErrorTally();
        Array.ForEach([1, -1, 3, double.NaN, 5], error => tally.Add(error, spreadVolts: 2));

        var found = tally.ToMetrics()!;
        double[] measures = [found.Mae, found.Mean, found.Std, found.Rmse, found.Max, found.P96, found.Count, found.Coverage!.Value];

        // The 96th percentile lies 0.96 × 3 = 2.88 places along 1, 1, 3, 5.
        Assert.That(measures, Is.EqualTo(new[] { 2.5, 2, Math.Sqrt(5), 3, 5, 4.76, 4, 0.75 }).Within(1e-9));
    }

    [TestCase(0.01)]
    [TestCase(3)]
    [TestCase(400)]
    public void The_percentile_is_within_a_quarter_of_a_millivolt_of_that_from_sorting(double largest)
    {
        var (tally, random) = (new ErrorTally(), new Random(2));
        double[] errors = [.. Enumerable.Range(0, 10_001).Select(_ => largest * random.NextDouble())];
        Array.ForEach(errors, error => tally.Add(-error));

        Assert.That(tally.ToMetrics()!.P96, Is.EqualTo(errors.Order().ElementAt(9600)).Within(0.00025));
    }

    [Test]
    public void Without_errors_there_is_no_score() => Assert.That(new ErrorTally().ToMetrics(), Is.Null);
}
