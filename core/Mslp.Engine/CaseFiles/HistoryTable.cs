using Mslp.Results;

namespace Mslp.Engine.CaseFiles;

/// <summary>Writes the history of a case that the engine makes.</summary>
/// <param name="voltsColumns">For each customer, how many voltages it logs: 0, 1 or 3.</param>
internal sealed class HistoryTable(Stream stream, IReadOnlyCollection<int> voltsColumns, int powerDecimals, int voltsDecimals)
{
    private readonly bool hasOnePhase = voltsColumns.Contains(1);
    private readonly bool hasThreePhases = voltsColumns.Contains(3);
    private readonly CsvWriter csv =
        new(stream, $"time,load,p_kw,q_kvar{(voltsColumns.Contains(1) ? ",v" : "")}{(voltsColumns.Contains(3) ? ",v1,v2,v3" : "")}");

    public void Add(byte[] name, PastHour hour, ReadOnlySpan<double> volts)
    {
        csv.Time(hour.Time).Cell(name).Number(hour.Kw, powerDecimals).Number(hour.Kvar, powerDecimals);
        if (hasOnePhase)
        {
            csv.Number(volts.Length == 1 ? volts[0] : double.NaN, voltsDecimals);
        }

        for (var phase = 0; phase < 3 && hasThreePhases; phase++)
        {
            csv.Number(volts.Length == 3 ? volts[phase] : double.NaN, voltsDecimals);
        }

        csv.EndRow();
    }

    public void Flush() => csv.Flush();
}
