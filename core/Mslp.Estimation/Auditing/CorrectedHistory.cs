using Mslp.Networks;

namespace Mslp.Estimation.Auditing;

/// <summary>A history with a column for each load that an audit adds, and with its customers' phases.</summary>
internal static class CorrectedHistory
{
    public static History Of(Case source, ImmutableArray<Finding> findings, ImmutableDictionary<string, ImmutableArray<int>> phases)
    {
        var history = source.History;
        Finding[] adding =
            [.. findings.Where(finding => finding.IsApplied).SelectMany(finding => finding.Changes.OfType<AddLoad>().Select(_ => finding))];
        var powers = Array.ConvertAll(adding, finding =>
            finding.AddedPower ?? history.Customers.FirstOrDefault(customer => customer.Name == finding.Customer)?.Power);

        // Phases that were learned at another place than the load keeps would mislead.
        var refused = findings.Where(finding => !finding.IsApplied && finding.Probability > 0.5)
            .Select(finding => finding.Element).ToHashSet();
        Customer Corrected(Customer customer)
        {
            var added = Array.FindIndex(adding, finding => finding.Customer == customer.Name);
            var isPlaced = customer.Load is { } load ? !refused.Contains(source.Feeder.Loads[load].Element?.FullName ?? "") : added >= 0;
            return customer with
            {
                Load = added >= 0 ? source.Feeder.Loads.Length + added : customer.Load,
                Phases = isPlaced ? phases.GetValueOrDefault(customer.Name, []) : [],
            };
        }

        return new(Widened(history.Kw, powers, 0), Widened(history.Kvar, powers, 1))
        {
            Customers =
            [.. history.Customers.Select(Corrected)]
        };
    }

    private static TimeTable Widened(TimeTable table, TimeTable?[] powers, int column)
    {
        if (powers.Length == 0)
        {
            return table;
        }

        var columns = table.Columns + powers.Length;
        var values = new double[table.Rows * columns];
        for (var row = 0; row < table.Rows; row++)
        {
            table.Row(row).CopyTo(values.AsSpan(row * columns));
            foreach (var (index, power) in powers.Index())
            {
                var own = power?.RowOf(table.TimeOf(row)) ?? -1;
                values[(row * columns) + table.Columns + index] = own >= 0 && own < power!.Rows ? power[own, column] : double.NaN;
            }
        }

        return new TimeTable(table.Start, table.Step, table.Rows, columns, values);
    }
}
