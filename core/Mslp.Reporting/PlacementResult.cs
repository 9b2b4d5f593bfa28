using System.Text.Json.Nodes;
using Mslp.Estimation;
using Mslp.Reporting.Diagram;
using Mslp.Reporting.Pages;
using Mslp.Results;

namespace Mslp.Reporting;

/// <summary>The root mean square of the expected error, over all voltages and for each bus; NaN at a dead one.</summary>
internal sealed record ExpectedError(double Volts, ImmutableArray<double> BusVolts);

/// <summary>Where new meters should go, and its two files.</summary>
/// <param name="Buses">The best first.</param>
/// <param name="Errors">With no new meter, with one, and so on.</param>
/// <param name="ErrorPercent">The voltage error that a new meter is taken to have.</param>
/// <param name="LevelVolts">The nominal voltage of most loads. Errors at other levels are scaled to it.</param>
internal sealed record PlacementResult(
    ImmutableArray<int> Buses, ImmutableArray<ExpectedError> Errors, double ErrorPercent, double LevelVolts)
{
    /// <summary>By how much the error falls between two numbers of new meters.</summary>
    public double CutPercent(int from, int to) => 100 * (1 - (Errors[to].Volts / Errors[from].Volts));

    /// <summary>Stages <c>placement.csv</c> and <c>placement.html</c>.</summary>
    public void Write(ResultFolder folder, Case subject, ReportHeading heading)
    {
        var feeder = subject.Feeder;
        var csv = new CsvWriter(folder.Create("placement.csv"), "rank,bus,error_before_v,error_after_v,cut_percent,total_cut_percent");
        for (var rank = 1; rank <= Buses.Length; rank++)
        {
            csv.Integer(rank).Text(feeder.Buses[Buses[rank - 1]].Name).Number(Errors[rank - 1].Volts, 4).Number(Errors[rank].Volts, 4)
                .Number(CutPercent(rank - 1, rank), 2).Number(CutPercent(0, rank), 2).EndRow();
        }

        csv.Flush();
        var data = HtmlPage.Data("placement", subject, heading);
        data["network"] = SingleLineDiagram.ToJson(feeder, new FeederTree(feeder), [.. feeder.Buses.Select(bus => bus.NominalVolts)]);
        data["meters"] = Json.List(subject.Estimation.Metering.Meters
            .Select(meter => new JsonObject { ["name"] = meter.Name, ["bus"] = meter.Bus, ["role"] = "estimation" }));
        data["buses"] = Json.Integers(Buses);
        data["errors"] = Json.Numbers(Errors.Select(error => error.Volts), 6);
        data["before"] = Json.Numbers(Errors[0].BusVolts, 3);
        data["after"] = Json.Numbers(Errors[^1].BusVolts, 3);
        data["errorPercent"] = Json.Number(ErrorPercent, 3);
        data["levelVolts"] = LevelVolts;
        HtmlPage.Write(folder.Create("placement.html"), $"{heading.Title}: where to add meters", "The buses are in placement.csv.", data);
    }
}
