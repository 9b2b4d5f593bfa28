using System.Runtime.InteropServices;

namespace Mslp.Plugins.Tests.Paper;

internal sealed class HighsTests
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>
    /// Maximise 3x + 5y with x ≤ 4, 2y ≤ 12 and 3x + 2y ≤ 18. The last two meet at (2, 6), and (3, 5) = 1.5 (0, 2) + (3, 2).
    /// </summary>
    private static LinearProgram ByHand => new()
    {
        Matrix = new SparseMatrix(3, new[] { 0, 2, 4 }, new[] { 0, 2, 1, 2 }, new[] { 1.0, 3, 2, 2 }),
        Costs = new[] { -3.0, -5 },
        ColumnLower = new double[2],
        ColumnUpper = new[] { Infinity, Infinity },
        RowLower = new[] { -Infinity, -Infinity, -Infinity },
        RowUpper = new[] { 4.0, 12, 18 },
    };

    [Test]
    public void A_small_program_matches_its_solution_by_hand()
    {
        using var parts = PaperParts.With();
        var solution = parts.Solver.Plugin.Solve(ByHand);

        using var all = Assert.EnterMultipleScope();
        Assert.That(solution.Values.ToArray(), Is.EqualTo(new[] { 2.0, 6 }).Within(1e-9));
        Assert.That(solution.RowDuals.ToArray(), Is.EqualTo(new[] { 0, -1.5, -1 }).Within(1e-9));
        Assert.That(solution.Cost, Is.EqualTo(-36).Within(1e-9));
    }

    [Test]
    public void A_program_without_an_optimum_says_why_and_leaves_the_solver_usable()
    {
        using var parts = PaperParts.With();
        LinearProgram[] programs =
        [
            ByHand with { ColumnLower = new[] { 5.0, 0 } },
            ByHand with { RowUpper = new[] { 4, Infinity, Infinity } },
            ByHand with { Costs = new[] { double.NaN, 1 } },
            ByHand with { Matrix = ByHand.Matrix with { Values = new[] { 1, 3, double.NaN, 2 } } },
            ByHand with { Matrix = ByHand.Matrix with { RowIndices = new[] { 0, 7, 1, 2 } } },
            ByHand,
        ];

        Assert.That(
            programs.Select(program => parts.Solver.Plugin.Solve(program).Status),
            Is.EqualTo(new[] { LpStatus.Infeasible, LpStatus.Unbounded, LpStatus.Failed, LpStatus.Failed, LpStatus.Failed,
                LpStatus.Optimal }));
    }

    [Test]
    public void Arrays_that_are_too_short_never_reach_native_code()
    {
        using var parts = PaperParts.With();

        Assert.That(() => parts.Solver.Plugin.Solve(ByHand with { RowUpper = new double[1] }), Throws.ArgumentException);
    }

    [TestCase(0, 1, 2, 3, 4, 5)]
    [TestCase(0, 0, 0, 0, 0, 0)]
    [TestCase(0, 1, 2, 3, 4, 999)]
    [TestCase(7)]
    public void Any_start_basis_leads_to_the_same_cost(params int[] basis)
    {
        using var parts = PaperParts.With();
        var program = WithTies(1);
        var cold = parts.Solver.Plugin.Solve(program).Cost;

        Assert.That(parts.Solver.Plugin.Solve(program with { StartBasis = basis }).Cost, Is.EqualTo(cold).Within(1e-7).And.Positive);
    }

    [Test]
    public void Tied_optima_come_out_alike_in_any_order_while_other_threads_make_and_dispose_solvers()
    {
        LinearProgram[] programs = [.. Enumerable.Range(0, 24).Select(seed => WithTies(seed) with
        {
            StartBasis = seed % 2 == 0 ? default : new[] { 0, 2, 4, 6, 8, 10 },
        })];
        double[][] alone = [.. programs.Select(program =>
        {
            using var parts = PaperParts.With();
            return parts.Solver.Plugin.Solve(program).Values.ToArray();
        })];

        var differing = Enumerable.Range(0, 64).AsParallel().WithDegreeOfParallelism(8).Sum(worker =>
        {
            using var parts = PaperParts.With();
            var random = new Random(worker);
            return Enumerable.Range(0, 30).Select(_ => random.Next(programs.Length))
                .Count(at => !parts.Solver.Plugin.Solve(programs[at]).Values.Span.SequenceEqual(alone[at]));
        });

        Assert.That((differing, alone.Count(values => values.Length > 0)), Is.EqualTo((0, programs.Length)));
    }

    [Test]
    public void The_setting_library_names_another_build()
    {
        using var folder = new ScratchFolder();
        var system = OperatingSystem.IsWindows() ? "win" : OperatingSystem.IsMacOS() ? "osx" : "linux";
        var platform = $"{system}-{RuntimeInformation.ProcessArchitecture}".ToLowerInvariant();
        var shipped =
            Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "plugins/Mslp.Plugins.Highs/runtimes", platform, "native")).Single();
        var copy = Path.Combine(AppContext.BaseDirectory, "other-highs" + Path.GetExtension(shipped));
        File.Copy(shipped, copy, overwrite: true);
        using var other = PaperParts.With($"solver.library={copy}");
        using var broken = PaperParts.With($"solver.library={folder.Write("text.so", "no library")}");

        using var all = Assert.EnterMultipleScope();
        Assert.That(other.Solver.Plugin.Solve(ByHand).Cost, Is.EqualTo(-36).Within(1e-9));
        Assert.That(() => broken.Solver, Throws.TypeOf<BadInputException>().With.Message.Contains("text.so\" cannot be loaded"));
    }

    /// <summary>Six equations in columns that come in equal pairs, so that there are many optima.</summary>
    private static LinearProgram WithTies(int seed)
    {
        const int Rows = 6, Columns = 60;
        var random = new Random(seed);
        double[] Draw() => [.. Enumerable.Range(0, Rows).Select(_ => random.NextDouble() - 0.5)];
        var target = Draw();
        return new()
        {
            Matrix = new SparseMatrix(
                Rows,
                Enumerable.Range(0, Columns + 1).Select(column => column * Rows).ToArray(),
                Enumerable.Range(0, Columns * Rows).Select(entry => entry % Rows).ToArray(),
                Enumerable.Range(0, Columns / 2).Select(_ => Draw()).SelectMany(column => column.Concat(column)).ToArray()),
            Costs = Enumerable.Repeat(1.0, Columns).ToArray(),
            ColumnLower = new double[Columns],
            ColumnUpper = Enumerable.Repeat(2.0, Columns).ToArray(),
            RowLower = target,
            RowUpper = target,
        };
    }
}
