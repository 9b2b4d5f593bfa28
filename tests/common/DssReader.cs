using Mslp.Cases.Networks;

namespace Mslp.Tests;

/// <summary>Reads OpenDSS models through the built-in reader plugin.</summary>
internal static class DssReader
{
    public static NetworkModel Parse(string text) => NetworkReaders.BuiltIn.Parse(text, "network.dss");

    public static NetworkModel Read(string path, string? confineTo = null) => NetworkReaders.BuiltIn.Read(path, confineTo);
}
