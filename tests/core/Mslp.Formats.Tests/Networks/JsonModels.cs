using Mslp.Cases.Networks;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using Mslp.Networks;

namespace Mslp.Formats.Tests.Networks;

/// <summary>Reads networks that are written in the tests as JSON.</summary>
internal static class JsonModels
{
    private static readonly PluginCatalogue Catalogue = PluginCatalogue.Load([]);

    public static NetworkModel Parse(string json) => NetworkReaders.BuiltIn.Parse(json, "network.json");

    public static InputFault Refusal(string json) => Assert.Throws<BadInputException>(() => Parse(json))!.Faults[0];

    public static T Element<T>(this NetworkModel model, string fullName)
        where T : NetworkElement => (T)model.Feeder.Description!.Find(fullName)!;

    public static PluginInstance Plugin(Contract contract, string name, params (string Property, object Value)[] changes)
    {
        var info = Catalogue.Find(contract, name)!;
        var settings = info.SettingsType is null ? null : Activator.CreateInstance(info.SettingsType);
        Array.ForEach(changes, change => info.SettingsType!.GetProperty(change.Property)!.SetValue(settings, change.Value));
        return PluginInstance.Alone(new ChosenPlugin(info, settings), new PluginContext());
    }

    public static NetworkDescription ReadWith(string reader, string json, params (string Property, object Value)[] settings)
    {
        using var scratch = new ScratchFolder();
        using var plugin = Plugin(Contract.Reader, reader, settings);
        var path = scratch.Write("network.json", json);
        return ((INetworkReader)plugin.Plugin).Read(new NetworkFiles(path, [path])).Network;
    }
}
