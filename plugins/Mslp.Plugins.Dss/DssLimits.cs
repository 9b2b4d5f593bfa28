namespace Mslp.Plugins.Dss;

/// <summary>How large a network model may be. docs/networks.md states the same figures.</summary>
internal static class DssLimits
{
    public const int FileMegabytes = 128;
    public const int TotalMegabytes = 256;

    /// <summary>Of files that are read more than once, which is how a few small files can expand without bound.</summary>
    public const int RepeatedMegabytes = 4;

    public const int FileReads = 20_000;
    public const int IncludeDepth = 32;
    public const int Buses = 250_000;
    public const int Objects = 1_000_000;

    /// <summary>Values set and matrix entries made.</summary>
    public const int Values = 40_000_000;

    /// <summary>Elements that <c>batchedit</c> and its kin may look at, all such commands together.</summary>
    public const int BatchVisits = 2_000_000;

    public const int Conductors = 24;
    public const int Windings = 8;
    public const int NameLength = 255;
    public const int Faults = 100;
}
