using Mslp.Plugins.Cim.Equipment;
using Mslp.Plugins.Cim.Rdf;

namespace Mslp.Plugins.Cim.Topology;

/// <summary>Gives every node its voltage level.</summary>
internal static class Levels
{
    public static void Assign(Reading reading)
    {
        var (sets, wiring, unit) = (new Sets(), reading.Wiring, reading.Conventions.Kv);
        foreach (var link in wiring.Equipment.Where(item => item.RoleOf() is Role.Line or Role.Switch or Role.Series))
        {
            sets.Join(wiring.Of(link));
        }

        foreach (var node in wiring.Nodes)
        {
            node.Level = sets.RootOf(node).Level ??= new VoltageLevel(reading.Conventions.IsOpenDss);
            node.Level.BaseKv ??= StatedAt(node) * unit;
        }

        foreach (var end in reading.Model.OfClass("PowerTransformerEnd").Concat(reading.Model.OfClass("TransformerTankEnd")))
        {
            if (wiring.Find(end.Known("Terminal")) is { Node.Level: var level })
            {
                level.BaseKv ??= Stated(end) * unit;
            }
        }

        foreach (var source in reading.Model.OfClass("EnergySource"))
        {
            foreach (var end in wiring.Of(source))
            {
                end.Node.Level.RatedKv ??= source.AboveZero("nominalVoltage") * unit;
            }
        }
    }

    /// <summary>The base voltage that the model gives this very node, in the model's unit.</summary>
    public static double? StatedAt(CimNode node)
    {
        var container = node.Source.Known("ConnectivityNodeContainer");
        return Stated(node.Topological) ?? Stated(container) ?? Stated(container?.Known("VoltageLevel"))
            ?? node.Terminals.Where(end => end.Equipment.RoleOf() is not (Role.Transformer or Role.Series))
                .Select(end => Stated(end.Equipment) ?? Stated(end.Equipment.Known("EquipmentContainer")))
                .FirstOrDefault(kv => kv is not null);
    }

    private static double? Stated(CimObject? item) => item?.Known("BaseVoltage")?.AboveZero("nominalVoltage");
}
