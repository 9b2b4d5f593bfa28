using Mslp.Plugins.Cim.Equipment;
using Mslp.Plugins.Cim.Rdf;
using Mslp.Plugins.Cim.Topology;

namespace Mslp.Plugins.Cim;

/// <summary>Turns a model into a description.</summary>
internal sealed class Conversion(CimModel model, CimSettings settings)
{
    private readonly Reading reading = new(model, settings);

    private Messages Messages => reading.Messages;

    public NetworkReading Run()
    {
        NameWhatIsNotRead();
        Levels.Assign(reading);
        var (lines, transformers, supplies) = (new Lines(reading), new Transformers(reading), new Supplies(reading));
        lines.FindNeutrals();
        supplies.AddSources();
        transformers.AddAll();
        lines.AddAll();
        new Links(reading).AddAll();
        new Shunts(reading).AddAll();
        new Injections(reading, supplies).AddAll();
        Messages.ThrowIfFaulty();

        var positions = Positions.Of(model, reading.Wiring);
        var name = ((string[])["Feeder", "SubGeographicalRegion", "GeographicalRegion"])
            .Select(kind => model.OfClass(kind).Take(2).ToList() is [var only] ? only.Name : null)
            .FirstOrDefault(found => found is not null);
        var network = new NetworkDescription(Names.Plain(name ?? "cim"), reading.Conventions.Hertz, [.. reading.Elements])
        {
            Buses =
            [
                .. reading.Wiring.Details(node => new BusDetails(node.Name)
                {
                    NominalVolts = node.Level.BaseKv * 1000 / Math.Sqrt(3),
                    Position = positions.TryGetValue(node, out var position) ? position : null,
                }),
            ],
            CableTypes = lines.Catalogue(),
            TapControls = [.. reading.TapControls],
        };
        return new NetworkReading(network) { Warnings = Messages.Warnings };
    }

    private void NameWhatIsNotRead()
    {
        Messages.Each(reading.Of(Role.Unsupported).Where(reading.IsInService), item =>
        {
            if (reading.Wiring.Of(item).Any(end => end.IsConnected))
            {
                Messages.Refuse(item, $"the class {Quoted.Text(item.Class)} is not supported, and it would change the voltages.");
            }
        });
        foreach (var coupling in model.OfClass("MutualCoupling"))
        {
            (reading.Conventions.IsBalanced ? Messages.Warn : (Action<CimObject, string>)Messages.Refuse)(
                coupling, "coupling between lines is not supported. It changes voltages only where the phases are unequally loaded.");
        }

        foreach (var control in model.OfClass("DERIEEEType1"))
        {
            Messages.Warn(control, "it is not followed: its inverters give their written power.");
        }

        if (reading.Conventions.IsOpenDss)
        {
            Messages.Warn(null, "OpenDSS exported this model. Its export loses open conductors, taps that no regulator moves, the wiring "
                + "of neutrals, the rated voltage and the band of loads, and the impedance of switches. "
                + "Read the .dss files if you have them.");
        }
    }
}
