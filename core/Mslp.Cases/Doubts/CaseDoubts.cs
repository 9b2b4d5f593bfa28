using Mslp.Estimation;
using Mslp.Tables;
using Mslp.Tables.TimeSeries;

namespace Mslp.Cases.Doubts;

/// <summary>Looks for data that can be read but is probably not what was meant. It changes nothing.</summary>
internal static class CaseDoubts
{
    public static void Find(Case read, CaseSetup setup, SeriesSet rows, Findings findings)
    {
        var (history, readings) = (NameOf(setup.Keys.History, "history"), NameOf(setup.Keys.Readings, "readings"));
        foreach (var doubt in HistoryDoubts.Find(read))
        {
            findings.Warn(history, doubt);
        }

        if (VoltageDoubts.WrongUnit(read) is { } fault)
        {
            findings.Fault(new InputFault(fault) { File = readings });
            return;
        }

        foreach (var doubt in Silence(read).Concat(Coarseness(rows, setup.Clock.StepSeconds)).Concat(VoltageDoubts.Find(read))
            .Concat(FlowDoubts.Find(read.Parts(warn: _ => { }).First())))
        {
            findings.Warn(readings, doubt);
        }

        string NameOf(ImmutableArray<TableFile> tables, string key) => tables is [{ File: [var only] }] ? only : key;
    }

    /// <summary>The columns of a meter's channels that measure one quantity.</summary>
    public static int[] Columns(MeterReadings readings, int meter, Quantity quantity) =>
    [
        .. Enumerable.Range(0, readings.Metering.Channels.Length)
            .Where(column => readings.Metering.Channels[column] is var channel && channel.Meter == meter && channel.Quantity == quantity),
    ];

    public static string Shifted(int steps, int stepSeconds) =>
        $"{Wording.Length(Math.Abs(steps) * stepSeconds)} {(steps > 0 ? "later" : "earlier")}";

    private static IEnumerable<string> Coarseness(SeriesSet rows, int step) =>
        from series in rows.Series.DistinctBy(series => series.Name)
        let samples = series.Samples
        where samples.Count >= 24 && samples[0].Seconds == 0
        let gap = Spacing.Of(samples[^Math.Min(samples.Count, 200)..]).Seconds
        where gap > step
        group series.Name by Wording.Length(gap) into meters
        select $"rows of {Wording.List([.. meters])} are {meters.Key} apart, and each is used for the one step that it starts. "
            + $"If they are means over {meters.Key}, set \"step: {meters.Key}\" or the table's \"interval: {meters.Key}\".";

    private static IEnumerable<string> Silence(Case read)
    {
        var period = $"from {Wording.Time(read.From)} to {Wording.Time(read.To)}";
        var (silent, heard) = (new List<string>(), 0);
        foreach (var readings in new[] { read.Estimation, read.Evaluation })
        {
            var steps = readings.Readings.Between(read.From, read.To);
            foreach (var meter in readings.Metering.Channels.Index().GroupBy(channel => channel.Item.Meter, channel => channel.Index))
            {
                if (meter.Any(column => Enumerable.Range(0, steps.Rows).Any(row => !double.IsNaN(steps[row, column]))))
                {
                    heard += ReferenceEquals(readings, read.Estimation) ? 1 : 0;
                }
                else
                {
                    silent.Add(readings.Metering.Meters[meter.Key].Name);
                }
            }
        }

        if (heard == 0)
        {
            yield return $"no estimation meter has a reading {period}, so every step rests on the history alone. Check from, "
                + "to and the roles.";
        }
        else if (silent.Count > 0)
        {
            yield return $"there is no reading {period} of {Wording.Count(silent.Count, "meter")}: {Wording.List(silent)}.";
        }
    }
}
