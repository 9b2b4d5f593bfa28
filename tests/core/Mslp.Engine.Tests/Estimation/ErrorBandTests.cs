using MathNet.Numerics.LinearAlgebra;
using Mslp.Engine.Tests.Runs;
using Mslp.Estimation;
using Mslp.Grid.Measuring;
using Mslp.Grid.Solving;
using NodaTime;

namespace Mslp.Engine.Tests.Estimation;

internal sealed class ErrorBandTests
{
    private static readonly Case Evening = ShippedRuns.Village with
    {
        From = ShippedRuns.Village.From + Duration.FromHours(16),
        To = ShippedRuns.Village.From + Duration.FromHours(22),
    };

    [TestCase(1000, true, 0.02)]
    [TestCase(ErrorBands.Probes, false, 0.10)]
    public void Probes_give_the_spread_of_the_dense_posterior(int probes, bool isExact, double meanShare)
    {
        using var parts = ShippedRuns.Pipeline("fast").Compose(_ => { });
        var day = FittedDay.Fit(Evening, Evening.From.InUtc().Date, parts);
        var (feeder, prior) = (day.Feeder, day.Priors[72]);
        using var model = new MeteredFeeder(feeder, day.Metering, parts);
        var start = new SolvedPrior(model);
        start.MoveTo(prior);
        double[] variances = [.. day.Metering.Channels.Select(_ => 0.04)];
        var squares = new double[3 * feeder.Buses.Length];

        var probed = new ErrorProbes(new ReducedNetwork(feeder, []), day.Metering, new PhaseVoltages(feeder));
        probed.Take(start, variances, probes, isExact, (_, errors) =>
        {
            for (var at = 0; at < squares.Length; at++)
            {
                squares[at] += System.Runtime.Intrinsics.Vector512.Dot(errors.ChangeAt(at), errors.ChangeAt(at));
            }
        });

        var everywhere = new Metering(
            [.. feeder.Buses.Select((bus, index) => new Meter(bus.Name, index))],
            [.. squares.Select((_, at) => new Channel(at / 3, Quantity.Volts, (at % 3) + 1))]);
        using var allBuses = new MeteredFeeder(feeder, everywhere, parts);
        var causes = Dense(prior.Causes);
        var (a, g) = (Dense(start.Sensitivities) * causes, Dense(allBuses.Linearise(prior.Mean)!) * causes);
        var innovation = (a * a.Transpose()) + CreateMatrix.DenseOfDiagonalArray(variances);
        var exact = ((g * g.Transpose()) - (g * a.Transpose() * innovation.Solve(a * g.Transpose()))).Diagonal();
        Assert.That(squares.Zip(exact, (square, dense) => Math.Abs(Math.Sqrt(square / dense) - 1)).Average(), Is.LessThan(meanShare));
    }

    [Test]
    public void Bands_widen_as_meters_drop_out()
    {
        double MeanSpread(int silentMeters) =>
            ShippedRuns.Steps(Silencing((_, meter) => meter >= 6 - silentMeters), ShippedRuns.Pipeline("fast"))
                .Average(step => step.SpreadVolts[3..].Average());

        double[] spreads = [MeanSpread(0), MeanSpread(2), MeanSpread(5), MeanSpread(6)];

        Assert.That(spreads.Zip(spreads.Skip(1), (before, after) => after / before), Has.All.GreaterThan(1.1));
    }

    [Test]
    public void The_paper_gives_no_bands() =>
        Assert.That(ShippedRuns.Steps(Evening with { To = Evening.From + Evening.Step }, ShippedRuns.Pipeline("paper")).Single()
            .SpreadVolts, Is.Empty);

    [Test]
    public void A_step_without_any_meter_is_prior_only() =>
        Assert.That(ShippedRuns.Steps(Silencing((_, _) => true), ShippedRuns.Pipeline("default")).Select(step => step.Status),
            Has.All.EqualTo(StepStatus.PriorOnly));

    [Test]
    public void The_last_steps_make_up_for_meters_that_miss_one()
    {
        var flickering = Silencing((row, meter) => (row + meter) % 2 == 0);

        Assert.That(
            ShippedRuns.Score(flickering, "fast").Truth!.Mae,
            Is.LessThan(0.98 * ShippedRuns.Score(flickering, "fast", "stages.recent-steps=0").Truth!.Mae));
    }

    private static Case Silencing(Func<int, int, bool> isSilent)
    {
        var (metering, readings) = Evening.Estimation;
        return Evening with
        {
            Estimation = new(metering, readings.Changed((row, column, value) =>
                readings.TimeOf(row) >= Evening.From && isSilent(row, metering.Channels[column].Meter) ? double.NaN : value)),
        };
    }

    private static Matrix<double> Dense(Sensitivities slopes) =>
        CreateMatrix.Dense(slopes.Channels, slopes.Values.Length / slopes.Channels, slopes.Values.ToArray());

    private static Matrix<double> Dense(SparseMatrix sparse)
    {
        var dense = CreateMatrix.Dense<double>(sparse.Rows, sparse.Columns);
        for (var column = 0; column < sparse.Columns; column++)
        {
            for (var entry = sparse.ColumnStarts.Span[column]; entry < sparse.ColumnStarts.Span[column + 1]; entry++)
            {
                dense[sparse.RowIndices.Span[entry], column] = sparse.Values.Span[entry];
            }
        }

        return dense;
    }
}
