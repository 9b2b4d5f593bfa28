using System.Runtime.CompilerServices;
using Mslp.Estimation;

namespace Mslp.Engine.Tests.Runs;

internal sealed class FittedDayTests
{
    /// <summary>The server keeps a fitted day for every feeder, and the weeks before it are far larger than what is learned.</summary>
    [TestCaseSource(typeof(ShippedRuns), nameof(ShippedRuns.WithoutOpenDss))]
    public void A_fitted_day_does_not_keep_its_past_in_memory(string pipeline)
    {
        using var parts = ShippedRuns.Pipeline(pipeline).Compose(_ => { });
        var past = new List<WeakReference>();

        var fitted = FitOnCopies(parts, past);
        GC.Collect();

        Assert.That(past.Select(table => table.IsAlive), Has.Exactly(3).False);
        Assert.That(fitted.Priors, Has.Length.EqualTo(96));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static FittedDay FitOnCopies(PipelineParts parts, List<WeakReference> copies)
    {
        TimeTable Copy(TimeTable table)
        {
            double[] values = [.. Enumerable.Range(0, table.Rows).SelectMany(row => table.Row(row).ToArray())];
            copies.Add(new WeakReference(values));
            return new TimeTable(table.Start, table.Step, table.Rows, table.Columns, values);
        }

        var village = ShippedRuns.Village;
        var copied = village with
        {
            History = new(Copy(village.History.Kw), Copy(village.History.Kvar)),
            Estimation = village.Estimation with { Readings = Copy(village.Estimation.Readings) },
        };
        return FittedDay.Fit(copied, village.From.InZone(village.Zone).Date, parts);
    }
}
