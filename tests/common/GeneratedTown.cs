using System.Text;

namespace Mslp.Tests;

/// <summary>Writes seeded towns in the OpenDSS language: substations in a row, each with two streets of three-phase homes.</summary>
/// <param name="Homes">In each street.</param>
internal sealed record GeneratedTown(int Substations, int Homes)
{
    /// <summary>Whether one source feeds all substations along a medium-voltage cable; otherwise each has its own.</summary>
    public bool SharesSource { get; init; }

    /// <summary>Whether <c>line.tieN</c>, open at its far end, leads from the end of N's street b to that of the next street a.</summary>
    public bool HasTies { get; init; }

    /// <summary>
    /// <c>transformer.tN</c> feeds the bus <c>sN</c> from <c>mvN</c>. In street a, <c>line.sNaK</c> feeds its bus and load.
    /// </summary>
    public string Text()
    {
        var random = new Random(1);
        var text = new StringBuilder();
        void Add(FormattableString line) => text.AppendLine(FormattableString.Invariant(line));
        Add($"set defaultbasefrequency=50\nnew circuit.town basekv=20 pu=1.02 bus1=mv1 mvasc3=80 mvasc1=60");
        Add($"new linecode.cable nphases=3 units=km r1=0.21 x1=0.08 r0=0.84 x0=0.32 c1=800 c0=400 normamps=270");
        for (var station = 1; station <= Substations; station++)
        {
            if (station > 1 && SharesSource)
            {
                Add($"new line.mv{station} bus1=mv{station - 1} bus2=mv{station} linecode=cable units=km length=3");
            }
            else if (station > 1)
            {
                Add($"new vsource.g{station} basekv=20 pu={1 + (0.005 * (station % 4))} bus1=mv{station} mvasc3=80 mvasc1=60");
            }

            Add($"new transformer.t{station} buses=[mv{station} s{station}] conns=[delta wye] kvs=[20 0.4] kvas=[400 400]");
            Add($"~ xhl=4 %loadloss=1");
            foreach (var street in new[] { $"s{station}a", $"s{station}b" })
            {
                for (var home = 1; home <= Homes; home++)
                {
                    var (above, metres) = (home == 1 ? $"s{station}" : $"{street}{home - 1}", (0.5 + random.NextDouble()) * 400 / Homes);
                    Add($"new line.{street}{home} bus1={above} bus2={street}{home} linecode=cable units=m length={metres:0.00}");
                    Add($"new load.{street}{home} bus1={street}{home} kv=0.4 kw={(0.5 + random.NextDouble()) * 40 / Homes:0.000}");
                    Add($"~ pf=0.95 vminpu=0.5");
                }
            }

            if (station > 1 && HasTies)
            {
                Add($"new line.tie{station - 1} bus1=s{station - 1}b{Homes} bus2=s{station}a{Homes} linecode=cable units=m length=60");
                Add($"open line.tie{station - 1} 2");
            }
        }

        Add($"set voltagebases=[20 0.4]\ncalcvoltagebases");
        return text.ToString();
    }
}
