using MathNet.Numerics.LinearAlgebra;
using Mslp.Grid.Solving;

namespace Mslp.Grid.Tests.Solving;

/// <summary>Solutions with the sparse factors, against those that MathNet finds with the dense matrix.</summary>
internal sealed class SubstitutionTests
{
    [Test]
    public void An_unsymmetric_matrix_and_its_transpose_are_solved([Range(1, 4)] int seed, [Values(0, 3)] int loops, [Values] bool neutral)
    {
        var pattern = new NetworkPattern(Generated(new(seed, 25, 8) { Loops = loops, HasNeutral = neutral }), []);
        var (factors, rows) = (new LduFactors(pattern.Starts, pattern.Later), pattern.Rows);
        var (entries, dense) = (Matrix<Complex>.Build.Random(rows, rows, seed), Matrix<Complex>.Build.Dense(rows, rows));
        for (var row = 0; row < rows; row++)
        {
            factors.Add(row, row, dense[row, row] = 12 + entries[row, row]);
            foreach (var later in pattern.Later[pattern.Starts[row]..pattern.Starts[row + 1]])
            {
                factors.Add(row, later, dense[row, later] = entries[row, later]);
                factors.Add(later, row, dense[later, row] = entries[later, row]);
            }
        }

        factors.Factorise();
        var (substitution, amps) = (new Substitution(factors), Matrix<Complex>.Build.Random(rows, 8, seed + 100));
        Complex[] one = [.. amps.Column(0), 0];
        var (wide, transposed) = (Lanes(amps), Lanes(amps));

        substitution.Solve(one);
        substitution.Solve(wide);
        substitution.Solve(transposed, transposed: true);

        using var all = Assert.EnterMultipleScope();
        Assert.That((CreateVector.Dense(one[..rows]) - dense.Solve(amps.Column(0))).L2Norm(), Is.LessThan(1e-10));
        Assert.That((Columns(wide) - dense.Solve(amps)).FrobeniusNorm(), Is.LessThan(1e-10));
        Assert.That((Columns(transposed) - dense.Transpose().Solve(amps)).FrobeniusNorm(), Is.LessThan(1e-10));
    }

    [Test]
    public void A_radial_feeder_without_shunts_takes_about_five_products_a_row()
    {
        var network = new ReducedNetwork(Generated(new(1, 200, 150)), []);

        // Conductor by conductor it would be nine.
        Assert.That((double)network.Substitution.Cost / network.Rows, Is.InRange(4.5, 5.5));
    }

    [Test]
    public void The_core_gives_every_node_its_voltage_and_the_effect_of_its_current([Values(0, 3)] int loops, [Values] bool neutral)
    {
        var feeder = Generated(new(2, 80, 6) { Loops = loops, HasNeutral = neutral });
        var network = new ReducedNetwork(feeder, []);
        var (nodes, seen) = (feeder.Nodes.Length, network.LoadRows[0].From);
        Complex[] InjectAt(int node) =>
            network.Whole.Solve([.. Enumerable.Range(0, nodes).Select(other => other == node ? Complex.One : 0)]);
        var (core, adjoint, volts) = (new Complex[network.Rows + 1], new Phasors[network.Rows + 1], new Complex[nodes]);
        core[seen] = 1;
        adjoint[seen].Add(0, 1);

        network.Substitution.Solve(core);
        network.Substitution.Solve(adjoint, transposed: true);
        network.NodeVolts.Of(core, volts);

        using var all = Assert.EnterMultipleScope();
        Assert.That(network.Rows, Is.LessThan(nodes / 2));
        Assert.That(volts.Zip(InjectAt(network.NodeOf[seen]), (a, b) => (a - b).Magnitude), Has.All.LessThan(1e-9));
        Assert.That(
            Enumerable.Range(0, nodes)
                .Select(node => (network.NodeInjections.Of(node, adjoint)[0] - InjectAt(node)[network.NodeOf[seen]]).Magnitude),
            Has.All.LessThan(1e-9));
    }

    private static Feeder Generated(GeneratedFeeder feeder) => DssReader.Parse(feeder.Text()).Feeder;

    private static Phasors[] Lanes(Matrix<Complex> columns)
    {
        var rows = new Phasors[columns.RowCount + 1];
        foreach (var (row, lane, value) in columns.EnumerateIndexed())
        {
            rows[row].Add(lane, value);
        }

        return rows;
    }

    private static Matrix<Complex> Columns(Phasors[] rows) =>
        Matrix<Complex>.Build.Dense(rows.Length - 1, 8, (row, lane) => rows[row][lane]);
}
