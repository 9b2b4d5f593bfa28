using Mslp.Engine.Pipelines;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using Mslp.Tests.Events;

namespace Mslp.Plugins.Tests.Topology;

/// <summary>Runs without the audit, so that what is found is the topology's doing.</summary>
internal static class Runs
{
    private static readonly PluginCatalogue Catalogue = PluginCatalogue.Load([]);

    public static Pipeline FastPipeline { get; } = Pipeline("fast");

    public static Pipeline Pipeline(string name, params string[] settings) =>
        PipelineReader.Read(name, ["audit.use=none", .. settings], Catalogue);

    public static EventRun Fast(Case source) => new(source, FastPipeline);

    public static EventSimulation On(Feeder feeder) => new(feeder, Street.Meters(feeder), Seed: 3) { PastDays = 4 };

    public static EventSimulation OnStreet(bool hasNeutral = false, string more = "") => On(Street.Feeder(hasNeutral, more: more));

    public static double[] TruthAt(this Case source, int step) => source.Truth!.Volts.Row(step).ToArray();
}
