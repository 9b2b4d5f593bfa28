namespace Mslp.Plugins.JsonNetworks.Reading;

/// <summary>How large a file may be. docs/pandapower.md and docs/power-grid-model.md state the same figures.</summary>
internal static class Limits
{
    public const int FileMegabytes = 128;
    public const int Depth = 64;
    public const int Buses = 250_000;
    public const int Rows = 1_000_000;
    public const int Columns = 1000;
    public const int Cells = 40_000_000;
    public const int NameLength = 255;
    public const int Faults = 100;
}
