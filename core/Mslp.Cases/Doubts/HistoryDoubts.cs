using Mslp.Estimation;
using Mslp.Tables;

namespace Mslp.Cases.Doubts;

/// <summary>Holds the history against what the network says of its loads.</summary>
internal static class HistoryDoubts
{
    public static IEnumerable<string> Find(Case read)
    {
        var feeder = read.Feeder;
        var past = read.History.Kw.Between(read.History.Kw.Start,
            read.From.InZone(read.Zone).Date.AtStartOfDayInZone(read.Zone).ToInstant());
        var (counts, sums, squares) = (new int[past.Columns], new double[past.Columns], new double[past.Columns]);
        for (var row = 0; row < past.Rows; row++)
        {
            var values = past.Row(row);
            for (var load = 0; load < values.Length; load++)
            {
                if (!double.IsNaN(values[load]))
                {
                    (counts[load], sums[load], squares[load]) =
                        (counts[load] + 1, sums[load] + values[load], squares[load] + (values[load] * values[load]));
                }
            }
        }

        var all = feeder.Loads.Select((load, i) =>
            new Past(load, feeder.PhasesOf(i).Count > 0, counts[i], sums[i] / counts[i], Math.Sqrt(squares[i] / counts[i]))).ToList();
        var known = all.FindAll(load => load is { IsLive: true, Rms: > 0 });
        string?[] doubts =
        [
            About(all.Where(load => !load.IsLive), "no source reaches", ", so they draw nothing"),
            About(all.Where(load => load is { IsLive: true, Hours: 0 }), "there is no history in the 8 weeks before the first day for",
                ", so the network's kW stand in"),
            About(known.Where(load => load is { Load.Kind: LoadKind.Load, Hours: >= 12 } && load.Mean < -0.7 * load.Rms),
                "power is nearly always negative for",
                ". Consumption is positive: if the file has it otherwise, set the table's \"positive: generation\""),
            About(known.Where(ConsumesAsGenerator), "power is mostly positive, which means consumed, for",
                ". Put the rows of generators that give production as positive in a table with \"positive: generation\"", "generator"),
            Unit(feeder, known),
        ];
        return doubts.OfType<string>();
    }

    /// <summary>An idle generator draws a little all the time, so it must vary or be a good part of the rating.</summary>
    private static bool ConsumesAsGenerator(Past past) =>
        past is { Load.Kind: LoadKind.Generator or LoadKind.PvSystem, Hours: >= 24 }
        && past.Mean > 0.4 * past.Rms && (past.Load.Kw == 0 ? past.Mean < 0.8 * past.Rms : past.Rms > 0.05 * Math.Abs(past.Load.Kw));

    private static string? Unit(Feeder feeder, List<Past> known)
    {
        // A network's own kW are often placeholders, so only a factor of hundreds counts.
        var typical = Signals.Median(known.Select(load => load.Rms));
        var ofWritten = Signals.Median(known.Where(load => load.Load.Kw != 0).Select(load => load.Rms / Math.Abs(load.Load.Kw)));
        var demand = Math.Abs(known.Sum(load => load.Mean));
        var ratedKva = feeder.Branches.Where(branch => branch.Kind == BranchKind.Transformer).Sum(branch =>
            branch.Terminals.Max(end => end.RatedAmps * feeder.Buses[end.Bus].NominalVolts * Math.Min(3, end.Nodes.Length)) / 1000);
        if (ofWritten > 200 || (ofWritten is > 20 or double.NaN && ratedKva > 0 && demand > 5 * ratedKva))
        {
            return $"the loads draw {Wording.Number(demand)} kW on average, which looks 1,000 times too much for this network. "
                + "If the file is in watts, set the table's \"units: W\".";
        }

        if (ofWritten is < 0.005 or double.NaN && typical < 0.03)
        {
            return $"a typical load draws {Wording.Number(typical)} kW, which looks 1,000 times too little. If the file is in megawatts, "
                + "set the table's \"units: MW\".";
        }

        return About(known.Where(load => load.Rms > 200 * typical && load.Rms > 20 * Math.Abs(load.Load.Kw)),
            "power is hundreds of times that of the other loads for", ". A unit may be off by 1,000");
    }

    private static string? About(IEnumerable<Past> loads, string before, string after, string noun = "load") =>
        loads.Select(load => load.Load.Name).ToList() is [_, ..] names
            ? $"{before} {Wording.Count(names.Count, noun)} ({Wording.List(names)}){after}." : null;

    private sealed record Past(Load Load, bool IsLive, int Hours, double Mean, double Rms);
}
