using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.RegularExpressions;

namespace Mslp.Plugins.JsonNetworks.Pgm;

internal sealed record PgmSettings : ZeroSequenceSettings
{
    [Description("The network's frequency, which the format does not give.")]
    [Range(1.0, 1000.0)]
    public double Hertz { get; init; } = 50;
}

[Plugin("pgm", "power-grid-model's JSON input data, in its old, plain or compact form.")]
internal sealed partial class PgmReader(PgmSettings settings) : INetworkReader
{
    public bool Recognises(NetworkFiles files) => JsonFiles.Like(files, HeadTest(files)).Any();

    public NetworkReading Read(NetworkFiles files) => ReadingLog.Read(JsonFiles.Only(files, HeadTest(files)), Describe);

    /// <summary>A file that is named is told why it is no network. Beside a network, results and updates are passed over.</summary>
    private static Func<string, bool> HeadTest(NetworkFiles files) => head =>
        !head.Contains("pandapowerNet", StringComparison.Ordinal) && (File.Exists(files.Path) ? AnyData() : InputData()).IsMatch(head);

    [GeneratedRegex("""
        "(u_rated|from_node|is_batch|measured_object)"|"(node|sym_load|asym_load|sym_gen|asym_gen)"\s*:\s*[\[\d]
        """)]
    private static partial Regex AnyData();

    [GeneratedRegex("""
        "(u_rated|from_node)"|"type"\s*:\s*"input"|"node"\s*:\s*\d
        """)]
    private static partial Regex InputData();

    private NetworkDescription Describe(JsonText text, ReadingLog log)
    {
        var data = new PgmData(text, log);
        var buses = new BusList();
        log.Each(data.Take("node"), row => buses.Add(row, new NamedBus(row.Name, row.Positive("u_rated") / 1000), PgmData.NamesOf(row)));
        log.ThrowIfFaulty();
        void Read(string component, Func<Row, IEnumerable<NetworkElement>> read) => log.Each(data.Take(component), row => log.Add(
            row, read(row).Select(element => element with { Aliases = [.. PgmData.NamesOf(row), $"{component}.{row.Name}"] })));

        var (branches, appliances) = (new PgmBranches(buses, settings, log), new PgmAppliances(buses, settings, log));
        Read("source", row => [appliances.Source(row)]);
        Read("transformer", row => [PgmTransformers.TwoWinding(row, buses)]);
        Read("three_winding_transformer", row => [PgmTransformers.ThreeWinding(row, buses)]);
        Read("generic_branch", row => [branches.Generic(row)]);
        Read("line", row => [branches.Line(row)]);
        Read("asym_line", row => [branches.AsymmetricLine(row)]);
        Read("link", row => [branches.Link(row)]);
        Read("shunt", appliances.Shunt);
        log.Each(data.Take("voltage_regulator").Where(row => row.Flag("status")), appliances.AddRegulator);
        foreach (var component in (string[])["sym_load", "asym_load", "sym_gen", "asym_gen"])
        {
            Read(component, row => [appliances.Load(row)]);
        }

        log.Each(appliances.IdleRegulators(), row => throw row.Fault("it is supported only on a sym_gen of constant power."));
        log.Each(data.Take("transformer_tap_regulator").Where(IsActive), row => log.Warn(row, "the tap is held at tap_pos."));
        log.Each(data.Left().Select(rows => rows.FirstOrDefault(IsActive)).OfType<Row>(), row =>
            throw row.Fault($"the component {Quoted.Text(row.Table)} is not supported."));
        var (levels, isBalanced) = (new UnearthedLevels(log.Elements), appliances.AreBalanced && !branches.HasAsymmetry);
        return new NetworkDescription("network", settings.Hertz, isBalanced ? levels.AsBalanced() : levels.AsWritten(log))
        {
            Buses = [.. buses.Details],
        };
    }

    private static bool IsActive(Row row) => row.Text("status") != "0";
}
