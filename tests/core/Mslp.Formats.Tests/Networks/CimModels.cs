using System.Globalization;
using System.Text;
using Mslp.Cases.Networks;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using Mslp.Formats.Tests.Dss;
using Mslp.Grid;
using Mslp.Results;

namespace Mslp.Formats.Tests.Networks;

/// <summary>
/// Writes CIM from one line for each object, <c>Class id property=value ...</c>, as one line of XML each. A value after # is a
/// reference. <c>@a</c> adds a terminal <c>id.1</c> at node a, which is of 20 kV if its name starts with m and else of 400 V.
/// </summary>
internal static class CimModels
{
    /// <summary>An ideal source of 230.94 V at node s, in kV and MW.</summary>
    public const string Infeed = "ExternalNetworkInjection grid @s\n";

    /// <summary>The source, 0.1 Ω to node a, and 30 kW there.</summary>
    public const string Street = Infeed + "ACLineSegment l1 @s @a r=0.1 x=0 length=0.2\nEnergyConsumer home @a p=0.03 q=0\n";

    private static readonly PluginCatalogue Catalogue = PluginCatalogue.Load([]);

    public static string Xml(string lines, bool withNodes = true)
    {
        var text = new StringBuilder(
            "<rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\" xmlns:cim=\"http://iec.ch/TC57/CIM100#\">\n");
        var nodes = new SortedSet<string>(StringComparer.Ordinal);
        void Write(string kind, string id, IEnumerable<string> properties) =>
            text.Append(CultureInfo.InvariantCulture, $"<cim:{kind} rdf:about=\"#{id}\">")
            .AppendJoin("", properties.Select(property => property.Split('=') is [var name, var value] && value[0] == '#'
                ? $"<cim:{kind}.{name} rdf:resource=\"{value}\"/>"
                : $"<cim:{kind}.{property.Replace('=', '>')}</cim:{kind}.{property.Split('=')[0]}>"))
            .Append(CultureInfo.InvariantCulture, $"</cim:{kind}>");
        foreach (var words in lines.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(' ')))
        {
            Write(words[0], words[1], words[2..].Where(word => word[0] != '@'));
            foreach (var (index, node) in words.Where(word => word[0] == '@').Select(word => word[1..]).Index())
            {
                nodes.Add(node);
                Write("Terminal", $"{words[1]}.{index + 1}",
                    [$"ConductingEquipment=#{words[1]}", $"sequenceNumber={index + 1}", $"TopologicalNode=#{node}"]);
            }

            text.Append('\n');
        }

        foreach (var node in nodes.Where(_ => withNodes))
        {
            Write("TopologicalNode", node, [node[0] == 'm' ? "BaseVoltage=#20kV" : "BaseVoltage=#400V"]);
        }

        Write("BaseVoltage", "20kV", ["nominalVoltage=20"]);
        Write("BaseVoltage", "400V", ["nominalVoltage=0.4"]);
        return text.Append("\n</rdf:RDF>\n").ToString();
    }

    public static NetworkModel Parse(string lines) => NetworkReaders.BuiltIn.Parse(Xml(lines), "model.xml");

    public static NetworkModel Parse(string lines, string setting, string value)
    {
        using var scratch = new ScratchFolder();
        return Read(scratch.Write("model.xml", Xml(lines)), setting, value);
    }

    public static NetworkModel Read(string file, string setting, string value)
    {
        var info = Catalogue.Find(Contract.Reader, "cim")!;
        var (settings, property) = (Activator.CreateInstance(info.SettingsType!), info.SettingsType!.GetProperty(setting)!);
        var type = property.PropertyType;
        property.SetValue(settings, type.IsEnum ? Enum.Parse(type, value) : Convert.ChangeType(value, type, CultureInfo.InvariantCulture));
        using var reader = PluginInstance.Alone(new ChosenPlugin(info, settings), new PluginContext());
        var reading = ((INetworkReader)reader.Plugin).Read(new NetworkFiles(file, [file]));
        return new NetworkModel(reading.Network.ToFeeder(), "cim", reading.Warnings, [file]);
    }

    /// <summary>The volts, which must be the same after conversion to a script.</summary>
    public static Dictionary<string, Complex> Volts(NetworkModel model)
    {
        var (volts, converted) = (Models.Solve(model), Models.Solve(NetworkScript.Of(model.Feeder)));
        ExpectedVolts.AssertSame(converted.Where(node => volts.ContainsKey(node.Key)).ToDictionary(), volts);
        return volts;
    }

    public static Dictionary<string, Complex> Volts(string lines) => Volts(Parse(lines));

    public static void AssertNear(Complex actual, Complex expected) =>
        Assert.That((actual - expected).Magnitude, Is.LessThan(2e-6 * expected.Magnitude), $"{actual} for {expected}");

    public static string Said(this NetworkModel model) => string.Join('\n', model.Warnings);
}
