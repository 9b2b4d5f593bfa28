using Mslp.Estimation;
using Mslp.Plugins.Tests.Paper;

namespace Mslp.Plugins.Tests.Weighted;

/// <summary>Stages made by hand, in which each number of the state has a cause of its own.</summary>
internal sealed class WeightedCorrectionTests
{
    private static readonly Feeder Homes =
        PaperParts.Feeder(
            PaperParts.Line("head", "end") + string.Concat(Enumerable.Range(0, 10).Select(home => PaperParts.Load($"h{home}", "end"))));

    [TestCase("least-squares", 1e-9)]
    [TestCase("weighted-lp", 0.07)]
    public void A_residual_is_shared_out_by_variance(string plugin, double spreads)
    {
        // Spreads of 1 and 2 kW and a meter's of 2 kW: a residual of 9 kW goes 1 to 4 to 4.
        var change = Correct(plugin, [1, 2], [[1], [1]], [9], meterSpread: 2);

        using var all = Assert.EnterMultipleScope();
        Assert.That(change[0], Is.EqualTo(1).Within(spreads));
        Assert.That(change[1], Is.EqualTo(4).Within(3 * spreads));
    }

    [Test]
    public void The_linear_program_forgives_a_reading_that_the_others_contradict()
    {
        double[] readings = [1, 1, 1, 1, 100];

        using var all = Assert.EnterMultipleScope();
        Assert.That(Correct("least-squares", [10], [[1, 1, 1, 1, 1]], readings, 0.1)[0], Is.EqualTo(20.8).Within(0.01));

        // The outlier pulls with a slope of 3, which four readings hold off at 0.75 of their spread.
        Assert.That(Correct("weighted-lp", [10], [[1, 1, 1, 1, 1]], readings, 0.1)[0], Is.EqualTo(1.075).Within(0.015));
    }

    [Test]
    public void The_cut_down_program_has_the_optimum_of_the_whole_one([Range(1, 12)] int seed)
    {
        const int Rows = 8, Causes = 40;
        var random = new Random(seed);
        double[][] slopes = [.. Enumerable.Range(0, Causes)
            .Select(_ => Enumerable.Range(0, Rows).Select(_ => Math.Pow(random.NextDouble() - 0.4, 3) * 9).ToArray())];
        double[] readings = [.. Enumerable.Range(0, Rows).Select(_ => (random.NextDouble() - 0.5) * seed * 6)];

        var change = Correct("weighted-lp", [.. slopes.Select(_ => 1.0)], slopes, readings, 1);

        // The whole program, as the manual states it: every piece of every cause and of every reading's error, both ways.
        double[][] items = [.. slopes,
            .. Enumerable.Range(0, Rows).Select(own => Enumerable.Range(0, Rows).Select(row => row == own ? 1.0 : 0).ToArray())];
        var pieces = (
            from item in Enumerable.Range(0, items.Length)
            let key = item < Causes ? item : (23 * (item - Causes)) + 1
            let width = 0.125 * (0.9 + (0.2 * (key * 0.6180339887498949 % 1)))
            let count = (int)Math.Ceiling((3 / width) + 0.5)
            from piece in Enumerable.Range(0, count)
            from sign in new[] { 1, -1 }
            select (item, sign, Slope: (piece + 0.5) * width, Width: piece == count - 1 ? double.PositiveInfinity : width)).ToList();
        using var parts = PaperParts.With();
        var whole = parts.Solver.Plugin.Solve(new LinearProgram
        {
            Matrix = new(
                Rows,
                Enumerable.Range(0, pieces.Count + 1).Select(column => column * Rows).ToArray(),
                pieces.SelectMany(_ => Enumerable.Range(0, Rows)).ToArray(),
                pieces.SelectMany(piece => items[piece.item].Select(slope => slope * piece.sign)).ToArray()),
            Costs = pieces.Select(piece => piece.Slope).ToArray(),
            ColumnLower = new double[pieces.Count],
            ColumnUpper = pieces.Select(piece => piece.Width).ToArray(),
            RowLower = readings,
            RowUpper = readings,
        }).Values.ToArray();
        var expected = pieces.Zip(whole).GroupBy(pair => pair.First.item, pair => pair.First.sign * pair.Second).Take(Causes)
            .Select(item => item.Sum());
        Assert.That(change[..Causes], Is.EqualTo(expected.ToArray()).Within(1e-6));
    }

    private static double[] Correct(string plugin, double[] spreads, double[][] slopes, double[] readings, double meterSpread)
    {
        var metering = new Metering(
            [.. readings.Select((_, meter) => new Meter($"m{meter}", 1))],
                [.. readings.Select((_, meter) => new Channel(meter, Quantity.Volts, 1))]);
        var count = Homes.State.Count;
        var causes = new SparseMatrix(
            count, Enumerable.Range(0, spreads.Length + 1).ToArray(), Enumerable.Range(0, spreads.Length).ToArray(), spreads);
        using PipelineParts parts = PaperParts.With($"correction.use={plugin}");
        return parts.Correction.Plugin.Prepare(new CorrectionSetup(Homes, metering)).Correct(new Stage
        {
            Index = 0,
            Prior = new Prior(new double[count], causes),
            State = new double[count],
            Sensitivities =
                new(readings.Length, slopes.SelectMany(row => row).Concat(new double[(count - slopes.Length) * readings.Length]).ToArray()),
            Measured = readings,
            Computed = new double[readings.Length],
            Spreads = readings.Select(_ => meterSpread).ToArray(),
        }).Change.ToArray();
    }
}
