using Mslp.Results;

namespace Mslp.Engine.Simulation;

/// <summary>Writes what a simulation did to the grid and to the records. These files are no part of the case.</summary>
internal static class AnswerFiles
{
    /// <summary>Call it after the last step.</summary>
    public static void Write(SimulatedFeeder simulated, Func<string, Stream> create)
    {
        if (!simulated.Events.IsEmpty)
        {
            WriteEvents(simulated, new CsvWriter(create("real-events.csv"), "start,end,kind,element,phases,state"));
        }

        if (!simulated.Options.Faults.IsEmpty)
        {
            WriteFaults(simulated, new CsvWriter(create("faults.csv"), "kind,element,written,real"));
        }
    }

    private static void WriteEvents(SimulatedFeeder simulated, CsvWriter csv)
    {
        foreach (var (happening, row) in simulated.Events.SelectMany(one => one.Rows.Select(row => (one, row))))
        {
            csv.Time(happening.Start).Text(happening.End < simulated.Options.To ? CsvWriter.Format(happening.End) : "")
                .Text(KindNames.Of(row.Kind)).Text(row.Element).Text(row.Phases).Text(row.State).EndRow();
        }

        csv.Flush();
    }

    private static void WriteFaults(SimulatedFeeder simulated, CsvWriter csv)
    {
        foreach (var fault in simulated.Records.Faults)
        {
            csv.Text(KindNames.Of(fault.Kind)).Text(fault.Element).Text(fault.Written)
                .Text(fault.MissingLoad is { } load ? FormattableString.Invariant($"{simulated.MeanKw[load]:F2} kW") : fault.Real).EndRow();
        }

        csv.Flush();
    }
}
