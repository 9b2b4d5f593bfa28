using Mslp.Cases.Networks;
using Mslp.Engine.Simulation.Records;

namespace Mslp.Engine.Simulation;

/// <summary>A simulated case on a village feeder of 50 nodes, shaped like the paper's.</summary>
internal static class DemoCase
{
    /// <summary>With a few wrong records for the audit to find, and the homes' volts that reveal them.</summary>
    public static SimulationOptions WithWrongRecords { get; } =
        new() { HomeVolts = new(), Faults = [RecordFault.Bus, RecordFault.ForeignLoad, RecordFault.MissingLoad, RecordFault.Cable] };

    /// <summary>The text of its network.</summary>
    public static string Network
    {
        get
        {
            using var reader = new StreamReader(typeof(DemoCase).Assembly.GetManifestResourceStream("village.dss")!);
            return reader.ReadToEnd();
        }
    }

    public static SimulationSummary Write(string folder, SimulationOptions? options = null, CancellationToken cancellation = default) =>
        CaseSimulator.Write(
            NetworkReaders.BuiltIn.Parse(Network, "network.dss"), NetworkCopy.OfText(Network),
            folder, options ?? new(), null, cancellation);
}
