namespace Mslp.Plugins.Cim;

/// <summary>How large a model may be. docs/cim.md states the same figures.</summary>
internal static class CimLimits
{
    public const int TotalMegabytes = 512;
    public const int Objects = 2_000_000;
    public const int Values = 12_000_000;
    public const int Depth = 32;
    public const int Buses = 250_000;
    public const int Conductors = 12;
    public const int Windings = 8;
    public const int Steps = 1000;
    public const int NameLength = 255;
    public const int Faults = 100;
}
