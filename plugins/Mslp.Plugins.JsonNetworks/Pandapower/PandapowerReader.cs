using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.RegularExpressions;

namespace Mslp.Plugins.JsonNetworks.Pandapower;

internal enum AssumedGroup
{
    Dyn,
    Yzn,
    Yyn,
    Ynyn,
}

internal sealed record PandapowerSettings : ZeroSequenceSettings
{
    [Description("The windings of a transformer when neither it nor its standard type has a vector group. Its phase shift is kept.")]
    public AssumedGroup VectorGroup { get; init; } = AssumedGroup.Dyn;

    [Description("Z0 / Z1 of a Dyn or YNyn transformer that has no vk0_percent. A zigzag has a tenth of it, and a Yyn ten times it.")]
    [Range(0.01, 100.0)]
    public double TransformerZeroRatio { get; init; } = 1;
}

[Plugin("pandapower", "pandapower's JSON, balanced or unbalanced, from version 1.2 to 3.")]
internal sealed partial class PandapowerReader(PandapowerSettings settings) : INetworkReader
{
    public bool Recognises(NetworkFiles files) => JsonFiles.Like(files, Head().IsMatch).Any();

    public NetworkReading Read(NetworkFiles files) => ReadingLog.Read(JsonFiles.Only(files, Head().IsMatch), Describe);

    [GeneratedRegex("""
        "pandapower(Net|\.aux)|"pandas\.core\.frame\\*"|"(bus|bus_geodata|ext_grid|std_types)"\s*:\s*\{|"OPF_converged"
        """)]
    private static partial Regex Head();

    private NetworkDescription Describe(JsonText text, ReadingLog log)
    {
        var net = new Net(new NetTables(text), settings, log);
        var (switches, injections) = (new Switches(net), new Injections(net));
        var (lines, transformers) = (new Lines(net, switches), new Transformers(net, switches));
        net.Read("ext_grid", row => [injections.Grid(row)]);
        net.Read("trafo", row => [transformers.TwoWinding(row)]);
        net.Read("trafo3w", row => [transformers.ThreeWinding(row)]);
        net.Read("line", row => [lines.Line(row)]);
        net.Read("switch", switches.BetweenBuses);
        net.Read("impedance", lines.Impedance);
        net.Read("shunt", injections.Shunt);
        net.Read("load", row => [injections.Balanced(row)]);
        net.Read("asymmetric_load", row => [injections.Unbalanced(row)]);
        net.Read("motor", row => [injections.Motor(row)]);
        net.Read("sgen", row => [injections.Balanced(row)]);
        net.Read("asymmetric_sgen", row => [injections.Unbalanced(row)]);
        net.Read("storage", row => [injections.Balanced(row)]);
        net.Read("gen", row => [injections.Generator(row)]);
        net.Read("ward", injections.Ward);
        net.Read("xward", injections.Ward);
        net.Read("dcline", injections.DcLine);
        net.RefuseUnread();

        var levels = new UnearthedLevels(new FusedBuses(net, switches).Applied(log.Elements));
        return new NetworkDescription(net.Name, net.Hertz, net.IsUnbalanced ? levels.AsWritten(log) : levels.AsBalanced())
        {
            Buses = [.. net.Buses.Details],
        };
    }
}
