using System.Globalization;
using Mslp.Estimation;
using Mslp.Grid;
using Mslp.Networks;
using Mslp.Results;
using Mslp.Scripts;

namespace Mslp.Engine.CaseFiles;

/// <summary>The names and the two small tables of a case that the engine writes.</summary>
/// <param name="isScript">Whether its network is written as a <see cref="NetworkScript"/>, which spells some names otherwise.</param>
internal sealed class CaseTables(Feeder feeder, bool isScript)
{
    /// <summary>
    /// The script for a case's network. A load's written imbalance is left out: a script has it as further loads, which would lack a
    /// history, and so add to the load's own.
    /// </summary>
    public static string Script(Feeder network)
    {
        static NetworkElement Even(NetworkElement one) => one is LoadElement load ? load with { ImbalanceKva = [] } : one;
        return NetworkScript.Of(network.Loads.Any(load => load.Element?.ImbalanceKva.IsEmpty == false)
            ? (network.Description! with { Elements = [.. network.Description.Elements.Select(Even)] }).ToFeeder()
            : network);
    }

    public byte[] Bus(int bus) => CsvWriter.Quote(isScript ? feeder.ScriptName(bus) : feeder.Buses[bus].Name);

    /// <summary>The cell for an element, with its class or without.</summary>
    public byte[] Element(string name) => CsvWriter.Quote(!isScript ? name : DssText.Name(name, isBus: false));

    public void WriteMeters(Stream stream, Metering estimation, Metering evaluation)
    {
        var csv = new CsvWriter(stream, "meter,bus,role,fed_by,feeds");
        var meters = estimation.Meters.Select(one => (one, "estimation")).Concat(evaluation.Meters.Select(one => (one, "evaluation")));
        foreach (var (meter, role) in meters)
        {
            var element = Element(meter.Flow switch
            {
                { Kind: ElementKind.Branch } flow => feeder.Branches[flow.Index].Name,
                { Kind: ElementKind.Source } flow => feeder.Sources[flow.Index].Name,
                { } flow => feeder.Loads[flow.Index].Element!.FullName,
                _ => "",
            });
            var arrives = meter.Flow?.Arrives == true;
            csv.Cell(CsvWriter.Quote(meter.Name)).Cell(Bus(meter.Bus)).Text(role).Cell(arrives ? element : []).Cell(arrives ? [] : element)
                .EndRow();
        }

        csv.Flush();
    }

    public void WriteSwitching(Stream stream, IEnumerable<Switching> rows)
    {
        var csv = new CsvWriter(stream, "time,element,state");
        foreach (var (time, change) in rows)
        {
            csv.Time(time).Cell(Element(change.Element)).Text(change switch
            {
                SetTap step => step.Tap.ToString(CultureInfo.InvariantCulture),
                SetOpen turn =>
                    (turn.IsOpen ? "open" : "closed") + (turn.Conductor switch { null => "", 4 => " n", var phase => $" {phase}" }),
                _ => throw new ArgumentException("A switching table tells only of switches and taps.", nameof(rows)),
            }).EndRow();
        }

        csv.Flush();
    }
}
